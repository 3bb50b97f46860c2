"""The public `select` and `ranks`, which take any real matrix."""

import numpy as np

from nsga2_fast.arrays import Ints, generator
from nsga2_fast.columns import Columns, read_columns
from nsga2_fast.ranking import rank_each_run
from nsga2_fast.step import groups_of, real_step
from nsga2_reference.matrix import Matrix
from nsga2_reference.vocabulary import Rule, Ties, check_options, checked_keep, checked_seed


def select(
    values: Matrix,
    keep: int,
    *,
    rule: Rule = "balanced",
    ties: Ties = "random",
    seed: int | None = None,
) -> Ints:
    """The sorted rows of the `keep` survivors, with the same law as the oracle's `select`.

    Objectives are maximised, copies of a value are separate individuals, and nothing is rounded.

    >>> select([(0, 3), (1, 2), (1, 2), (2, 1), (3, 0), (0, 0)], 3)
    array([0, 3, 4])
    """
    check_options(rule, ties)
    rng = generator(checked_seed(seed))
    columns = read_columns(values)
    keep = checked_keep(keep, columns.levels.shape[1])
    return real_step(columns, keep, rule, ties, rng).survivors()


def ranks(values: Matrix) -> Ints:
    """Each row's non-dominated rank, from 1. Objectives are maximised, and copies share a rank.

    >>> ranks([(1, 3), (2, 3), (1, 3), (3, 0)])
    array([2, 1, 2, 1])
    """
    return ranks_of(read_columns(values))


def ranks_of(columns: Columns) -> Ints:
    groups = groups_of(columns)
    by_row = np.empty(len(groups.rows), np.intp)
    by_row[groups.rows] = rank_each_run(groups, len(by_row)).ranks.repeat(groups.sizes)
    return by_row
