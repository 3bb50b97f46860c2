"""Lines 6 and 7: non-dominated ranks of the distinct values, as far as the critical rank."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nsga2_fast.arrays import Array, Ints, Mask
from nsga2_fast.groups import Groups

UNRANKED = np.iinfo(np.int32).max
MOOCORE_MAX_OBJECTIVES = 255


class Ranking(NamedTuple):
    ranks: Array  # (G,) from 1; a rank beyond the critical one may be left UNRANKED
    ahead: Mask  # (G,) of better rank than the critical one
    critical: Mask  # (G,)
    wanted: Ints  # (runs,) how many survive from the critical front


def rank_each_run(groups: Groups, keep: int) -> Ranking:
    ranks = np.empty(len(groups.run), np.int32)
    critical_rank, wanted = np.empty((2, groups.runs), np.intp)
    for run, (start, stop) in enumerate(pairwise(groups.run_edges)):
        sizes = groups.sizes[start:stop]
        ranks[start:stop] = own = _ranks_of_distinct(groups.levels[:, start:stop], sizes, keep)
        totals = np.bincount(np.minimum(own, len(own) + 1), sizes).cumsum()
        critical_rank[run] = totals.searchsorted(keep)
        wanted[run] = keep - totals[critical_rank[run] - 1]
    cut = critical_rank.take(groups.run)
    return Ranking(ranks, ranks < cut, ranks == cut, wanted)


def _ranks_of_distinct(levels: Ints, sizes: Ints, keep: int) -> Array:
    """(m, G) distinct values in lexicographic order -> (G,) ranks."""
    m, distinct = levels.shape
    if m == 1:
        return np.arange(distinct, 0, -1)
    sums = levels.sum(axis=0)
    if sums.min() == sums.max():  # whatever dominates has a larger sum
        return np.ones(distinct, np.intp)

    import moocore  # late: it takes longer to import than most selections take

    points = np.ascontiguousarray(-levels.T, dtype=np.float64)  # exact, as levels are below 2^32
    ranks = np.full(distinct, UNRANKED)
    left = np.arange(distinct)
    rank = 1
    # Beyond three objectives fronts are few and dear, so it pays to stop at the critical one.
    worth_peeling = m > 3
    while worth_peeling and keep > 0:
        if m > MOOCORE_MAX_OBJECTIVES:
            in_front = _non_dominated(levels[:, left])
        else:
            in_front = moocore.is_nondominated(points[left])
            worth_peeling = bool(200 * np.count_nonzero(in_front) > len(left))
        ranks[left[in_front]] = rank
        keep -= int(sizes[left[in_front]].sum())
        left, rank = left[~in_front], rank + 1
    if keep > 0:
        ranks[left] = rank + moocore.pareto_rank(points[left])
    return ranks


def _non_dominated(levels: Ints) -> Mask:
    """Among distinct values in lexicographic order, only a later one can dominate."""
    dominated = [
        (levels[:, i + 1 :] >= levels[:, i : i + 1]).all(axis=0).any()
        for i in range(levels.shape[1])
    ]
    return ~np.array(dominated)
