"""The cells of the paper's experiments, by part."""

from collections.abc import Iterable
from itertools import product
from typing import Literal, TypeAlias, get_args

from nsga2_lab.runtimes.cells import Cell, default_budget, fewest_batches
from nsga2_lab.runtimes.plan import Experiment
from nsga2_reference import Problem
from nsga2_reference.vocabulary import RULES, TIES, Rule, Ties

Part: TypeAlias = Literal["omm", "lotz", "ojzj", "omm4", "coverage", "spread", "cost"]
PARTS: tuple[Part, ...] = get_args(Part)  # "cost" is a timing, and has no cells


def _cells(
    problems: Iterable[Problem],
    multiples: Iterable[int],
    runs: int,
    rules: Iterable[Rule] = RULES,
    ties: Iterable[Ties] = ("random",),
    trace: bool = False,
    budget: int | None = None,
) -> list[Cell]:
    return [
        Cell(
            problem, N := multiple * problem.M, rule, order, "uniform", "fast", runs,
            budget or default_budget(problem), trace, fewest_batches(problem, N, runs),
            paired=problem.name == "ojzj",
        )
        for problem, multiple, order, rule in product(problems, multiples, ties, rules)
    ]  # fmt: skip


def experiment(quick: bool, seed: int) -> Experiment:
    runs = 20 if quick else 50
    lengths = (30, 40, 50) if quick else range(30, 121, 10)
    cells = [
        *_cells((Problem("omm", n) for n in lengths), (2, 4, 8, 16), runs),
        *_cells((Problem("lotz", n) for n in lengths[: 2 if quick else None]), (2, 4, 8, 16), runs),
        *_cells(
            (Problem("ojzj", n, k=3) for n in ((8, 10) if quick else (30, 40, 50))), (2, 4, 8), runs
        ),
        *_cells(
            (Problem("omm", n, 4) for n in ((20, 24) if quick else (20, 30, 40, 50))),
            (2, 4, 8),
            runs,
            ["balanced"],
        ),
        *_cells(
            [Problem("omm", 20 if quick else 40, 4)],
            [4],
            5 if quick else runs,
            ties=TIES,
            trace=True,
            budget=300 if quick else 1_000,
        ),
        *_cells([Problem("omm", 30 if quick else 100)], [16], runs, trace=True),
    ]
    return Experiment(seed, tuple(cells), "reproduce --quick" if quick else "reproduce")


def part_of(cell: Cell) -> Part:
    if cell.trace:
        return "spread" if cell.problem.m == 2 else "coverage"
    return cell.problem.name if cell.problem.m == 2 else "omm4"
