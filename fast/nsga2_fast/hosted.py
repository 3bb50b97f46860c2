"""Balanced selection as other libraries want it: with each row's rank and crowding distance."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from nsga2_fast.arrays import Array, Ints, Mask
from nsga2_fast.columns import Columns, read_columns
from nsga2_fast.real_crowding import rounded_distances, sorted_objectives
from nsga2_fast.selection import ranks_of
from nsga2_fast.step import real_step
from nsga2_reference.matrix import Matrix
from nsga2_reference.vocabulary import InputError

# A host's convention on constant objectives: from those that vary on a front, to those whose sort
# gives distances. Leaving a constant one out is the tie order whose ends are ends already.
SortedBy: TypeAlias = Callable[[Mask], Mask]


class Front(NamedTuple):
    rows: Ints
    distances: Array  # divided by m, as in pymoo and DEAP
    survivors: Ints


def select_by_front(
    values: Matrix, keep: int, rng: np.random.Generator, sorted_by: SortedBy
) -> list[Front]:
    """The fronts up to the critical one. Objectives are maximised.

    Rows with an infinite penalty have no distance. They form a last front, and go by lot.
    """
    rows = list(values)
    rounded = np.array(rows, float)
    if not (rounded < np.inf).all():
        raise InputError(
            "an individual has an objective that is NaN or infinitely good; give a failed "
            "evaluation a penalty, which may be infinite"
        )
    is_penalised = np.isinf(rounded).any(axis=1)
    finite, penalised = np.flatnonzero(~is_penalised), np.flatnonzero(is_penalised)
    fronts = []
    if len(finite):
        columns = read_columns([tuple(rows[x]) for x in finite])
        ranks = ranks_of(columns)
        for own in np.split(ranks.argsort(kind="stable"), np.bincount(ranks).cumsum()[1:-1]):
            if keep <= 0:
                break
            distances, chosen = _cut(columns, own, min(keep, len(own)), rng, sorted_by)
            fronts.append(Front(finite[own], distances / len(columns.levels), finite[own[chosen]]))
            keep -= len(own)
    if keep > 0 and len(penalised):
        fronts.append(Front(penalised, np.zeros(len(penalised)), rng.permutation(penalised)[:keep]))
    return fronts


def _cut(
    columns: Columns, rows: Ints, wanted: int, rng: np.random.Generator, sorted_by: SortedBy
) -> tuple[Array, Ints]:
    levels = columns.levels[:, rows]
    counted = np.flatnonzero(sorted_by(np.ptp(levels, axis=1) > 0))
    if not len(counted):
        distances = np.full(len(rows), np.inf if len(rows) <= 2 else 0.0)
        return distances, rng.permutation(len(rows))[:wanted]
    own = Columns(levels[counted], [columns.numbers[j] for j in counted])
    fast_step = real_step(own, wanted, "balanced", "random", rng)
    distances = np.empty(len(rows))
    objectives = list(sorted_objectives(fast_step.stretches, own.numbers))
    distances[fast_step.front.rows] = rounded_distances(objectives, len(rows))
    return distances, fast_step.survivors()
