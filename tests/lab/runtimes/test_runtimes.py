"""Whole runs, against the means of an independent simulator."""

import math
import statistics
from dataclasses import replace

import pytest

from nsga2_lab import Measurement, measure
from nsga2_lab.runtimes.measure import measure_experiment
from nsga2_lab.runtimes.plan import Experiment
from nsga2_lab.runtimes.statistics import by_cell
from nsga2_lab.runtimes.store import read_store
from tests.support.cases import RUNTIMES
from tests.support.frequencies import STANDARD_ERRORS


def mean_and_error(result):
    assert all(run.covered for run in result.runs)
    evaluations = [run.evaluations for run in result.runs]
    return statistics.fmean(evaluations), statistics.stdev(evaluations) / len(evaluations) ** 0.5


def assert_agree(one, other):
    assert abs(one[0] - other[0]) < STANDARD_ERRORS * math.hypot(one[1], other[1])


def case(row):
    name = "-".join(row[key] for key in ("problem", "n", "m", "N", "rule", "ties"))
    return pytest.param(row, id=name, marks=[pytest.mark.slow] * (row["problem"] == "ojzj"))


@pytest.mark.parametrize("row", [case(row) for row in RUNTIMES])
def test_mean_evaluations(row):
    runs = 20_000 if row["runs"] == "exact" else 10 if row["m"] == "4" else 50
    result = measure(
        row["problem"], int(row["n"]), row["N"], m=int(row["m"]), k=int(row["k"] or 0) or None,
        rule=row["rule"], ties=row["ties"], runs=runs,
    )  # fmt: skip
    expected = float(row["mean_evaluations"]), float(row["standard_error"])
    assert_agree(mean_and_error(result), expected)


@pytest.mark.parametrize(
    ("problem", "n", "N", "options"),
    [
        ("lotz", 3, 8, {"rule": "classic", "ties": "stable", "parents": "each"}),
        ("ojzj", 4, 8, {"k": 2, "rule": "balanced"}),
        ("omm", 2, 9, {"m": 3, "rule": "balanced"}),
    ],
)
def test_the_engines_agree(problem, n, N, options):
    fast = measure(problem, n, N, runs=2000, **options)
    reference = measure(problem, n, N, runs=150, engine="reference", **options)
    assert_agree(mean_and_error(fast), mean_and_error(reference))


def test_paired_cells_keep_their_own_rules_as_their_batch_thins_out(tmp_path):
    alone = measure("omm", 12, "16M", runs=1000)
    cells = tuple(replace(summary.cell, paired=True) for summary in alone.summaries())
    paired = measure_experiment(Experiment(1, cells), out=tmp_path)
    assert tuple(read_store(tmp_path).runs()) == paired.runs
    assert paired.comparisons()[0].p < 1e-6
    for one, other in zip(by_cell(alone.runs).values(), by_cell(paired.runs).values(), strict=True):
        assert one[0].cell.rule == other[0].cell.rule
        assert_agree(*(mean_and_error(Measurement(1, 0, runs)) for runs in (one, other)))
