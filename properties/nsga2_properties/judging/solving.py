"""Solving a puzzle by the cheapest means that will do, and saying why one has no solution."""

from contextlib import suppress
from dataclasses import replace

from nsga2_properties.judging.bounds import bound_objection
from nsga2_properties.judging.puzzle import Ends, Group, Puzzle
from nsga2_properties.judging.search import by_row, guesses
from nsga2_properties.judging.two_objectives import solve_two_objectives
from nsga2_properties.judging.verdict import (
    Deadline,
    Objection,
    OutOfTimeError,
    rows_text,
)

SECONDS_TO_NARROW = 2.0


def solve(puzzle: Puzzle, deadline: Deadline) -> Ends | None:
    """None only if there is no solution. Raises `OutOfTimeError`."""
    if puzzle.is_solved_by(ends := by_row(puzzle)):
        return ends
    if bound_objection(puzzle):
        return None
    if puzzle.m > 2:
        for ends in guesses(puzzle, deadline):
            if puzzle.is_solved_by(ends):
                return ends
    return _solve_exactly(puzzle, deadline)


def _solve_exactly(puzzle: Puzzle, deadline: Deadline) -> Ends | None:
    if puzzle.m <= 2:
        return solve_two_objectives(puzzle, deadline)
    from nsga2_properties.judging.encoding import solve_with_z3

    return solve_with_z3(puzzle, deadline)


def objection_to(puzzle: Puzzle, deadline: Deadline) -> Objection:
    """For a puzzle that has no solution."""
    if objection := bound_objection(puzzle):
        return objection
    if not puzzle.with_quota:
        return _distance_objection(puzzle)
    classic = replace(puzzle, with_quota=False)
    try:
        ends = solve(classic, deadline)
    except OutOfTimeError:
        return Objection(
            "quota", "no order of the sort ties meets both the distances and the quota"
        )
    return _quota_objection(puzzle, ends) if ends else _distance_objection(classic)


def _distance_objection(puzzle: Puzzle) -> Objection:
    groups = _conflicting_groups(puzzle)
    dropped = [x for group in groups for x in group.dropped]
    kept = [x for group in groups for x in group.kept]
    return Objection(
        "distance",
        f"however the gaps are handed out, the largest distance among dropped {rows_text(dropped)} "
        f"is above the smallest among kept {rows_text(kept)}",
    )


def _conflicting_groups(puzzle: Puzzle) -> list[Group]:
    """A few values that have no solution even if all the others may have any distance."""
    groups, deadline = puzzle.groups, Deadline(SECONDS_TO_NARROW)
    chunk = len(groups)
    with suppress(OutOfTimeError):
        while chunk > 1:
            chunk, start = (chunk + 1) // 2, 0
            while start < len(groups):
                rest = groups[:start] + groups[start + chunk :]
                if rest and _solve_exactly(replace(puzzle, groups=rest), deadline) is None:
                    groups = rest
                else:
                    start += chunk
    return groups


def _quota_objection(puzzle: Puzzle, ends: Ends) -> Objection:
    distance = puzzle.distances(ends)
    threshold = max(distance[x] for group in puzzle.groups for x in group.dropped)
    tied = [
        (
            sum(distance[x] == threshold for x in g.kept),
            sum(distance[x] == threshold for x in g.dropped),
            g,
        )
        for g in puzzle.groups
    ]
    s, a = sum(stay for stay, _, _ in tied), sum(stay + go > 0 for stay, go, _ in tied)
    stay, go, group = min((entry for entry in tied if entry[1]), key=lambda entry: entry[0])
    return Objection(
        "quota",
        "every order that explains the distances leaves a value below its quota; in one of them "
        f"{a} values tie for {s} places, so each is owed {s // a}, and the value of row "
        f"{group.dropped[0]} keeps {stay} of its {stay + go} tied copies",
    )
