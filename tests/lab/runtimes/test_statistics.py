from dataclasses import replace
from math import comb

import pytest

from nsga2_lab import Run, measure
from nsga2_lab.runtimes.statistics import compare_rules, summarise

CELL = replace(measure("omm", 3, 10, runs=1, rule="classic").runs[0].cell, max_iterations=99)


def runs_of(iterations, rule="classic"):
    cell = replace(CELL, rule=rule)
    return [Run(cell, i, t, t < 99, 4 if t < 99 else 2 + i % 2) for i, t in enumerate(iterations)]


def test_mean_interval_and_median():
    summary = summarise(runs_of([0, 1, 5]))  # 10, 20 and 60 evaluations
    assert (summary.mean, summary.median, summary.unfinished) == (30, 20, 0)
    assert summary.margin == pytest.approx(4.302653 * (700 / 3) ** 0.5)


def test_one_run_has_no_interval():
    assert summarise(runs_of([4])).margin is None


def test_unfinished_runs_are_not_averaged_in():
    summary = summarise(runs_of([0, 1, 5, 99, 99]))
    assert (summary.mean, summary.margin, summary.mean_at_least) == (None, None, 418)
    assert (summary.median, summary.unfinished, summary.best_coverage) == (60, 2, 3)
    assert summarise(runs_of([0, 99])).median is None


def test_the_test_is_one_sided_in_favour_of_balanced():
    (faster,) = compare_rules(runs_of([5, 6, 7, 10]) + runs_of([0, 1, 2, 1], "balanced"))
    assert faster.speed_up == 4
    (exact,) = compare_rules(runs_of([5, 6, 7, 8]) + runs_of([0, 1, 2, 3], "balanced"))
    assert exact.p == pytest.approx(1 / comb(8, 4))
    (slower,) = compare_rules(runs_of([0, 1, 2, 3]) + runs_of([5, 6, 7, 8], "balanced"))
    assert slower.p == 1


@pytest.mark.parametrize(
    ("classic", "balanced", "p"),
    [
        ([99] * 3, [1, 2, 3], 1 / 20),  # the normal approximation gives 0.032
        ([5, 99, 99], [1, 2, 99], 4 / 20),
        ([2, 3, 3], [1, 2, 2], 3 / 20),
        ([5, 5, 99], [1], 1 / 4),
        ([5], [1, 5, 99], 3 / 4),
        (range(10, 20), range(10), 1 / comb(20, 10)),
    ],
)
def test_small_samples_get_the_exact_p(classic, balanced, p):
    (comparison,) = compare_rules(runs_of(classic) + runs_of(balanced, "balanced"))
    assert comparison.p == pytest.approx(p)


def test_many_unfinished_runs_do_not_make_a_sample_large():
    (comparison,) = compare_rules(runs_of([99] * 30) + runs_of([1, 2] + [99] * 28, "balanced"))
    assert comparison.p == pytest.approx(comb(30, 2) / comb(60, 2), abs=0.012)  # 4 standard errors


def test_unfinished_runs_give_no_speed_up():
    (comparison,) = compare_rules(runs_of([99] * 6) + runs_of(range(6), "balanced"))
    assert comparison.speed_up is None
    assert comparison.p < 0.01
    assert compare_rules(runs_of([99]) + runs_of([99], "balanced"))[0].p is None
