"""Summaries of runtimes. An unfinished run is only known to take longer than its budget."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.results import Run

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
    """Two cells that differ only in their rule."""

    classic: Summary
    balanced: Summary
    speed_up: float | None  # classic's mean over balanced's
    p: float | None  # one-sided Mann–Whitney U test: does balanced take fewer evaluations?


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
    cells = by_cell(runs)
    twins = {cell: replace(cell, rule="balanced") for cell in cells if cell.rule == "classic"}
    return [_compare(cells[cell], cells[twin]) for cell, twin in twins.items() if twin in cells]


def _compare(classic_runs: Sequence[Run], balanced_runs: Sequence[Run]) -> Comparison:
    from scipy.stats import mannwhitneyu

    classic, balanced = summarise(classic_runs), summarise(balanced_runs)
    speed_up = classic.mean / balanced.mean if classic.mean and balanced.mean else None
    # Both cells have one budget, so unfinished runs rightly tie for the last rank.
    samples = _runtimes(balanced_runs), _runtimes(classic_runs)
    all_tie = len({*samples[0], *samples[1]}) == 1
    p = None if all_tie else float(mannwhitneyu(*samples, alternative="less").pvalue)
    return Comparison(classic, balanced, speed_up, p)


def _runtimes(runs: Sequence[Run]) -> list[float]:
    return [run.evaluations if run.covered else math.inf for run in runs]
