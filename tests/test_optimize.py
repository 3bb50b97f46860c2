"""Both engines on a user's own function."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import nsga2_fast
import nsga2_reference
from nsga2_reference import InputError, Problem, evaluate, pareto_front
from nsga2_reference.selection import non_dominated_fronts

LOTZ = Problem("lotz", 4)


@pytest.fixture(params=[nsga2_reference, nsga2_fast], ids=["reference", "fast"])
def optimize(request):
    return request.param.optimize


def lotz(x):
    return evaluate(LOTZ, x)


def test_it_stops_at_the_first_population_that_covers_the_front(optimize):
    seen = []
    result = optimize(lotz, 4, 20, front=pareto_front(LOTZ), seed=1, callback=seen.append)
    assert [now.iterations for now in seen] == list(range(result.iterations + 1))
    assert [now.covered for now in seen] == [False] * result.iterations + [True]
    assert seen[-1] == result
    assert result.front == pareto_front(LOTZ)
    for now in seen:
        assert now.values == tuple(map(lotz, now.population))
        assert now.non_dominated == non_dominated_fronts(now.values)[0]


@pytest.mark.parametrize(
    ("stop", "iterations", "covered"),
    [
        ({"max_iterations": 0}, 0, None),
        ({"max_iterations": 3}, 3, None),
        ({"max_evaluations": 5}, 0, None),
        ({"max_evaluations": 24}, 3, None),
        ({"max_evaluations": 25, "max_iterations": 9}, 4, None),
        ({"max_iterations": 2, "front": [(9, 9)]}, 2, False),
        ({"max_iterations": 9, "callback": lambda now: now.iterations == 2}, 2, None),
        ({"max_iterations": 9, "callback": lambda now: np.int8(now.iterations) == 2}, 2, None),
        ({"max_iterations": 3, "callback": lambda now: len("a line of a log")}, 3, None),
    ],
)
def test_each_way_to_stop(optimize, stop, iterations, covered):
    calls = []
    result = optimize(lambda x: calls.append(x) or lotz(x), 4, 5, seed=1, **stop)
    assert (result.iterations, result.covered) == (iterations, covered)
    assert result.evaluations == len(calls) == 5 * (iterations + 1)


def test_the_seed_and_every_option_count(optimize):
    def population(**options):
        settings = {"seed": 1, "max_iterations": 6, **options}
        return optimize(lambda x: (sum(x), -sum(x)), 4, 30, **settings).population

    usual = population()
    assert usual == population(rule="balanced", ties="random", parents="uniform")
    for option in ({"seed": 2}, {"rule": "classic"}, {"ties": "stable"}, {"parents": "each"}):
        assert population(**option) != usual


@pytest.mark.parametrize("n", [1, 70])
def test_an_initial_population(optimize, n):
    initial = np.random.default_rng(1).integers(2, size=(3, n))
    result = optimize(lambda x: [sum(x)], n, 3, initial=initial, max_iterations=0)
    assert result.population == tuple(map(tuple, initial.tolist()))


def test_a_population_of_one(optimize):
    assert len(optimize(lotz, 4, 1, max_iterations=3, seed=1).population) == 1


def test_values_are_compared_exactly_and_come_back_as_given(optimize):
    seen = []

    def f(x):
        return (2**60 + Fraction(sum(x), 3),)

    optimize(f, 6, 2, initial=[(0,) * 6] * 2, max_iterations=40, seed=1, callback=seen.append)
    assert all(max(a.values) <= max(b.values) for a, b in pairwise(seen))
    assert seen[-1].front == {(2**60 + 2,)}


def test_a_function_may_reuse_its_list_and_give_numpys_booleans(optimize):
    def f(x, returned=[0, 0]):  # noqa: B006
        returned[:] = sum(x), np.bool_(x[0])
        return returned

    result = optimize(f, 6, 8, max_iterations=1, seed=1)
    assert result.values == tuple((sum(x), x[0]) for x in result.population)


def test_a_vectorized_function_gives_the_same_run():
    def whole(X):
        return np.column_stack((X.sum(axis=1), -X[:, :3].sum(axis=1)))

    options = {"seed": 1, "max_iterations": 10}
    one_by_one = nsga2_fast.optimize(lambda x: (sum(x), -sum(x[:3])), 70, 8, **options)
    assert nsga2_fast.optimize(whole, 70, 8, vectorized=True, **options) == one_by_one


def test_a_vectorized_function_may_reuse_its_array_and_change_its_type():
    reused, calls = np.empty((8, 2), np.int64), []

    def whole(X):
        calls.append(X)
        reused[:, 0], reused[:, 1] = 2**60 + X.sum(axis=1), -X[:, :3].sum(axis=1)
        return reused.astype(float) if len(calls) == 4 else reused

    def run(f):
        calls.clear()
        seen = []
        options = {"seed": 1, "max_iterations": 6, "vectorized": True, "callback": seen.append}
        nsga2_fast.optimize(f, 20, 8, **options)
        return seen

    assert run(whole) == run(lambda X: whole(X).tolist())


@pytest.mark.parametrize(
    ("f", "options", "message"),
    [
        (lotz, {"max_iterations": None}, "the run has no end"),
        (lotz, {"max_iterations": -1}, "max_iterations is -1"),
        (lotz, {"max_evaluations": 2}, "max_evaluations is 2.*at least 3"),
        (lotz, {"front": [(1, 2, 3)]}, "front has 3 objectives, and the function 2"),
        (lotz, {"initial": [(0, 1)] * 3}, "3 rows of 4"),
        (lotz, {"initial": [0, 1, 0]}, "3 rows of 4"),
        (lotz, {"seed": -1}, "seed is -1"),
        (lotz, {"N": 0}, "N is 0"),
        (sum, {}, "a sequence of objectives"),
        (lambda x: (1, float("nan")), {}, "column 1 is NaN"),
    ],
)
def test_bad_arguments(optimize, f, options, message):
    with pytest.raises(InputError, match=message):
        optimize(f, **{"n": 4, "N": 3, "max_iterations": 2, **options})
