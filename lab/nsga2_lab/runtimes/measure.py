"""Measuring runtimes: the Python twin of `nsga2 run`."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from nsga2_lab.runtimes.cells import Engine, caveat
from nsga2_lab.runtimes.plan import plan
from nsga2_lab.runtimes.results import Run
from nsga2_lab.runtimes.statistics import Comparison, Summary, by_cell, compare_rules, summarise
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
    jobs: int | None = 1,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
) -> Measurement:
    """Run every combination of n, N and rule until the front is covered, `runs` times each.

    The arguments are the options of `nsga2 run`. `jobs=None` uses all cores; a script that uses
    more than one needs the usual `if __name__ == "__main__":`.

    >>> result = measure("omm", 10, "4M", runs=5)
    >>> [(summary.cell.rule, summary.cell.N, summary.unfinished) for summary in result.summaries()]
    [('classic', 44, 0), ('balanced', 44, 0)]
    """
    experiment = plan(
        problem, n, N, m=m, k=k, rule=rule, ties=ties, parents=parents, engine=engine,
        runs=runs, seed=seed, max_iterations=max_iterations, trace=trace,
    )  # fmt: skip
    from nsga2_lab.runtimes.execution import carry_out

    return carry_out(
        experiment, jobs=jobs, scheduler=scheduler, out=None if out is None else Path(out)
    )
