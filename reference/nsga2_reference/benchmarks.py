"""The paper's objective functions and their Pareto fronts."""

from itertools import chain, product
from math import prod

from nsga2_reference.problem import Problem
from nsga2_reference.vocabulary import Bits, InputError, TooLargeError, Value, unhandled

MAX_LISTED_FRONT = 2_000_000


def one_min_max(x: Bits) -> Value:
    return x.count(0), x.count(1)


def three_objective_one_min_max(x: Bits) -> Value:
    half = len(x) // 2
    return x.count(0), x[:half].count(1), x[half:].count(1)


def leading_ones_trailing_zeros(x: Bits) -> Value:
    n = len(x)
    leading_ones = sum(prod(x[: i + 1]) for i in range(n))
    trailing_zeros = sum(prod(1 - bit for bit in x[i:]) for i in range(n))
    return leading_ones, trailing_zeros


def one_jump_zero_jump(x: Bits, k: int) -> Value:
    n = len(x)

    def jump(count: int) -> int:
        return k + count if count <= n - k or count == n else n - count

    return jump(x.count(1)), jump(x.count(0))


def evaluate(problem: Problem, x: Bits) -> Value:
    """f(x): the bi-objective function on each block of x in turn.

    >>> evaluate(Problem("lotz", n=6, m=4), (1, 1, 0, 0, 1, 0))
    (2, 1, 0, 1)
    """
    x = tuple(x)
    if len(x) != problem.n or not set(x) <= {0, 1}:
        raise InputError(f"the individual is not {problem.n} bits; give that many 0s and 1s")
    if problem.m == 3:
        return three_objective_one_min_max(x)
    length = problem.block_length
    blocks = (x[start : start + length] for start in range(0, problem.n, length))
    return tuple(chain.from_iterable(_evaluate_block(problem, block) for block in blocks))


def _evaluate_block(problem: Problem, block: Bits) -> Value:
    match problem.name:
        case "omm":
            return one_min_max(block)
        case "lotz":
            return leading_ones_trailing_zeros(block)
        case "ojzj":
            return one_jump_zero_jump(block, problem.gap)
        case _:
            raise unhandled(problem.name)


def pareto_front(problem: Problem) -> frozenset[Value]:
    """The M Pareto-optimal values: the m'-fold product of one block's front.

    >>> sorted(pareto_front(Problem("ojzj", n=5, k=2)))
    [(2, 7), (4, 5), (5, 4), (7, 2)]
    """
    if problem.M > MAX_LISTED_FRONT:
        raise TooLargeError(f"the front has more than {MAX_LISTED_FRONT:,} points; lower n or m")
    if problem.m == 3:
        halves = product(range(problem.block_length + 1), repeat=2)
        return frozenset((problem.n - a - b, a, b) for a, b in halves)
    points = product(_block_front(problem), repeat=problem.blocks)
    return frozenset(tuple(chain.from_iterable(point)) for point in points)


def _block_front(problem: Problem) -> list[Value]:
    n, k = problem.block_length, problem.gap
    match problem.name:
        case "omm" | "lotz":
            return [(i, n - i) for i in range(n + 1)]
        case "ojzj":
            return [(i, n + 2 * k - i) for i in (k, *range(2 * k, n + 1), n + k)]
        case _:
            raise unhandled(problem.name)
