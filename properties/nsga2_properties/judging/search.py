"""Cheap guesses at a solution. They may fail, so finding nothing shows nothing."""

from collections import Counter
from collections.abc import Iterator
from heapq import nsmallest
from random import Random

from nsga2_properties.judging.bounds import dropped_at_least, kept_at_most
from nsga2_properties.judging.puzzle import Ends, Puzzle, Stretch
from nsga2_properties.judging.verdict import Deadline

SWEEPS = 150


def by_row(puzzle: Puzzle) -> Ends:
    """A stable sort, which is what most implementations use."""
    return [(stretch.rows[0], stretch.rows[-1]) for stretch in puzzle.stretches]


def kept_can_take_all_gaps(puzzle: Puzzle) -> bool:
    """Whether a threshold of 0 is possible."""
    return not puzzle.tolerance and all(
        len(puzzle.kept.intersection(stretch.rows)) >= min(2, len(stretch.rows))
        for stretch in puzzle.stretches
    )


def possible_quotas(puzzle: Puzzle) -> range:
    """At a threshold of 0: the fewest tied copies kept by a value that loses one, largest first."""
    fewest = min(len(group.kept) for group in puzzle.groups if group.dropped)
    return range(fewest, max(fewest - 2 * puzzle.m, 0) - 1, -1)


def guesses(puzzle: Puzzle, deadline: Deadline) -> Iterator[Ends]:
    random = Random(0)
    if kept_can_take_all_gaps(puzzle):
        for quota in [*possible_quotas(puzzle)] * 3:
            deadline.seconds_left()
            yield _spread_over_kept(puzzle, quota, random)
    if kept_at_most(puzzle).distance > 0:
        yield from _descend(puzzle, random, deadline)


def _spread_over_kept(puzzle: Puzzle, quota: int, random: Random) -> Ends:
    """For a threshold of 0. The more rows get a gap, the fewer places the quota has to share.

    But each value must leave `quota` kept copies without one, and should stay in the class.
    """
    spare = {
        x for group in puzzle.groups for x in group.kept[quota if group.dropped else quota > 0 :]
    }
    harmless = {group.kept[0] for group in puzzle.groups if not group.dropped}
    has_gap: set[int] = set()

    def reluctance(x: int) -> float:
        return (
            1 if x in has_gap else 0 if x in spare else 2 if x in harmless else 3
        ) + random.random()

    candidates = [[x for x in stretch.rows if x in puzzle.kept] for stretch in puzzle.stretches]
    ends = by_row(puzzle)
    for b in sorted(range(len(ends)), key=lambda b: len(spare.intersection(candidates[b]))):
        takers = nsmallest(2, candidates[b], key=reluctance)
        has_gap.update(takers)
        ends[b] = takers[0], takers[-1]
    return ends


class _Descent:
    """Moves gaps towards kept rows below the threshold, and away from dropped rows above it.

    A row that stays on the wrong side weighs more each sweep, which leads out of dead ends.
    """

    def __init__(self, puzzle: Puzzle, random: Random) -> None:
        self.puzzle, self.random, self.ends = puzzle, random, by_row(puzzle)
        self.stretches_of = {x: g.stretches for g in puzzle.groups for x in g.kept + g.dropped}
        self.weight = dict.fromkeys(self.stretches_of, 1)
        self.total: Counter[int] = Counter()
        for stretch, ends in zip(puzzle.stretches, self.ends, strict=True):
            self._give(stretch, ends, 1)
        self.lowest = max(dropped_at_least(puzzle).distance, 1)
        self.highest = puzzle.reach(kept_at_most(puzzle).distance)
        self.threshold = self.lowest

    def _give(self, stretch: Stretch, ends: tuple[int, int], sign: int) -> None:
        self.total[ends[0]] += sign * stretch.below
        self.total[ends[1]] += sign * stretch.above

    def settle_threshold(self) -> None:
        """Where the weight of kept rows below it equals that of dropped rows above it."""
        above = sum(weight for x, weight in self.weight.items() if x not in self.puzzle.kept)
        for x in sorted(self.weight, key=self.total.__getitem__):
            above -= self.weight[x]
            if above < 0:
                self.threshold = max(min(self.total[x], self.highest), self.lowest)
                return

    def miss(self, x: int, extra: int = 0) -> float:
        """0 on the right side of the threshold, and from 1/2 to 3/2 on the wrong side."""
        distance = min(self.total[x] + extra, self.puzzle.infinity)
        if x in self.puzzle.kept:
            by = self.threshold - self.puzzle.reach(distance)
        else:
            by = distance - self.threshold
        return 0.5 + min(by, self.threshold) / self.threshold if by > 0 else 0

    def rearrange(self, b: int) -> None:
        stretch = self.puzzle.stretches[b]
        self._give(stretch, self.ends[b], -1)
        firsts, lasts = (
            nsmallest(2, ((self._cost(x, gap), x) for x in stretch.rows))
            for gap in (stretch.below, stretch.above)
        )
        _, first, last = min((c + d, x, y) for c, x in firsts for d, y in lasts if x != y)
        self.ends[b] = first, last
        self._give(stretch, self.ends[b], 1)

    def _cost(self, x: int, gap: int) -> float:
        noise = (self.random.random() + 0.5 * (x not in self.puzzle.kept)) / 100
        return self.weight[x] * (self.miss(x, gap) - self.miss(x)) + noise


def _descend(puzzle: Puzzle, random: Random, deadline: Deadline) -> Iterator[Ends]:
    descent = _Descent(puzzle, random)
    for _ in range(min(SWEEPS, 2 * len(descent.weight))):
        deadline.seconds_left()
        descent.settle_threshold()
        wrong = [x for x in descent.weight if descent.miss(x)]
        for x in wrong:
            descent.weight[x] += 1
        if not wrong:
            yield descent.ends
            # The distances are in order and the quota is not: try the tied rows another way.
            wrong = [
                x for x, d in descent.total.items() if min(d, puzzle.infinity) == descent.threshold
            ]
        for b in sorted({b for x in wrong for b in descent.stretches_of[x]}):
            if len(puzzle.stretches[b].rows) > 1:
                descent.rearrange(b)
