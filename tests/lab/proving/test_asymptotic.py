from functools import partial
from itertools import islice
from math import e, log, sqrt

import numpy as np
import pytest

from nsga2_lab.proving.asymptotic import criteria, trials
from nsga2_lab.proving.asymptotic.illustrating import illustrate
from nsga2_lab.proving.asymptotic.plans import Plan, plans
from nsga2_lab.proving.asymptotic.trials import Trial
from nsga2_properties.claims.quantities import ojzj_stage
from nsga2_reference import Problem, SeededChoices, evaluate, generations

PLANS = plans(False)


def point(n, N, mean, *, error=0.0, bound=None, unfinished=0):
    return criteria.Point(n, N, 64, unfinished, mean, error, 1.0, mean, bound)


@pytest.mark.parametrize(
    ("points", "verdict"),
    [
        ([point(8, 40, 1), point(8, 400, 1.9)], "met"),
        ([point(8, 40, 1), point(8, 400, 2.1)], "rejected"),
        ([point(8, 40, 1), point(8, 400, 2.1, error=0.1)], "unclear"),
        ([point(8, 40, 1), point(16, 80, 2.1)], "rejected"),
        ([point(8, 40, 1), point(8, 400, 1.5), point(16, 80, 2.9)], "met"),
        ([point(8, 40, 1), point(8, 400, 1, unfinished=1)], "unclear"),
        ([point(8, 40, 1, unfinished=1), point(8, 400, 9)], "unclear"),
        ([point(8, 40, 1), point(8, 400, 0)], "met"),
        ([point(8, 40, 9, error=1, bound=10)], "met"),
        ([point(8, 40, 14, error=1, bound=10)], "unclear"),
        ([point(8, 40, 16, error=1, bound=10)], "rejected"),
        ([point(8, 40, 9, bound=10, unfinished=1)], "unclear"),
    ],
)
def test_the_criteria(points, verdict):
    assert criteria.verdict_on(points) == verdict


@pytest.mark.parametrize(
    ("number", "problem", "N", "expression", "bound"),
    [
        (7, Problem("omm", 4), 20, log(4) + 16 / 20 + 1, 4 * e + 1),
        (8, Problem("omm", 4), 20, 4 + 16 * log(4) / 20, 2 * (4 * e * (1 / 2 + 1 / 3) + 2)),
        (9, Problem("omm", 2), 12, 2 + 4 * log(2) / 12, 2 * (3 * e + 2)),
        (11, Problem("ojzj", 5, k=2), 16, 5 + 25 * log(5) / 16, 2 * (5 * e / 3 + 1)),
        (12, Problem("ojzj", 4, k=2), 12, log(3) + 1 + 64 / 12, 2 + 48 * e),
        (13, Problem("ojzj", 4, k=2), 12, 4 + 64 / 12, e / 3 + 1 + 2 + 48 * e),
        (14, Problem("lotz", 4), 50, log(6), None),
        (15, Problem("lotz", 4), 20, 64 / 20 + 4 * log(4), 8 * (1 + 4 * e)),
    ],
)
def test_the_formulas_are_the_papers(number, problem, N, expression, bound):
    series = PLANS[number].series[0]
    assert series.expression(problem, N) == pytest.approx(expression)
    assert (series.bound and series.bound(problem, N)) == pytest.approx(bound)


def slowed(number, slowdown):
    """The statement's first series at its least n, with a fault that multiplies the times."""
    series = PLANS[number].series[0]
    faulty = series._replace(
        measure=lambda trial: series.measure(trial) * slowdown(trial.N // trial.problem.M),
        problems=series.problems[:1],
        multiples=series.multiples[:2],
    )
    [evidence] = illustrate(number, Plan([faulty], PLANS[number].no_control), seed=1)
    return evidence


@pytest.mark.parametrize("number", [8, 9, 11, 14, 15])
def test_without_a_control_a_slowdown_that_grows_with_the_population_is_rejected(number):
    least = PLANS[number].series[0].multiples[0]
    assert slowed(number, lambda multiple: 1).kind == "illustrated"
    evidence = slowed(number, lambda multiple: (multiple // least) ** 2)
    assert evidence.measurements[0].verdict == "rejected"
    assert (evidence.kind, evidence.failure) == ("cannot tell", None)  # the constant is unknown


@pytest.mark.parametrize("number", [8, 9, 11, 15])
def test_a_planted_slowdown_past_the_explicit_bound_is_a_violation(number):
    assert "clearly above the proof's bound" in slowed(number, lambda multiple: 200).failure


def test_a_control_that_is_not_rejected_earns_no_label():
    series = PLANS[8].series[0]
    [evidence] = illustrate(8, Plan([series._replace(problems=series.problems[:1])]), seed=1)
    assert [found.verdict for found in evidence.measurements] == ["met", "met"]
    assert (evidence.kind, evidence.failure) == ("cannot tell", None)
    assert "should have been rejected" in evidence.detail


@pytest.mark.parametrize(
    ("problem", "measure"),
    [
        (Problem("omm", 40), trials.whole_front),
        (Problem("lotz", 400), trials.best_value_multiplies),
    ],
)
def test_a_run_that_is_cut_off_is_marked(problem, measure):
    times = measure(Trial(problem, 40 * problem.M, "balanced", 2, 1, np.random.default_rng(1)))
    assert times.tolist() == [2, 2]


def with_ones(n, *counts):
    return [(1,) * ones + (0,) * (n - ones) for ones in counts]


def first_with(condition):
    return lambda run: next(g.t for g in run if condition(set(g.values)))


def until_three_copies_or_better(run):
    best = None
    for t, generation in enumerate(islice(run, 1, None)):
        firsts = [value[0] for value in generation.step.values]
        best = best or max(firsts)
        if firsts.count(best) >= 3 or max(firsts) > best:
            return t
    raise AssertionError("a run has no end")


OMM, OJZJ, LOTZ = Problem("omm", 4), Problem("ojzj", 4, k=2), Problem("lotz", 4)


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("problem", "measure", "initial", "time_of"),
    [
        (OMM, partial(trials.next_value, v=1), with_ones(4, 1, *[4] * 19),
         first_with(lambda values: (4, 0) in values)),
        (OMM, partial(trials.middle_part, alpha=1), with_ones(4, *[1] * 20),
         first_with(lambda values: {(1, 3), (2, 2), (3, 1)} <= values)),
        (OJZJ, trials.outer_values, with_ones(4, *[2] * 12),
         first_with(lambda values: ojzj_stage(values, OJZJ) == 4)),
        (LOTZ, trials.best_value_multiplies, with_ones(4, 2, *[0] * 34),
         until_three_copies_or_better),
    ],
)  # fmt: skip
def test_each_quantity_agrees_with_the_oracle(problem, measure, initial, time_of):
    N, choices = len(initial), SeededChoices(1)
    run = partial(generations, partial(evaluate, problem), 4, N, choices=choices, initial=initial)
    slow = np.array([time_of(run()) for _ in range(200)])
    fast = measure(Trial(problem, N, "balanced", 4_000, 1_000, np.random.default_rng(1)))
    error = sqrt(slow.var() / len(slow) + fast.var() / len(fast))
    assert abs(slow.mean() - fast.mean()) < 4 * error
