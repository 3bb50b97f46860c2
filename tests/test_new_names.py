"""A name that a contributor adds is never taken for one of the existing rules or benchmarks."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nsga2_reference

PROGRAM = """
import pytest
import nsga2_fast, nsga2_reference
from nsga2_lab import measure
from nsga2_properties import judge
from nsga2_reference import InputError, Problem, evaluate, pareto_front

with pytest.raises(RuntimeError, match="the third rule ran"):
    measure("omm", 6, "4M", rule="third", runs=1)
with pytest.raises(InputError, match="only the oracle runs the rule third"):
    nsga2_fast.select([(0, 1), (1, 0)], 1, rule="third")
with pytest.raises(InputError, match="only the oracle runs the rule third"):
    judge([(0, 1), (1, 0)], 1, [0], rule="third")
fourth = Problem("fourth", 4)
for use in (
    lambda: evaluate(fourth, (0, 1, 0, 1)),
    lambda: pareto_front(fourth),
    lambda: fourth.S,
    lambda: measure("fourth", 4, 10),
):
    with pytest.raises(NotImplementedError, match="no case for 'fourth'"):
        use()
"""


@pytest.mark.thorough
def test_a_third_rule_and_a_fourth_benchmark(tmp_path):
    package = shutil.copytree(Path(nsga2_reference.__file__).parent, tmp_path / "nsga2_reference")

    def edit(file, old, new):
        text = (package / file).read_text("utf-8")
        assert old in text
        (package / file).write_text(text.replace(old, new), "utf-8")

    edit("vocabulary.py", 'Literal["classic", ', 'Literal["third", "classic", ')
    edit("problem.py", 'Literal["omm", ', 'Literal["fourth", "omm", ')
    third = 'def third(*_):\n    raise RuntimeError("the third rule ran")\n'
    edit("selection.py", "TIE_BREAKS = {", third + 'TIE_BREAKS = {"third": third, ')
    path = os.pathsep.join([str(tmp_path), *sys.path])
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM],
        env={**os.environ, "PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
