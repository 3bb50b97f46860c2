"""Tying a proof to the oracle: its assumptions must be true of the oracle's own records."""

from hypothesis import strategies as st

from nsga2_properties.evidence.sampling import SampledStep, for_each_example
from nsga2_properties.evidence.solver import Proof, false_assumption
from nsga2_properties.strategies import inputs_meeting, steps


def ground(proof: Proof, count: int, seed: int) -> tuple[int, str | None]:
    """How many assignments were checked, and what went wrong if anything did."""
    checked = 0

    def check(case: SampledStep) -> None:
        nonlocal checked
        for assignment in proof.assignments(*case):
            checked += 1
            if name := false_assumption(proof, assignment):
                raise AssertionError(f"the oracle breaks the assumption '{name}' at {assignment}")

    inputs = st.one_of([inputs_meeting(*premises) for premises in proof.settings])
    useful = steps(inputs).filter(lambda case: any(proof.assignments(*case)))
    try:
        for_each_example(useful, check, count, seed)
    except AssertionError as error:
        return checked, str(error)
    return checked, None
