"""Bounds that hold under every tie order. They settle most illegal steps, in words."""

from collections.abc import Iterator
from typing import NamedTuple

from nsga2_properties.judging.puzzle import Group, Puzzle, Stretch
from nsga2_properties.judging.verdict import Objection, number_text, rows_text
from nsga2_reference.vocabulary import Rows


class Bound(NamedTuple):
    distance: int
    rows: Rows  # it holds for at least one of these


def least_share(stretch: Stretch) -> int:
    size = len(stretch.rows)
    return (
        stretch.below + stretch.above
        if size == 1
        else min(stretch.below, stretch.above) * (size == 2)
    )


def greatest_share(stretch: Stretch) -> int:
    return (
        stretch.below + stretch.above
        if len(stretch.rows) == 1
        else max(stretch.below, stretch.above)
    )


def dropped_at_least(puzzle: Puzzle) -> Bound:
    return max(_lower_bounds(puzzle), key=lambda bound: (bound.distance, -len(bound.rows)))


def kept_at_most(puzzle: Puzzle) -> Bound:
    return min(_upper_bounds(puzzle), key=lambda bound: (bound.distance, len(bound.rows)))


def _lower_bounds(puzzle: Puzzle) -> Iterator[Bound]:
    for group in puzzle.groups:
        if group.dropped:
            least = sum(least_share(puzzle.stretches[b]) for b in group.stretches)
            yield Bound(min(least, puzzle.infinity), group.dropped[:1])
    for stretch in puzzle.stretches:
        dropped = tuple(x for x in stretch.rows if x not in puzzle.kept)
        takers = len(stretch.rows) - len(dropped)
        if dropped and takers < 2:  # too few kept rows to take both ends
            yield Bound((min if takers else max)(stretch.below, stretch.above), dropped)


def _upper_bounds(puzzle: Puzzle) -> Iterator[Bound]:
    for group in puzzle.groups:
        if not group.kept:
            continue
        stretches = [puzzle.stretches[b] for b in group.stretches]
        yield Bound(min(sum(map(greatest_share, stretches)), puzzle.infinity), group.kept[:1])
        gaps = [gap for stretch in stretches for gap in (stretch.below, stretch.above)]
        finite = [gap for gap in gaps if gap < puzzle.infinity]
        sharers = len(group.kept) - (len(gaps) - len(finite))
        if sharers > 0:
            yield Bound(sum(finite) // sharers if sharers <= len(finite) else 0, group.kept)
    kept = tuple(sorted(puzzle.kept))
    if len(kept) > most_positive(puzzle):
        yield Bound(0, kept)
    if len(kept) > 2 * puzzle.m:  # at most 2m distances are infinite, and a finite one is at most m
        yield Bound(puzzle.m * puzzle.scale, kept)


def most_positive(puzzle: Puzzle) -> int:
    """The most kept rows that can have a positive distance."""
    ends = sum(min(2, len(puzzle.kept.intersection(stretch.rows))) for stretch in puzzle.stretches)
    return min(ends, sum(min(len(group.kept), 2 * puzzle.m) for group in puzzle.groups))


def bound_objection(puzzle: Puzzle) -> Objection | None:
    low, high = dropped_at_least(puzzle), kept_at_most(puzzle)
    if low.distance > puzzle.reach(high.distance):
        return Objection(
            "distance",
            f"{_one_of(low.rows)} is dropped although its distance is at least "
            f"{number_text(puzzle.as_distance(low.distance))} under every order; "
            f"{_one_of(high.rows)} is kept with at most "
            f"{number_text(puzzle.as_distance(high.distance))}",
        )
    return _quota_objection(puzzle) if puzzle.with_quota else None


def _one_of(rows: Rows) -> str:
    return "one of " * (len(rows) > 1) + rows_text(rows)


def _quota_objection(puzzle: Puzzle) -> Objection | None:
    """Lemma 2, with this front's own numbers."""
    positive, values = most_positive(puzzle), len(puzzle.groups)
    s = len(puzzle.kept) - positive
    for group in puzzle.groups:
        ahead = _surely_positive(puzzle, group)
        if s > 0 and group.dropped and len(group.kept) < ahead + s // values:
            also = f", on top of its {ahead} of positive distance" * (ahead > 0)
            return Objection(
                "quota",
                f"the value of row {group.dropped[0]} keeps {len(group.kept)} of its "
                f"{len(group.kept) + len(group.dropped)} copies, but at most {positive} of the "
                f"{len(puzzle.kept)} kept in its front have a positive distance, so at least {s} "
                f"places go to at most {values} values: it is owed {s // values}{also}",
            )
    return None


def _surely_positive(puzzle: Puzzle, group: Group) -> int:
    size = len(group.kept) + len(group.dropped)
    return min(2, size) * any(len(puzzle.stretches[b].rows) == size for b in group.stretches)
