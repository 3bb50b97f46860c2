"""Implementations that differ from ours, and are all the paper's algorithm."""

from itertools import chain, zip_longest

import numpy as np

from tests.zoo.base import Balanced, Classic, Single, variant


def normalised_first(self, F):
    spread = np.ptp(F, axis=0)
    unit = (F - F.min(axis=0)) / np.where(spread > 0, spread, 1)
    return Classic.distances(self, unit)


def carrying_the_order_over(self, F):
    """Each sort starts from the one before, as when a list is sorted in place."""
    order, total = np.arange(len(F)), np.zeros(len(F))
    for j in reversed(range(F.shape[1])):
        total[order] += self.share(F[order, j], j)
        order = order[self.order(F[order, j])]
    return total


def round_robin(self, F, tied, s):
    groups = {}
    for x in tied:
        groups.setdefault(tuple(F[x]), []).append(x)
    return [x for x in chain(*zip_longest(*groups.values())) if x is not None][:s]


def with_intermediates(self, values, keep, seed):
    survivors = Classic.__call__(self, values, keep, seed)
    ranks, distances = self.ranks(self.F), np.zeros(len(values))
    for rank in set(ranks):
        distances[ranks == rank] = np.minimum(self.distances(self.F[ranks == rank]), 1e14)
    return {"survivors": set(survivors), "ranks": ranks + 1, "distances": distances}


CORRECT = {
    "random_sort_ties": variant(Balanced, order=lambda s, f: np.lexsort((s.rng.random(len(f)), f))),
    "divides_each_range_by_m": variant(Balanced, spread=lambda s, f, j: np.ptp(f) * s.F.shape[1]),
    "normalises_first": variant(Balanced, distances=normalised_first),
    "as_even_as_possible": variant(Balanced, tie_break=round_robin),
    "skips_constant_objectives": variant(
        Balanced, share=lambda s, f, j: Classic.share(s, f, j) if np.ptp(f) else np.zeros(len(f))
    ),
    "sorts_in_place": variant(Classic, distances=carrying_the_order_over),
    "final_ties_by_position": variant(Classic, tie_break=lambda _, F, tied, s: tied[-s:]),
    "reversed_ties_and_intermediates": variant(
        Classic, order=lambda _, f: np.argsort(-f, kind="stable")[::-1], __call__=with_intermediates
    ),
}

CORRECT_IN_FLOAT32 = {
    "plain": Single(),
    "normalises_first": variant(
        Single, distances=lambda s, F: normalised_first(s, F).astype(np.float32)
    ),
}
