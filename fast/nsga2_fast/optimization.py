"""Algorithm 1 on a user's function, from start to stop."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from nsga2_fast.arrays import Ints, Words, generator_for
from nsga2_fast.columns import read_columns
from nsga2_fast.genomes import Layout
from nsga2_fast.mutation import Mutation
from nsga2_fast.selection import ranks
from nsga2_fast.step import TieBreaker, real_step
from nsga2_reference.matrix import Matrix, Minimize, exact_matrix
from nsga2_reference.result import Callback, Result, Stop, asks_to_stop, returned_values
from nsga2_reference.vocabulary import (
    Bits,
    Parents,
    Rule,
    Ties,
    check_options,
    checked_population,
    checked_sizes,
)


def optimize(
    f: Callable[[Any], Any],
    n: int,
    N: int,
    *,
    rule: Rule = "balanced",
    ties: Ties = "random",
    parents: Parents = "uniform",
    minimize: Minimize = False,
    seed: int | np.random.Generator | None = None,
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
    n, N = checked_sizes(n, N)
    stop = Stop(N, max_iterations, max_evaluations, front)
    start = None if initial is None else checked_population(initial, n, N)
    rng = generator_for(seed)
    run = FunctionRun(f, n, N, rule, ties, parents, rng, start, vectorized, minimize)
    while True:
        is_last = stop.is_due(run.t, run.values)
        if callback or is_last:
            best = tuple(np.flatnonzero(ranks(run.values, minimize=minimize) == 1).tolist())
            covered = stop.covers(run.values)
            result = Result(run.population(), tuple(run.values), best, run.t, covered)
            if asks_to_stop(callback, result) or is_last:
                return result
        run.advance()


class FunctionRun:
    """One run on a Python function. `values` are those of P_t, as the function gave them."""

    def __init__(
        self,
        f: Callable[[Any], Any],
        n: int,
        N: int,
        rule: Rule | TieBreaker,
        ties: Ties,
        parents: Parents,
        rng: np.random.Generator,
        initial: Sequence[Bits] | None = None,
        vectorized: bool = False,
        minimize: Minimize = False,
    ) -> None:
        self._f, self._N, self._vectorized = f, N, vectorized
        self._rule, self._ties, self._rng, self._minimize = rule, ties, rng, minimize
        self._layout = layout = Layout(1, n)
        self._mutation = Mutation(layout, 1, N, parents, rng)
        self._genomes = layout.random(N, rng) if initial is None else layout.pack(np.array(initial))
        self.values, self.t = self._evaluate(self._genomes), 0

    def population(self) -> tuple[Bits, ...]:
        return self._individuals(self._genomes)

    def advance(self) -> None:
        offspring = self._mutation.offspring_of(self._genomes)
        values = self.values + self._evaluate(offspring)
        survivors = self._survivors(values)
        self._genomes = np.hstack((self._genomes, offspring))[:, survivors]
        self.values = [values[x] for x in survivors]
        self.t += 1

    def _survivors(self, values: list[tuple[Any, ...]]) -> Ints:
        columns, rule = read_columns(values, self._minimize), self._rule
        if callable(rule):
            step = real_step(columns, self._N, "classic", self._ties, self._rng)
            return step.survivors_under(rule, [exact_matrix(values, self._minimize)])
        return real_step(columns, self._N, rule, self._ties, self._rng).survivors()

    def _individuals(self, genomes: Words) -> tuple[Bits, ...]:
        return tuple(map(tuple, self._layout.unpack(genomes).tolist()))

    def _evaluate(self, genomes: Words) -> list[tuple[Any, ...]]:
        if self._vectorized:  # int64, because a user's sums and negations would wrap in uint8
            return returned_values(self._f(self._layout.unpack(genomes).astype(np.int64)), self._N)
        # One by one, because f may fill the same list each time.
        return [returned_values([self._f(x)], 1)[0] for x in self._individuals(genomes)]
