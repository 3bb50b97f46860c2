"""Mutation testing with mutmut: `python -m tests.mutation.run [reference] [fast]`.

It fails unless every surviving mutant is listed, with its reason, in equivalent.toml.
"""

import json
import resource
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from contextlib import chdir
from pathlib import Path

ROOT = Path(__file__).parents[2]
FAST_SELECTION = (
    "arrays.py", "biobjective/*", "columns.py", "counts/draws.py", "counts/step.py", "crowding.py",
    "draws.py", "front_search.py", "groups.py", "hosted.py",
    "ranking.py", "real_crowding.py", "selection.py", "step.py", "stretches.py", "tie_break.py",
)  # fmt: skip
FAST_TESTS = (
    "counted_stages", "counts", "draws", "front_search", "groups", "hosted", "law", "operators",
    "stages",
)  # fmt: skip
# For each package, what is mutated and which tests may kill it.
PLANS = {
    "reference": (["*"], ["tests/reference", "tests/test_optimize.py", "-k", "not fast"]),
    "fast": (FAST_SELECTION, [f"tests/fast/test_{name}.py" for name in FAST_TESTS]),
}
MEMORY = 4 * 2**30  # a mutant may ask for any amount


def stage(name):
    """mutmut wants its sources under src/, so it works on a copy."""
    folder, (files, tests) = ROOT / "mutants" / name, PLANS[name]
    shutil.rmtree(folder, ignore_errors=True)
    for source, target in ((name, "src"), ("tests", "tests")):
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / source, folder / target, ignore=skipped)
    options = {
        "source_paths": ["src"],
        "only_mutate": [f"src/nsga2_{name}/{file}" for file in files],
        "disable_mutation_types": ["string"],  # those would pin every word of every message
        "pytest_add_cli_args_test_selection": ["tests/test_bad_input.py", *tests],
        "pytest_add_cli_args": [
            "--import-mode=importlib", "--hypothesis-profile=mutation", "--timeout=20", "--tb=no",
            "-W", "error::RuntimeWarning", "--disable-plugin-autoload", "-p", "pytest_timeout",
            "-p", "_hypothesis_pytestplugin", "-p", "no:cacheprovider", "--timeout-method=thread",
        ],
        "timeout_multiplier": 4,
        "use_git_change_detection": False,
    }  # fmt: skip
    lines = [f"{key} = {json.dumps(value)}\n" for key, value in options.items()]
    (folder / "pyproject.toml").write_text("[tool.mutmut]\n" + "".join(lines))
    return folder


def statuses():
    from mutmut.stats import status_by_exit_code

    return {
        mutant: status_by_exit_code[code]
        for path in sorted(Path("mutants").rglob("*.py.meta"))
        for mutant, code in json.loads(path.read_text())["exit_code_by_key"].items()
    }


def survivors():
    killed = ("killed", "timeout", "segfault")
    return [mutant for mutant, status in statuses().items() if status not in killed]


def described(mutant):
    """Its function and its changed lines, which outlast mutmut's numbering."""
    from mutmut.mutation.diff_apply import get_diff_for_mutant

    lines = get_diff_for_mutant(mutant).splitlines()[2:]
    added, removed = ([line[1:].strip() for line in lines if line[0] == sign] for sign in "+-")
    function = mutant.partition("__mutmut")[0].replace(".x_", ".").replace(".xǁ", ".")
    change = " ".join(added) or f"without {' '.join(removed)}"
    return f"{function.replace('ǁ', '.').partition('.')[2]}: {change}"


def score(name):
    from mutmut.configuration import reset_config

    listed = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text("utf-8"))
    excused = {mutant for group in listed.get(name, []) for mutant in group["mutants"]}
    with chdir(stage(name)):
        reset_config()
        with Path("log").open("w") as log:
            subprocess.run(
                [Path(sys.executable).with_name("mutmut"), "run"], check=True, stdout=log
            )
        counts, alive = Counter(statuses().values()), [described(m) for m in survivors()]
    unexplained = [mutant for mutant in alive if mutant not in excused]
    print(*(f"survived: {mutant}" for mutant in unexplained), sep="\n")
    print(*(f"listed in vain: {mutant}" for mutant in sorted(excused - set(alive))), sep="\n")
    print(f"{name}: {counts.total()} mutants, {dict(counts)}, {len(unexplained)} unexplained")
    return not unexplained and excused <= set(alive)


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    names = [name for name in PLANS if name in sys.argv] or PLANS
    passed = [score(name) for name in names]
    sys.exit(not all(passed))
