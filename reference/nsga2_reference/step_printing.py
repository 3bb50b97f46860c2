"""How a `Step` prints. No selection calls this, and `PrintedStep` may have no other members."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from math import inf
from typing import Protocol

from nsga2_reference.display import MAX_ROWS, Display, counted, left_out, number_text, short_value
from nsga2_reference.own_rule import AnyRule, rule_name
from nsga2_reference.vocabulary import Rows, Ties, Value


class _Step(Protocol):
    """What we read of a `Step`, whose module imports this one."""

    @property
    def values(self) -> tuple[Value, ...]: ...
    @property
    def rule(self) -> AnyRule: ...
    @property
    def ties(self) -> Ties: ...
    @property
    def fronts(self) -> tuple[Rows, ...]: ...
    @property
    def critical_rank(self) -> int: ...
    @property
    def critical_front(self) -> Rows: ...
    @property
    def wanted(self) -> int: ...
    @property
    def distances(self) -> Mapping[int, Fraction | float]: ...
    @property
    def critical_class(self) -> Rows: ...
    @property
    def s(self) -> int: ...
    @property
    def survivors(self) -> Rows: ...


class PrintedStep:
    def __repr__(self: _Step) -> str:
        return _display(self).text()

    def _repr_html_(self: _Step) -> str:
        return _display(self).html()


def _display(step: _Step) -> Display:
    title = (
        f"Step: {len(step.survivors):,} of {counted(len(step.values), 'row')} kept "
        f"(rule {rule_name(step.rule)}, {step.ties} ties)"
    )
    distance = step.distances[step.critical_class[0]]
    distance_text = "infinity" if distance == inf else number_text(distance)
    tie = (
        f"Critical class: {counted(len(step.critical_class), 'row')} tied at distance "
        f"{distance_text}, for {counted(step.s, 'place')}."
    )
    return by_value(step, title, {"tied": step.critical_class, "kept": step.survivors}, tie)


def by_value(step: _Step, title: str, columns: Mapping[str, Rows], note: str) -> Display:
    """A line for each value, best rank first. Each of `columns` counts its copies in some rows."""
    ranks = {step.values[x]: j for j, front in enumerate(step.fronts, start=1) for x in front}
    counts = [Counter(step.values)]
    counts += [Counter(step.values[x] for x in rows) for rows in columns.values()]
    table = [
        [short_value(value), ranks[value], *(count[value] for count in counts)]
        for value in list(ranks)[:MAX_ROWS]
    ]
    survivors = ", ".join(map(str, step.survivors[:MAX_ROWS])) or "none"
    if len(step.survivors) > MAX_ROWS:
        survivors += f" and {len(step.survivors) - MAX_ROWS:,} more"
    notes = [
        *left_out(len(ranks), "value"),
        f"Critical front: rank {step.critical_rank} of {len(step.fronts)}, with "
        f"{counted(len(step.critical_front), 'row')} for {counted(step.wanted, 'place')}.",
        note,
        f"Surviving rows: {survivors}.",
    ]
    return Display(title, ["value", "rank", "copies", *columns], table, notes)
