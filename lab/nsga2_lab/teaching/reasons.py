"""A step's record in words: why a row stays or goes, and each lemma's bound and count."""

from collections.abc import Iterator
from typing import NamedTuple

from nsga2_properties import CLAIMS
from nsga2_properties.claims.quantities import (
    copies,
    fair_share,
    gap_bound,
    kept,
    objectives,
    positive,
)
from nsga2_reference import Step
from nsga2_reference.selection import union
from nsga2_reference.vocabulary import Rule


def fates(step: Step) -> list[str]:
    """For each row, whether it stays or goes, and what decided that."""
    rank, index, tie_break = step.critical_rank, step.critical_class_index, step.tie_break
    reasons = {
        "stays: rank": union(step.fronts[: rank - 1]),
        "goes: rank": union(step.fronts[rank:]),
        "stays: distance": union(step.classes[: index - 1]),
        "goes: distance": union(step.classes[index:]),
        "goes: lot": step.critical_class,
        "stays: quota": tie_break.by_quota,
        "stays: lot": tie_break.by_lot,
    }
    if step.s == len(step.critical_class):
        reasons["stays: room"] = step.critical_class
    fate = {x: reason for reason, rows in reasons.items() for x in rows}  # the last one counts
    return [fate[x] for x in range(len(step.values))]


class BoundAndCount(NamedTuple):
    lemma: str
    counted: str
    bound: str
    actual: dict[Rule, int]


def bounds_and_counts(steps: dict[Rule, Step]) -> Iterator[BoundAndCount]:
    step = steps["balanced"]
    front, first = copies(step, step.critical_front), copies(step, step.fronts[0])
    yield BoundAndCount(
        "Lemma 1", "most positive distances of one value", f"≤ 2m = {2 * objectives(step)}",
        {rule: max(positive(own).values()) for rule, own in steps.items()},
    )  # fmt: skip
    yield BoundAndCount(
        "", "positive distances in all", f"≤ U = {gap_bound(front)}",
        {rule: positive(own).total() for rule, own in steps.items()},
    )  # fmt: skip
    if step.wanted < len(step.critical_front):
        fewest = {}
        for rule, own in steps.items():
            survivors = kept(own)
            fewest[rule] = min(survivors[A] for A in front if survivors[A] < front[A])
        yield BoundAndCount(
            "Lemma 2", "fewest kept of a value that is cut", f"≥ {fair_share(step)}", fewest
        )
    room = len(first) + gap_bound(first)
    yield BoundAndCount(
        "Lemma 4", "values of the first front that stay",
        f"= {len(first)}" if CLAIMS["lemma-4"].applies(step) else f"none: N < {room}",
        {rule: len(first.keys() & kept(own).keys()) for rule, own in steps.items()},
    )  # fmt: skip
