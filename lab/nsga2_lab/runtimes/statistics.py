"""Summaries of runtimes. An unfinished run is only known to take longer than its budget."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from nsga2_lab.runtimes.cells import Cell, caveat
from nsga2_lab.runtimes.results import Run
from nsga2_lab.runtimes.significance import p_of_being_less

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Summary:
    """One cell's evaluations. A figure that unfinished runs leave open is None."""

    cell: Cell
    runs: int
    mean: float | None
    margin: float | None  # half the width of Student's 95% interval for the mean
    mean_at_least: float  # the mean of the evaluations spent, finished or not
    median: float | None
    unfinished: int
    best_coverage: int | None  # the most front values that an unfinished run held


@dataclass(frozen=True)
class Comparison:
    """Two cells that differ only in their rule: a baseline, and a challenger that may be faster.

    The fields are named for the usual pair. With a rule of your own, read them by their roles.
    """

    classic: Summary
    balanced: Summary
    speed_up: float | None  # the baseline's mean over the challenger's
    p: float | None  # one-sided Mann–Whitney U test: does the challenger take fewer evaluations?

    @property
    def baseline(self) -> Summary:
        return self.classic

    @property
    def challenger(self) -> Summary:
        return self.balanced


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


def by_cell(runs: Iterable[Run]) -> dict[Cell, list[Run]]:
    cells: dict[Cell, list[Run]] = {}
    for run in runs:
        cells.setdefault(run.cell, []).append(run)
    return cells


def summarise(runs: Sequence[Run]) -> Summary:
    """`runs` are of one cell."""
    from scipy.stats import t

    spent = [run.evaluations for run in runs]
    unfinished = [run.best_coverage for run in runs if not run.covered]
    margin = None
    if not unfinished and len(runs) > 1:
        standard_error = statistics.stdev(spent) / math.sqrt(len(runs))
        margin = float(t.ppf((1 + CONFIDENCE) / 2, len(runs) - 1)) * standard_error
    median = statistics.median(_runtimes(runs))
    return Summary(
        cell=runs[0].cell,
        runs=len(runs),
        mean=None if unfinished else statistics.fmean(spent),
        margin=margin,
        mean_at_least=statistics.fmean(spent),
        median=None if median == math.inf else median,
        unfinished=len(unfinished),
        best_coverage=max(unfinished, default=None),
    )


def compare_rules(runs: Iterable[Run]) -> list[Comparison]:
    settings: dict[object, dict[str, list[Run]]] = {}
    for cell, own in by_cell(runs).items():
        settings.setdefault(cell.identity_but_rule(), {})[cell.rule] = own
    return [
        _compare(by_rule[baseline], by_rule[rule])
        for by_rule in settings.values()
        for rule in by_rule
        if (baseline := _baseline_of(rule, list(by_rule)))
    ]


def _baseline_of(rule: str, measured: list[str]) -> str | None:
    """The balanced rule has to beat the classic one, and any other the best of the paper's."""
    if rule == "classic":
        return None
    candidates = ["classic"] if rule == "balanced" else ["balanced", "classic", measured[0]]
    return next((other for other in candidates if other in measured and other != rule), None)


def _compare(baseline_runs: Sequence[Run], challenger_runs: Sequence[Run]) -> Comparison:
    baseline, challenger = summarise(baseline_runs), summarise(challenger_runs)
    speed_up = baseline.mean / challenger.mean if baseline.mean and challenger.mean else None
    # Both cells have one budget, so unfinished runs rightly tie for the last rank.
    p = p_of_being_less(tuple(_runtimes(challenger_runs)), tuple(_runtimes(baseline_runs)))
    return Comparison(baseline, challenger, speed_up, p)


def _runtimes(runs: Sequence[Run]) -> list[float]:
    return [run.evaluations if run.covered else math.inf for run in runs]
