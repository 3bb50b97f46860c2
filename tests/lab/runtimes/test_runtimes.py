"""Whole runs, against the means of an independent simulator."""

import math
import statistics
from dataclasses import replace
from itertools import product

import pytest

from nsga2_lab import Measurement, measure
from nsga2_lab.runtimes.measure import measure_experiment
from nsga2_lab.runtimes.plan import Experiment
from nsga2_lab.runtimes.statistics import by_cell
from nsga2_lab.runtimes.store import read_store
from nsga2_properties import expected_evaluations
from tests.support.cases import LARGE_RUNTIMES, RUNTIMES
from tests.support.frequencies import STANDARD_ERRORS


def mean_and_error(result):
    assert all(run.covered for run in result.runs)
    return mean_and_error_of([run.evaluations for run in result.runs])


def assert_agree(one, other):
    assert abs(one[0] - other[0]) < STANDARD_ERRORS * math.hypot(one[1], other[1])


def case(row):
    name = "-".join(row[key] for key in ("problem", "n", "m", "N", "rule", "ties"))
    return pytest.param(row, id=name, marks=[pytest.mark.slow] * (row["problem"] == "ojzj"))


def large_case(row):
    is_long = row["problem"] == "ojzj" or row["rule"] == "classic"
    return pytest.param(row, id=case(row).id, marks=[pytest.mark.thorough] * is_long)


@pytest.mark.parametrize("row", [*map(case, RUNTIMES), *map(large_case, LARGE_RUNTIMES)])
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


@pytest.mark.parametrize("parents", ["uniform", "each"])
@pytest.mark.parametrize("rule", ["classic", "balanced"])
@pytest.mark.parametrize(("n", "N"), [(2, 3), pytest.param(2, 5, marks=pytest.mark.thorough)])
def test_counts_give_the_mean_of_the_solved_chain(n, N, rule, parents):
    runs = 3000 if N == 3 else 20_000
    result = measure("omm", n, N, rule=rule, parents=parents, runs=runs, method="counts")
    exact = float(expected_evaluations(n, N, rule=rule, parents=parents))
    assert_agree(mean_and_error(result), (exact, 0))


def mean_and_error_of(figures):
    return statistics.fmean(figures), statistics.stdev(figures) / len(figures) ** 0.5


@pytest.mark.thorough
@pytest.mark.parametrize("parents", ["uniform", "each"])
@pytest.mark.parametrize(
    ("problem", "n", "N", "options"),
    [
        ("omm", 3, 1, {}),
        ("omm", 6, 2, {}),
        ("omm", 12, "16M", {}),
        ("omm", 4, "2M", {"m": 3}),
        ("omm", 6, "6M", {"m": 4}),
        ("ojzj", 8, 3, {"k": 3}),  # the critical front is often not the first
        ("ojzj", 8, "8M", {"k": 2}),
        ("ojzj", 8, "4M", {"k": 2, "m": 4}),
    ],
)
def test_counts_agree_with_individuals(problem, n, N, options, parents):
    """The budget ends the runs that cannot cover the front, and their coverage is compared."""
    options = options | {"parents": parents, "runs": 400, "max_iterations": 40, "trace": True}
    counted = by_cell(measure(problem, n, N, method="counts", seed=1, **options).runs)
    listed = by_cell(measure(problem, n, N, method="individuals", seed=2, **options).runs)
    figures = (
        lambda run: run.iterations,
        lambda run: sum(run.trace),
        lambda run: sum(run.stage_ends),
        lambda run: sum(copies**2 for _, copies in run.spread),
    )
    for pair, figure in product(zip(counted.values(), listed.values(), strict=True), figures):
        one, other = (mean_and_error_of(list(map(figure, runs))) for runs in pair)
        if one[1] or other[1]:
            assert_agree(one, other)
        else:
            assert one == other


@pytest.mark.parametrize("method", ["individuals", "counts"])
def test_paired_cells_keep_their_own_rules_as_their_batch_thins_out(tmp_path, method):
    alone = measure("omm", 12, "16M", runs=1000, method=method)
    cells = tuple(replace(summary.cell, paired=True) for summary in alone.summaries())
    paired = measure_experiment(Experiment(1, cells), out=tmp_path)
    assert tuple(read_store(tmp_path).runs()) == paired.runs
    assert paired.comparisons()[0].p < 1e-6
    for one, other in zip(by_cell(alone.runs).values(), by_cell(paired.runs).values(), strict=True):
        assert one[0].cell.rule == other[0].cell.rule
        assert_agree(*(mean_and_error(Measurement(1, 0, runs)) for runs in (one, other)))
