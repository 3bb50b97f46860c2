"""How to split a cell into batches, and roughly what a batch costs.

Costs only order the work and move the progress bar, so they are rough, and change no result. Their
unit is one individual in one iteration of the fast engine with two objectives.
"""

import math

from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.methods import break_even_population
from nsga2_lab.runtimes.own_code import OwnProblem
from nsga2_lab.runtimes.traits import traits
from nsga2_reference.vocabulary import PAPER_RULES

# numpy's cost per call is well spread at this many individuals, and they still fit the cache.
INDIVIDUALS_PER_BATCH = 24_000
WORTH_HALVING = 8_000  # below this, half a batch takes almost as long as the whole

NUMPY_CALLS = 5_000  # the cost of an iteration's calls, however few individuals they are on
PYTHON_RULE = 25  # for each individual, since the rule's function is handed all their values
PYTHON_BENCHMARK = 100  # for each individual, since f is called on each
ORACLE = 1_000  # for each individual


def fewest_batches(cell: Cell, runs: int) -> int:
    """The split that takes the least processor time."""
    return min(math.ceil(runs * _weight(cell) / INDIVIDUALS_PER_BATCH), runs)


def even_batches(cell: Cell, runs: int) -> int:
    """A split that lets even a single cell keep two cores busy."""
    count = fewest_batches(cell, runs)
    if runs * _weight(cell) < WORTH_HALVING:
        return count
    return min(count + count % 2, runs)


def batches_for(cell: Cell, runs: int) -> int:
    if cell.engine == "reference" or isinstance(cell.problem, OwnProblem):
        return runs  # these take one run at a time
    return even_batches(cell, runs)


def _weight(cell: Cell) -> int:
    """One run's share of a batch, in individuals. Long strings take more words and table cells."""
    if cell.method == "counts":
        return break_even_population(cell)
    return max(cell.N * (1 + cell.problem.n // 512), cell.problem.n)


def cost(cell: Cell, runs: int) -> float:
    return min(_iterations(cell), cell.max_iterations + 1) * _cost_of_an_iteration(cell, runs)


def _iterations(cell: Cell) -> float:
    is_classic = cell.rule == "classic"  # any other rule is guessed to be like the balanced one
    if is_classic and cell.problem.m > 2:
        return cell.max_iterations  # it takes exponential time, and so uses up its budget
    # More copies of each value find the next value sooner. Under the balanced rule the gain is
    # almost in proportion, and under the classic one far less, as the copies crowd in the middle.
    times_2m = max(cell.N / (2 * cell.problem.M), 1)
    gain: float = times_2m ** (0.4 if is_classic else 0.8)
    # However large N is, an iteration moves the ends of the front by only a few bits.
    return max(traits(cell.problem).iterations / gain, cell.problem.n / 2)


def _cost_of_an_iteration(cell: Cell, runs: int) -> float:
    individuals = runs * (break_even_population(cell) if cell.method == "counts" else cell.N)
    if cell.engine == "reference":
        return individuals * ORACLE
    total = (individuals + NUMPY_CALLS) * cell.problem.m / 2
    if isinstance(cell.problem, OwnProblem):
        total += individuals * PYTHON_BENCHMARK
    if cell.rule not in PAPER_RULES:
        total += individuals * PYTHON_RULE
    return total
