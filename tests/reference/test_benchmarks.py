"""The fronts and the sizes M, S and U, against whole search spaces."""

from itertools import product

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from nsga2_reference import InputError, Problem, TooLargeError, evaluate, pareto_front
from nsga2_reference.selection import non_dominated_fronts, strictly_dominates

SMALL = [
    *(Problem(name, n) for name in ("omm", "lotz") for n in range(1, 9)),
    *(Problem("ojzj", n, k=k) for n in range(2, 9) for k in range(2, n + 1)),
    *(Problem("omm", n, 3) for n in (2, 4, 8)),
    *(Problem(name, n, m) for name in ("omm", "lotz") for n, m in [(4, 4), (8, 4), (6, 6)]),
    *(Problem("ojzj", n, 4, k) for n, k in [(8, 2), (10, 2), (10, 3), (8, 4)]),
    Problem("ojzj", 9, 6, 2),
]


def all_values(problem):
    return sorted({evaluate(problem, x) for x in product((0, 1), repeat=problem.n)})


def largest_incomparable_set(values):
    """Dilworth's theorem: the values, less a maximum matching of the dominance relation."""
    relation = csr_array(np.array([[strictly_dominates(u, v) for v in values] for u in values]))
    return len(values) - np.count_nonzero(maximum_bipartite_matching(relation) >= 0)


@pytest.mark.parametrize("problem", SMALL, ids=repr)
def test_front_and_sizes(problem):
    values = all_values(problem)
    front = {values[x] for x in non_dominated_fronts(values)[0]}
    assert pareto_front(problem) == front
    assert len(front) == problem.M
    assert largest_incomparable_set(values) <= problem.S
    if problem.name == "omm":
        assert largest_incomparable_set(values) == problem.S
    # Each distinct coordinate gives at most two individuals a gap.
    assert 2 * sum(len(set(column)) for column in zip(*values, strict=True)) == problem.U


@pytest.mark.parametrize(
    ("problem", "largest", "M"),
    [(Problem("lotz", 8, 4), 30, 25), (Problem("ojzj", 12, 4, 3), 16, 9)],
)
def test_an_incomparable_set_can_be_larger_than_the_front(problem, largest, M):
    assert (largest_incomparable_set(all_values(problem)), problem.M) == (largest, M)


@pytest.mark.parametrize(
    ("problem", "S"),
    [(Problem("lotz", 8, 4), 125), (Problem("lotz", 8), 9), (Problem("ojzj", 12, 4, 3), 49)],
)
def test_s_is_the_papers_bound(problem, S):
    assert problem.S == S


@pytest.mark.parametrize(
    ("problem", "x", "value"),
    [
        (Problem("omm", 5), "11010", (2, 3)),
        (Problem("omm", 6, 3), "110100", (3, 2, 1)),
        (Problem("omm", 6, 4), "110100", (1, 2, 2, 1)),
        (Problem("lotz", 7), "1101000", (2, 3)),
        (Problem("ojzj", 6, k=2), "111100", (6, 4)),
        (Problem("ojzj", 6, k=2), "111110", (1, 3)),
        (Problem("ojzj", 6, k=2), "111111", (8, 2)),
    ],
)
def test_values_worked_by_hand(problem, x, value):
    assert evaluate(problem, tuple(map(int, x))) == value


@pytest.mark.parametrize(
    ("problem", "classic", "balanced"),
    [
        (Problem("omm", 50), 204, 204),
        (Problem("ojzj", 6, k=3), 12, 12),
        (Problem("ojzj", 5, k=3), None, None),
        (Problem("omm", 40, 4), None, 441 + 168),
        (Problem("omm", 10, 3), None, 36 + 46),
    ],
)
def test_guaranteed_population(problem, classic, balanced):
    assert problem.guaranteed_population("classic") == classic
    assert problem.guaranteed_population("balanced") == balanced


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("zdt", 4), "problem is 'zdt'; use one of: omm, lotz, ojzj"),
        (("omm", 0), "n is 0"),
        (("omm", 4.0), "n is 4.0"),
        (("omm", 4, 1), "m is 1"),
        (("omm", 6, 5), "even m"),
        (("lotz", 6, 3), "even m"),
        (("omm", 5, 3), "multiple of 2, such as 6"),
        (("lotz", 10, 6), "multiple of 3, such as 12"),
        (("omm", 1000, 258), "at most 256"),
        (("omm", 4, 2, 2), "k belongs to ojzj"),
        (("ojzj", 4), "give k"),
        (("ojzj", 4, 2, 1), "k is 1"),
        (("ojzj", 8, 4, 5), "longer than a block of 4"),
    ],
)
def test_bad_parameters(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem(*arguments)


def test_the_smallest_problems():
    assert (Problem("omm", 1).M, Problem("ojzj", 2, k=2).M) == (2, 2)


def test_numpy_integers_do_not_overflow_the_sizes():
    assert Problem("ojzj", 1280, 256, np.int64(2)).M == 9**128
    assert Problem("omm", np.int64(1280), np.int64(256)).M == 11**128


@pytest.mark.parametrize("x", [(0, 1), (0, 1, 2)])
def test_bad_individual(x):
    with pytest.raises(InputError, match="not 3 bits"):
        evaluate(Problem("omm", 3), x)


def test_a_huge_front_is_not_listed():
    with pytest.raises(TooLargeError, match="lower n or m"):
        pareto_front(Problem("omm", 400, 20))


def test_a_front_at_the_limit_is_listed(monkeypatch):
    monkeypatch.setattr("nsga2_reference.benchmarks.MAX_LISTED_FRONT", 5)
    assert len(pareto_front(Problem("omm", 4))) == 5
