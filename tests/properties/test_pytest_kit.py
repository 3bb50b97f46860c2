"""The kit, from a project outside the checkout."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from nsga2_properties.testing import conformance_tests
from nsga2_reference import InputError

TESTS = """
from my_nsga2 import careless
from nsga2_properties.testing import conformance_tests

test_plain = conformance_tests(careless)
test_excused = conformance_tests(
    careless, expected_failures={"legal": "we do not normalise", "lemma-16": "we feared so"}
)
test_miswired = conformance_tests(lambda values: values, expected_failures={"legal": "hidden"})
"""


def test_in_a_users_project(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "examples" / "my_nsga2.py", tmp_path)
    (tmp_path / "test_mine.py").write_text(TESTS)
    chosen = "legal or (excused and lemma-16) or (plain and uniform)"
    command = [sys.executable, "-m", "pytest", "-rA", "-k", chosen]
    out = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "FAILED test_mine.py::test_plain[legal]" in out
    assert "call:         careless([(" in out
    assert "PASSED test_mine.py::test_plain[uniform-ties]" in out
    assert "XFAIL test_mine.py::test_excused[legal] - we do not normalise" in out
    assert "FAILED test_mine.py::test_excused[lemma-16]" in out
    assert "FAILED test_mine.py::test_miswired[legal]" in out


@pytest.mark.parametrize(
    ("expected", "message"), [({"legl": "x"}, "use one of"), ({"legal": ""}, "no reason")]
)
def test_an_expected_failure_needs_a_real_name_and_a_reason(expected, message):
    with pytest.raises(InputError, match=message):
        conformance_tests(print, expected_failures=expected)
