"""With the default inputs, every faulty implementation is caught and no correct one accused."""

import pytest

from nsga2_properties.checking import checker
from nsga2_properties.checking.answered_case import AnsweredCase, Terms
from nsga2_properties.checking.cases import cases_for
from nsga2_properties.checking.checker import Checker
from nsga2_properties.checking.checks import UNIFORM, check_names
from nsga2_properties.checking.target import in_process
from nsga2_properties.checking.uniformity import TIED
from nsga2_properties.judging.judge import SECONDS, TOLERANCE
from tests.zoo.correct import CORRECT
from tests.zoo.faulty import FAULTY

INPUTS = {1: cases_for(1)}
seeds = pytest.mark.parametrize(
    "seed", [1, *(pytest.param(s, marks=pytest.mark.slow) for s in (2, 3, 4))]
)


def checker_of(target, seed=1):
    if seed not in INPUTS:
        INPUTS[seed] = cases_for(seed)
    return Checker(Terms(in_process(target), target.rule, TOLERANCE, SECONDS), INPUTS[seed], TIED)


@pytest.mark.thorough
@seeds
@pytest.mark.parametrize("name", FAULTY)
def test_a_faulty_implementation_is_caught(name, seed, monkeypatch):
    monkeypatch.setattr(checker, "SECONDS_TO_SHRINK", {"legal": 0.2})
    target = FAULTY[name]
    counterexample = checker_of(target, seed).run(target.caught_by).counterexample
    assert counterexample
    if target.caught_by == "legal":
        assert (
            AnsweredCase(counterexample.answered.terms, counterexample.answered.case).verdict.status
            == "illegal"
        )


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
    counterexample = checker_of(FAULTY[name]).run("legal").counterexample
    assert len(counterexample.answered.case.values) <= most_rows
    assert fault in counterexample.likely_fault
