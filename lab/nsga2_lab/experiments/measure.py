"""Measuring runtimes: the Python twin of `nsga2 run`."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from nsga2_lab.experiments.cells import Engine, caveat
from nsga2_lab.experiments.plan import Experiment, plan
from nsga2_lab.experiments.runs import Run
from nsga2_lab.experiments.statistics import Comparison, Summary, by_cell, compare_rules, summarise
from nsga2_reference.problem import ProblemName
from nsga2_reference.vocabulary import RULES, Parents, Rule, Ties


@dataclass(frozen=True)
class Measurement:
    seed: int
    seconds: float  # wall time spent simulating
    runs: tuple[Run, ...]

    def summaries(self) -> list[Summary]:
        return [summarise(runs) for runs in by_cell(self.runs).values()]

    def comparisons(self) -> list[Comparison]:
        return compare_rules(self.runs)

    def caveats(self) -> list[str]:
        """Where the experiment lies outside the paper's guarantees."""
        return list(dict.fromkeys(filter(None, map(caveat, by_cell(self.runs)))))


def measure(
    problem: ProblemName,
    n: int | Iterable[int],
    N: int | str | Iterable[int | str],
    *,
    m: int = 2,
    k: int | None = None,
    rule: Rule | Iterable[Rule] = RULES,
    ties: Ties = "random",
    parents: Parents = "uniform",
    engine: Engine = "fast",
    runs: int = 50,
    seed: int = 1,
    max_iterations: int | None = None,
    trace: bool = False,
) -> Measurement:
    """Run every combination of n, N and rule until the front is covered, `runs` times each.

    >>> result = measure("omm", 10, "4M", runs=5)
    >>> [(summary.cell.rule, summary.cell.N, summary.unfinished) for summary in result.summaries()]
    [('classic', 44, 0), ('balanced', 44, 0)]
    """
    experiment = plan(
        problem, n, N, m=m, k=k, rule=rule, ties=ties, parents=parents, engine=engine,
        runs=runs, seed=seed, max_iterations=max_iterations, trace=trace,
    )  # fmt: skip
    return carry_out(experiment)


def carry_out(
    experiment: Experiment, progress: Callable[[float, int], None] = lambda share, runs: None
) -> Measurement:
    """`progress` is told the estimated share of the work that is done, and the runs that are."""
    from nsga2_lab.experiments.simulate import simulate

    tasks = experiment.tasks()
    total, done = sum(task.cost for task in tasks), 0.0
    runs: list[Run] = []
    start = time.perf_counter()

    def report(share: float) -> None:
        progress((done + share * task.cost) / total, len(runs))

    for task in tasks:
        runs += simulate(task, report)
        done += task.cost
        progress(done / total, len(runs))
    return Measurement(experiment.seed, time.perf_counter() - start, tuple(runs))
