"""The one-sided Mann–Whitney test, by a method that suits the sizes of the samples."""

import math
from collections import Counter
from functools import lru_cache

SMALL = 20  # below this many runs, the normal approximation is not trusted
MAX_EXACT = 200  # runs in all, for scipy's exact distribution
MAX_SPLITS, MIN_SPLITS = 19_999, 999
RANKS_TO_SHUFFLE = 10**7  # at most about this many, so a huge sample gets fewer splits


@lru_cache(maxsize=256)  # a report asks several times
def p_of_being_less(first: tuple[float, ...], second: tuple[float, ...]) -> float | None:
    """None if all the runs tie. An unfinished run is infinite, and so ties for the last rank.

    >>> p_of_being_less((1, 2, 3), (math.inf, math.inf, math.inf))
    0.05
    """
    from scipy.stats import mannwhitneyu

    copies = Counter(first + second)
    if len(copies) == 1:
        return None
    # However many runs there are, those that share one value tell little.
    outside_largest_tie = copies.total() - max(copies.values())
    if min(len(first), len(second), outside_largest_tie) >= SMALL:
        return float(mannwhitneyu(first, second, alternative="less", method="asymptotic").pvalue)
    if len(copies) == copies.total() <= MAX_EXACT:  # this method does not allow for ties
        return float(mannwhitneyu(first, second, alternative="less", method="exact").pvalue)
    return _p_by_permutation(first, second)


def _p_by_permutation(first: tuple[float, ...], second: tuple[float, ...]) -> float:
    """Exact where every split of the runs into two samples can be tried."""
    import numpy as np
    from scipy.stats import permutation_test, rankdata

    ranks = rankdata(sorted(first) + sorted(second))
    # scipy wants two runs on each side. A single run is as likely to be any of them.
    if len(first) == 1:
        return float(np.mean(ranks <= ranks[0]))
    if len(second) == 1:
        return float(np.mean(ranks >= ranks[-1]))
    splits = min(MAX_SPLITS, max(MIN_SPLITS, RANKS_TO_SHUFFLE // len(ranks)))
    result = permutation_test(
        (ranks[: len(first)], ranks[len(first) :]), lambda own, _, axis: own.sum(axis=axis),
        vectorized=True, n_resamples=splits, batch=math.ceil(10**6 / len(ranks)),
        alternative="less", random_state=np.random.RandomState(0),
    )  # fmt: skip
    return float(result.pvalue)
