"""Algorithm 1 on a user's function, from start to stop."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from nsga2_fast.arrays import Words, generator
from nsga2_fast.columns import read_columns
from nsga2_fast.genomes import Layout
from nsga2_fast.mutation import Mutation
from nsga2_fast.selection import ranks
from nsga2_fast.step import real_step
from nsga2_reference.matrix import Matrix
from nsga2_reference.result import Callback, Result, Stop, asks_to_stop, returned_values
from nsga2_reference.vocabulary import (
    Bits,
    Parents,
    Rule,
    Ties,
    check_options,
    checked_population,
    checked_seed,
    whole_number,
)


def optimize(
    f: Callable[[Any], Any],
    n: int,
    N: int,
    *,
    rule: Rule = "balanced",
    ties: Ties = "random",
    parents: Parents = "uniform",
    seed: int | None = None,
    max_iterations: int | None = None,
    max_evaluations: int | None = None,
    front: Matrix | None = None,
    initial: Sequence[Bits] | None = None,
    callback: Callback | None = None,
    vectorized: bool = False,
) -> Result:
    """As the oracle's `optimize`. If `vectorized`, f takes an (N, n) array and gives an (N, m) one.

    >>> result = optimize(lambda x: (x.count(0), x.count(1)), 2, 12, max_iterations=20, seed=1)
    >>> sorted(result.front), result.evaluations
    ([(0, 2), (1, 1), (2, 0)], 252)
    """
    check_options(rule, ties, parents)
    n, N = whole_number("n", n, 1), whole_number("N", N, 1)
    stop = Stop(N, max_iterations, max_evaluations, front)
    rng, layout = generator(checked_seed(seed)), Layout(1, n)
    mutation = Mutation(layout, 1, N, parents, rng)

    def individuals(genomes: Words) -> tuple[Bits, ...]:
        return tuple(map(tuple, layout.unpack(genomes).tolist()))

    def evaluate(genomes: Words) -> list[tuple[Any, ...]]:
        if vectorized:  # int64, because a user's sums and negations would wrap around in uint8
            return returned_values(f(layout.unpack(genomes).astype(np.int64)), N)
        # One by one, because f may fill the same list each time.
        return [returned_values([f(x)], 1)[0] for x in individuals(genomes)]

    P = (
        layout.random(N, rng)
        if initial is None
        else layout.pack(np.array(checked_population(initial, n, N)))
    )
    values, t = evaluate(P), 0
    while True:
        is_last = stop.is_due(t, values)
        if callback or is_last:
            best = tuple(np.flatnonzero(ranks(values) == 1).tolist())
            result = Result(individuals(P), tuple(values), best, t, stop.covers(values))
            if asks_to_stop(callback, result) or is_last:
                return result
        Q = mutation.offspring_of(P)
        values += evaluate(Q)
        survivors = real_step(read_columns(values), N, rule, ties, rng).survivors()
        P, values, t = np.hstack((P, Q))[:, survivors], [values[x] for x in survivors], t + 1
