"""Hypothesis strategies. Some are loose, and others aim at the region where a claim bites."""

from nsga2_properties.strategies.inputs import Input, inputs_meeting, reachable_populations
from nsga2_properties.strategies.populations import fronts, populations, problems, real_populations
from nsga2_properties.strategies.steps import AdversarialChoices, steps

__all__ = [
    "AdversarialChoices",
    "Input",
    "fronts",
    "inputs_meeting",
    "populations",
    "problems",
    "reachable_populations",
    "real_populations",
    "steps",
]
