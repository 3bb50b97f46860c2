from hypothesis import HealthCheck, Phase, settings

from tests.support.cli import nsga2  # noqa: F401

# Seeded, so that a run of the suite is a fact about the code. `--hypothesis-profile deep` explores.
common = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("seeded", derandomize=True, max_examples=100, **common)
settings.register_profile("deep", derandomize=False, max_examples=5_000, **common)
settings.register_profile(
    "mutation", derandomize=True, max_examples=30, phases=[Phase.explicit, Phase.generate], **common
)
settings.load_profile("seeded")
