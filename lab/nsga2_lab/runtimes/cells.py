"""A cell is one setting of the algorithm on one problem. Its runs are simulated in batches."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

from nsga2_reference import InputError, Problem
from nsga2_reference.vocabulary import Parents, Rule, Ties, whole_number

Engine: TypeAlias = Literal["fast", "reference"]
ENGINES: tuple[Engine, ...] = get_args(Engine)

MAX_DEFAULT_BUDGET = 10**7
# numpy's cost per call is well spread at this many individuals, and they still fit the cache.
INDIVIDUALS_PER_BATCH = 24_000
WORTH_HALVING = 8_000  # below this, half a batch takes almost as long as the whole


@dataclass(frozen=True)
class Cell:
    problem: Problem
    N: int
    rule: Rule
    ties: Ties
    parents: Parents
    engine: Engine
    runs: int
    max_iterations: int
    trace: bool
    batches: int
    # Each batch also holds the runs of the other rule. Runs with a long tail leave a batch almost
    # empty for most of its iterations, and the two rules then share numpy's cost per call.
    paired: bool = False

    def setting(self) -> dict[str, Any]:
        """What the law of a run depends on, under the names that every output uses."""
        problem = self.problem
        return {
            "problem": problem.name, "n": problem.n, "m": problem.m, "k": problem.k, "N": self.N,
            "rule": self.rule, "ties": self.ties, "parents": self.parents,
        }  # fmt: skip

    def runs_of(self, batch: int) -> range:
        return range(batch * self.runs // self.batches, (batch + 1) * self.runs // self.batches)


def population_size(given: int | str, problem: Problem) -> int:
    """N from a plain number, or from a multiple of the front size M, rounded up.

    >>> [population_size(N, Problem("omm", 50)) for N in ("4M", "M", "2.5M", "100", 7)]
    [204, 51, 128, 100, 7]
    """
    if not isinstance(given, str):
        return whole_number("N", given, 1)
    if re.fullmatch(r"-?\d{1,30}", given):
        return whole_number("N", int(given), 1)
    if multiple := re.fullmatch(r"(\d{1,30}(?:\.\d{1,30})?)?M", given):
        return whole_number("N", math.ceil(Fraction(multiple[1] or 1) * problem.M), 1)
    raise InputError(
        f"N is {given!r}; give a whole number such as 200, or a multiple of the front size such "
        "as 4M"
    )


def population_label(problem: Problem, N: int) -> str:
    return f"{N // problem.M}M" if N % problem.M == 0 else f"{N:,}"


def iteration_scale(problem: Problem) -> float:
    """The order of the iterations that a run takes: n log n, n^2 or n^k."""
    n = problem.n
    if problem.k is not None:
        return problem.blocks * math.exp(min(problem.k * math.log(n), 50))
    return n * (1 + math.log(n)) if problem.name == "omm" else n * n


def default_budget(problem: Problem) -> int:
    """Many times the mean at N = 2M. OJZJ gets more, as its runtimes have a long tail."""
    budget = round(iteration_scale(problem) * (40 if problem.name == "ojzj" else 10))
    return min(max(budget, 1_000), MAX_DEFAULT_BUDGET)


def fewest_batches(problem: Problem, N: int, runs: int) -> int:
    """The split that takes the least processor time."""
    return min(math.ceil(runs * _weight(problem, N) / INDIVIDUALS_PER_BATCH), runs)


def even_batches(problem: Problem, N: int, runs: int) -> int:
    """A split that lets even a single cell keep two cores busy."""
    count = fewest_batches(problem, N, runs)
    return min(count + count % 2, runs) if runs * _weight(problem, N) >= WORTH_HALVING else count


def _weight(problem: Problem, N: int) -> int:
    """One run's share of a batch, in individuals. Long strings take more words and table cells."""
    return max(N * (1 + problem.n // 512), problem.n)


def caveat(cell: Cell) -> str | None:
    """Why the paper promises nothing for this cell, if that is so."""
    problem = cell.problem
    needed = problem.guaranteed_population(cell.rule)
    where = f"n = {problem.n}, N = {cell.N:,}"
    if cell.N < problem.M:
        return f"{where}: N is below the front's {problem.M:,} values, so no run can cover it."
    if problem.k is not None and 2 * problem.k > problem.block_length:
        return f"n = {problem.n}: the paper's guarantees need k to be at most half of a block."
    if needed is None:
        return "The paper gives no guarantee for the classic rule beyond two objectives."
    if needed > cell.N:
        formula = "4M" if problem.m == 2 else "S + U"
        return f"{where}: N is below the {formula} = {needed:,} that the paper's guarantee needs."
    return None
