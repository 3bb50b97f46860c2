"""Algorithm 1 on a user's function, from start to stop."""

from collections.abc import Callable, Sequence
from typing import Any

from nsga2_reference.algorithm import generations
from nsga2_reference.choices import SeededChoices
from nsga2_reference.matrix import Matrix, Minimize, exact_matrix
from nsga2_reference.own_rule import AnyRule
from nsga2_reference.result import Callback, Result, Stop, asks_to_stop, returned_values
from nsga2_reference.selection import non_dominated_fronts
from nsga2_reference.vocabulary import Bits, Parents, Ties, checked_seed, checked_sizes


def optimize(
    f: Callable[[Bits], Sequence[Any]],
    n: int,
    N: int,
    *,
    rule: AnyRule = "balanced",
    ties: Ties = "random",
    parents: Parents = "uniform",
    minimize: Minimize = False,
    seed: int | None = None,
    max_iterations: int | None = None,
    max_evaluations: int | None = None,
    front: Matrix | None = None,
    initial: Sequence[Bits] | None = None,
    callback: Callback | None = None,
) -> Result:
    """Optimise f, which takes a tuple of n bits, with a population of N.

    Objectives are maximised, unless `minimize` says otherwise: for all of them, or for each.
    `front` and each `Result` have the signs that f gives.

    The run stops at a budget, once P_t holds every value of `front`, or when `callback`, which
    sees each of P_0, P_1, ..., returns True.

    >>> result = optimize(lambda x: (x.count(0), x.count(1)), 2, 12, max_iterations=20, seed=1)
    >>> sorted(result.front), result.evaluations
    ([(0, 2), (1, 1), (2, 0)], 252)
    """
    n, N = checked_sizes(n, N)
    stop = Stop(N, max_iterations, max_evaluations, front)
    values: list[tuple[Any, ...]] = []  # as f gave them: of P_t, and then of its offspring

    def recorded(x: Bits) -> tuple[Any, ...]:
        values.extend(returned_values([f(x)], 1))
        return values[-1]

    choices = SeededChoices(checked_seed(seed))
    run = generations(
        recorded, n, N, rule=rule, ties=ties, parents=parents, minimize=minimize,
        choices=choices, initial=initial,
    )  # fmt: skip
    while True:
        now = next(run)
        if now.step:
            values[:] = [values[x] for x in now.step.survivors]
        best = non_dominated_fronts(exact_matrix(now.values, minimize))[0]
        result = Result(now.population, tuple(values), best, now.t, stop.covers(values))
        if asks_to_stop(callback, result) or stop.is_due(now.t, values):
            return result
