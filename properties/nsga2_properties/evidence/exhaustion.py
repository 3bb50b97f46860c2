"""Checking claims on every population, tie order and draw up to a size."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from nsga2_properties.claims.catalogue import CLAIMS
from nsga2_properties.claims.claim import Claim
from nsga2_properties.evidence.sampling import Tally
from nsga2_properties.evidence.symmetry import SymmetricExplorer
from nsga2_reference import Problem, Step, evaluate
from nsga2_reference.enumeration import outcomes
from nsga2_reference.selection import non_dominated_fronts, select_from_fronts
from nsga2_reference.vocabulary import PAPER_RULES, Rule, Value


class Universe(NamedTuple):
    """Every multiset of these values, for each (rows, keep). Random ties cover all row orders."""

    description: str
    values: Sequence[Value]
    sizes: Sequence[tuple[int, int]]
    rules: Sequence[Rule]
    claims: Sequence[Claim]
    problem: Problem | None = None

    def steps(self) -> Iterator[Step]:
        for (rows, keep), rule in product(self.sizes, self.rules):
            for values in combinations_with_replacement(self.values, rows):
                fronts = non_dominated_fronts(values)
                step = partial(select_from_fronts, values, fronts, keep, rule, "random")
                for result, _ in outcomes(step, partial(SymmetricExplorer, values)):
                    yield result


def _claims(*ids: str) -> list[Claim]:
    return [CLAIMS[claim_id] for claim_id in ids]


def _grid(top: int, m: int, rows: int) -> Universe:
    return Universe(
        f"up to {rows} rows from {{0..{top}}}^{m}",
        list(product(range(top + 1), repeat=m)),
        [(size, keep) for size in range(1, rows + 1) for keep in range(1, size + 1)],
        PAPER_RULES,
        _claims("fronts", "size", "rank-first", "distance-next", "invariance"),
    )


def _benchmark(problem: Problem, sizes: range, rules: Sequence[Rule], *ids: str) -> Universe:
    span = f"{sizes[0]}..{sizes[-1]}" if len(sizes) > 1 else sizes[0]
    return Universe(
        f"each R_t of {problem.name}, n = {problem.n}, N = {span}",
        sorted({evaluate(problem, x) for x in product((0, 1), repeat=problem.n)}),
        [(2 * N, N) for N in sizes],
        rules,
        _claims(*ids),
        problem,
    )


def universes(deep: bool = False) -> list[Universe]:
    """Lemma 2 bites from N = 10 on two values, and the classic rule breaks it from N = 14."""
    counts = ("lemma-1", "bound-u", "quota", "lemma-2", "lemma-4", "lemma-6")
    omm, lotz = Problem("omm", 1), Problem("lotz", 1)
    chosen = [
        _grid(2, 2, 5 if deep else 4),
        _benchmark(omm, range(1, 25 if deep else 15), ["balanced"], *counts),
        _benchmark(omm, range(4, 13 if deep else 9), PAPER_RULES, "lemma-16", "best-objective"),
        _benchmark(lotz, range(8, 13 if deep else 9), PAPER_RULES, "lemma-20"),
    ]
    if deep:
        chosen.append(_grid(1, 3, 3))
        chosen.append(
            _benchmark(Problem("omm", 2), range(15, 16), ["balanced"], *counts, "lemma-16")
        )
    return chosen


def exhaust(universe: Universe) -> dict[str, Tally]:
    """For each claim. One that never bit has failed too."""
    tallies = {claim.id: Tally() for claim in universe.claims}
    for step in universe.steps():
        for claim in universe.claims:
            try:
                tallies[claim.id].count(claim, step, universe.problem)
            except AssertionError as error:
                tallies[claim.id].failure = tallies[claim.id].failure or str(error)
    for claim_id, tally in tallies.items():
        if not tally.biting:
            tally.failure = tally.failure or f"{claim_id} never said anything"
    return tallies
