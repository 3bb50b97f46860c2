"""From a user's lists of parameters to the cells and batches of an experiment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from nsga2_lab.runtimes import limits
from nsga2_lab.runtimes.cells import (
    ENGINES,
    Cell,
    default_budget,
    even_batches,
    iteration_scale,
    population_size,
)
from nsga2_reference import InputError, Problem
from nsga2_reference.vocabulary import RULES, check_option, check_options, whole_number

KINDS = ("run", "reproduce", "reproduce --quick")  # the command that plans it
DEFAULT_GAP = 3  # the k of the paper's experiments


class Task(NamedTuple):
    """One batch. Its runs depend on nothing but these three."""

    seed: int
    cell: Cell
    batch: int

    @property
    def cells(self) -> list[Cell]:
        return [replace(self.cell, rule=r) for r in RULES] if self.cell.paired else [self.cell]

    @property
    def members(self) -> list[tuple[Cell, int]]:
        """Each run's cell, and its number there."""
        return [(cell, run) for cell in self.cells for run in cell.runs_of(self.batch)]

    @property
    def cost(self) -> float:
        """Roughly in proportion to its time. Only the order of work and the progress bar use it."""
        return sum(_cost(cell, len(cell.runs_of(self.batch))) for cell in self.cells)


def _cost(cell: Cell, runs: int) -> float:
    problem = cell.problem
    iterations = iteration_scale(problem) * (1 if problem.name != "lotz" else 0.5)
    # More copies of each value find the next one sooner, chiefly under the balanced rule.
    copies = max(cell.N / problem.M / 2, 1)
    iterations /= copies ** (0.8 if cell.rule == "balanced" else 0.4)
    if problem.m > 2 and cell.rule == "classic":
        iterations = cell.max_iterations
    per_iteration = (runs * cell.N + 5_000) * problem.m / 2
    if cell.engine == "reference":
        per_iteration = cell.N * 1_000
    return float(min(iterations, cell.max_iterations + 1) * per_iteration)


@dataclass(frozen=True)
class Experiment:
    seed: int
    cells: tuple[Cell, ...]
    kind: str = "run"

    def tasks(self) -> list[Task]:
        """A pair's batches go under its classic cell."""
        own = [cell for cell in self.cells if not (cell.paired and cell.rule == "balanced")]
        return [Task(self.seed, cell, batch) for cell in own for batch in range(cell.batches)]


def plan(
    problem: Any, n: Any, N: Any, *, m: int, k: int | None, rule: Any, ties: Any, parents: Any,
    engine: Any, runs: int, seed: int, max_iterations: int | None, trace: bool,
) -> Experiment:  # fmt: skip
    """Checks everything that `measure` takes. A value that is listed twice counts once."""
    check_option("engine", engine, ENGINES)
    seed, runs = whole_number("seed", seed, 0), whole_number("runs", runs, 1)
    if max_iterations is not None:
        max_iterations = whole_number("max_iterations", max_iterations, 0)
    if problem == "ojzj" and k is None:
        k = DEFAULT_GAP
    cells: dict[Cell, None] = {}
    for length, size, each_rule in product(_listed("n", n), _listed("N", N), _listed("rule", rule)):
        check_options(each_rule, ties, parents)
        benchmark = Problem(problem, length, m, k)
        population = population_size(size, benchmark)
        limits.check_sizes(benchmark, population)
        limits.check_total_runs(runs * (len(cells) + 1))
        budget = default_budget(benchmark) if max_iterations is None else max_iterations
        batches = runs if engine == "reference" else even_batches(benchmark, population, runs)
        cell = Cell(
            benchmark,
            population,
            each_rule,
            ties,
            parents,
            engine,
            runs,
            budget,
            bool(trace),
            batches,
        )
        limits.check_memory(cell)
        cells[cell] = None
    return Experiment(seed, tuple(cells))


def _listed(name: str, given: Any) -> list[Any]:
    if isinstance(given, str):
        return [part.strip() for part in given.split(",")]
    items = list(given) if isinstance(given, Iterable) else [given]
    if not items:
        raise InputError(f"{name} is empty; give at least one value")
    return items
