"""Lines 6 to 12 for a batch of runs with integer objectives, stage by stage."""

from typing import NamedTuple

import numpy as np

from nsga2_fast.arrays import Array, Ints
from nsga2_fast.blocks import Blocks, sort_into_blocks
from nsga2_fast.crowding import Cut, cut_at_distance, integer_distances
from nsga2_fast.groups import Groups, group_by_value
from nsga2_fast.ranking import Ranking, rank_each_run
from nsga2_fast.tie_break import TieBreak, break_ties
from nsga2_reference.vocabulary import Rule, Ties


class Survival(NamedTuple):
    """What each stage gave: the twin of the oracle's `Step`."""

    groups: Groups
    ranking: Ranking
    front: Groups
    blocks: Blocks
    cut: Cut
    tie_break: TieBreak

    def survivors(self) -> Ints:
        """(runs * keep,) rows, ascending."""
        survives = np.zeros(len(self.groups.rows), np.bool_)
        survives[self.front.rows] = self.tie_break.kept
        if np.count_nonzero(self.ranking.ahead):
            survives[self.groups.rows_where(self.ranking.ahead)] = True
        return survives.nonzero()[0]


def survive(
    values: Array, top: int, keep: int, rule: Rule, ties: Ties, rng: np.random.Generator
) -> Survival:
    """`values` is (m, runs, individuals), unsigned, and at most `top`."""
    groups = group_by_value(values, top)
    ranking = rank_each_run(groups, keep)
    front = groups.where(ranking.critical)
    blocks = sort_into_blocks(front, ties, rng)
    distances = integer_distances(front, blocks, top)
    cut = cut_at_distance(distances, front.edges.take(front.run_edges), ranking.wanted)
    tie_break = break_ties(front, cut, ranking.wanted, rule, rng)
    return Survival(groups, ranking, front, blocks, cut, tie_break)
