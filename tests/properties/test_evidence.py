"""Each kind of evidence can fail. `tests/lab/test_prove_command.py` runs them all for real."""

from collections import Counter
from dataclasses import replace
from math import inf

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from nsga2_properties import CLAIMS, expected_evaluations
from nsga2_properties.evidence.exhaustion import exhaust, universes
from nsga2_properties.evidence.grounding import ground
from nsga2_properties.evidence.markov import law_of_values
from nsga2_properties.evidence.proofs import PROOFS
from nsga2_properties.evidence.solver import flaw_in
from nsga2_properties.strategies import populations
from nsga2_reference import TooLargeError, selection_law
from tests.support.cases import RUNTIMES, VARIANTS

SURVIVAL = next(proof for proof in PROOFS if proof.id == "survival")


@pytest.mark.parametrize(
    ("change", "flaw"),
    [
        ({"goal": z3.Int("kept") >= 2}, "did not prove"),
        ({"assumptions": {**SURVIVAL.assumptions, "absurd": z3.Int("N") < 0}}, "no model"),
        ({"weakened": ("N ≥ S + U", SURVIVAL.assumptions["N ≥ S + U"])}, "did not refute"),
    ],
)
def test_a_flawed_proof_does_not_count(change, flaw):
    assert flaw in flaw_in(replace(SURVIVAL, **change))


@pytest.mark.parametrize("proof", PROOFS, ids=lambda proof: proof.id)
def test_what_is_weakened_is_one_of_the_assumptions(proof):
    name, weaker = proof.weakened
    solver = z3.Solver()
    solver.add(*proof.assumptions.values(), z3.Not(weaker))
    assert name in proof.assumptions
    assert solver.check() == z3.unsat


@pytest.mark.parametrize(
    "wrong", [z3.Int("quota") * z3.Int("a") == z3.Int("s"), z3.Int("unread") > 0]
)
def test_an_assumption_that_the_oracle_does_not_meet_is_found(wrong):
    doubtful = replace(SURVIVAL, assumptions={"wishful": wrong})
    assert "breaks the assumption 'wishful'" in ground(doubtful, 30, 1)[1]


def test_exhaustion_is_large_enough_to_tell_the_rules_apart():
    universe = next(u for u in universes() if CLAIMS["lemma-2"] in u.claims)
    misstated = replace(CLAIMS["lemma-2"], premises=())
    largest = universe._replace(sizes=universe.sizes[-1:], rules=["classic"], claims=[misstated])
    assert "lemma-2 fails" in exhaust(largest)["lemma-2"].failure
    smallest = largest._replace(sizes=universe.sizes[:2])
    assert "never said anything" in exhaust(smallest)["lemma-2"].failure


@settings(max_examples=settings().max_examples // 2)
@given(populations(m=2, max_values=3, max_copies=4), st.sampled_from(VARIANTS), st.data())
def test_symmetry_and_row_order_leave_the_law_of_the_values_alone(values, variant, data):
    values, (rule, ties) = values[:6], variant
    keep = data.draw(st.integers(1, len(values)))
    law = Counter()
    for rows, probability in selection_law(values, keep, rule=rule, ties=ties).items():
        law[tuple(sorted(values[x] for x in rows))] += probability
    assert dict(law_of_values(tuple(sorted(values)), keep, rule, ties)) == dict(law)


@pytest.mark.parametrize("row", [row for row in RUNTIMES if row["runs"] == "exact"])
def test_exact_runtimes(row):
    exact = expected_evaluations(int(row["n"]), int(row["N"]), rule=row["rule"], ties=row["ties"])
    assert f"{float(exact):.6f}" == row["mean_evaluations"]


def test_exact_runtimes_at_the_limits():
    assert expected_evaluations(1, 2) == 3  # P_0 covers the front half of the time, or else P_1
    assert expected_evaluations(50, 50) == inf
    with pytest.raises(TooLargeError, match="lower n or N"):
        expected_evaluations(10, 44)
