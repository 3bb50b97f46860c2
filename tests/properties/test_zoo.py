"""With the default inputs, every faulty implementation is caught and no correct one accused."""

import pytest

from nsga2_properties.checking import checker
from nsga2_properties.checking.cases import probes
from nsga2_properties.checking.checker import Checker
from nsga2_properties.checking.checks import UNIFORM, check_names
from nsga2_properties.checking.subject import in_process
from nsga2_properties.checking.trial import Terms, Trial
from nsga2_properties.checking.uniformity import TIED
from nsga2_properties.judging.judge import SECONDS, TOLERANCE
from tests.zoo.correct import CORRECT
from tests.zoo.faulty import FAULTY

INPUTS = {1: probes(1)}
seeds = pytest.mark.parametrize(
    "seed", [1, *(pytest.param(s, marks=pytest.mark.slow) for s in (2, 3, 4))]
)


def checker_of(subject, seed=1):
    if seed not in INPUTS:
        INPUTS[seed] = probes(seed)
    return Checker(Terms(in_process(subject), subject.rule, TOLERANCE, SECONDS), INPUTS[seed], TIED)


@pytest.mark.thorough
@seeds
@pytest.mark.parametrize("name", FAULTY)
def test_a_faulty_implementation_is_caught(name, seed, monkeypatch):
    monkeypatch.setattr(checker, "SECONDS_TO_SHRINK", {"legal": 0.2})
    subject = FAULTY[name]
    violation = checker_of(subject, seed).run(subject.caught_by).violation
    assert violation
    if subject.caught_by == "legal":
        assert Trial(violation.trial.terms, violation.trial.case).verdict.status == "illegal"


@pytest.mark.thorough
@seeds
@pytest.mark.parametrize("name", CORRECT)
def test_a_correct_implementation_is_not_accused(name, seed):
    own = checker_of(CORRECT[name], seed)
    for check in check_names(CORRECT[name].rule):
        if check != UNIFORM:
            assert own.run(check).status in ("passed", "skipped"), check


@pytest.mark.parametrize(
    ("name", "most_rows", "fault"),
    [
        ("minimises", 2, "--minimize"),
        ("a_tie_hides_domination", 3, "objectives are equal"),
        ("the_populations_range", 6, "population's range"),
        ("no_normalisation", 4, "not divided"),
        ("the_range_has_a_tolerance", 5, "absolute tolerance"),
        ("ends_get_zero", 3, "does not get infinity"),
        ("copies_get_zero", 5, "copies"),
        ("classic_in_place_of_balanced", 6, "quota"),
    ],
)
def test_a_violation_is_shrunk_and_diagnosed(name, most_rows, fault):
    violation = checker_of(FAULTY[name]).run("legal").violation
    assert len(violation.trial.case.values) <= most_rows
    assert fault in violation.likely_fault
