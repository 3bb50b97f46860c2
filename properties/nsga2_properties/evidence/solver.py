"""What a proof is here, and the four things that must come out right for it to count."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import z3

from nsga2_properties.claims.claim import Premise
from nsga2_reference import Problem, Step

Formula: TypeAlias = Any  # z3 has no type annotations
Assignment: TypeAlias = Mapping[str, Any]  # a number, or a list of them, for each variable

TIMEOUT_MS = 30_000


@dataclass(frozen=True)
class Proof:
    """The assumptions imply the goal, for all values of the variables."""

    id: str
    numbers: tuple[int, ...]  # the statements that it bears on
    shows: str
    assumptions: Mapping[str, Formula]
    goal: Formula
    weakened: tuple[str, Formula]  # with this in an assumption's place, the goal must not follow
    settings: tuple[tuple[Premise, ...], ...]  # where the records for `assignments` are drawn
    assignments: Callable[[Step, Problem | None], Iterable[Assignment]]
    is_partial: bool = False  # it shows a step towards the statement, and not its conclusion


def _solve(*formulas: Formula) -> Any:
    solver = z3.Solver()
    solver.set(timeout=TIMEOUT_MS)
    solver.add(*formulas)
    return solver.check()


def flaw_in(proof: Proof) -> str | None:
    """None if the goal follows, the assumptions can hold, and weakening one breaks the proof."""
    name, weaker = proof.weakened
    weakened = {**proof.assumptions, name: weaker}
    if (answer := _solve(*proof.assumptions.values(), z3.Not(proof.goal))) != z3.unsat:
        return f"Z3 did not prove the goal: its negation is {answer}"
    if (answer := _solve(*proof.assumptions.values())) != z3.sat:
        return f"Z3 found no model of the assumptions: they are {answer}"
    if (answer := _solve(*weakened.values(), z3.Not(proof.goal))) != z3.sat:
        return f"Z3 did not refute the weakened twin: its negation is {answer}"
    return None


def false_assumption(proof: Proof, assignment: Assignment) -> str | None:
    """The first assumption that is not true of numbers from one of the oracle's records."""
    pairs = [_bound(name, value) for name, value in assignment.items()]
    for name, assumption in proof.assumptions.items():
        instance = z3.simplify(z3.substitute(assumption, *pairs))
        if not z3.is_true(instance) and _solve(z3.Not(instance)) != z3.unsat:
            return name
    return None


def _bound(name: str, value: Any) -> tuple[Formula, Formula]:
    if isinstance(value, int):
        return z3.Int(name), z3.IntVal(value)
    if not isinstance(value, list):
        return z3.Real(name), z3.RealVal(value)
    array = z3.K(z3.IntSort(), z3.RealVal(0))
    for index, entry in enumerate(value):
        array = z3.Store(array, index, z3.RealVal(entry))
    return z3.Array(name, z3.IntSort(), z3.RealSort()), array
