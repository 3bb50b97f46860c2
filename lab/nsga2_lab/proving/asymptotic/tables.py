"""What `nsga2 prove --details` prints of the measurements: a table of ratios for each quantity."""

from collections.abc import Sequence
from itertools import groupby

from rich.console import Group, RenderableType
from rich.text import Text

from nsga2_lab.common.terminal import new_table
from nsga2_lab.proving.asymptotic.criteria import Point
from nsga2_lab.proving.asymptotic.illustrating import Illustration, Measurement
from nsga2_properties.evidence.gathering import Evidence


def ratio_tables(name: str, evidence: Sequence[Evidence]) -> list[RenderableType]:
    by_quantity: dict[str, list[Measurement]] = {}
    for item in evidence:
        if isinstance(item, Illustration):
            for found in item.measurements:
                by_quantity.setdefault(found.quantity, []).append(found)
    return [_table(name, measurements) for measurements in by_quantity.values()]


def _table(name: str, measurements: Sequence[Measurement]) -> RenderableType:
    first = measurements[0]
    table = new_table("rule", ">n", *(f">N = {multiple:,}M" for multiple in first.multiples))
    for found in measurements:
        for n, points in groupby(found.points, lambda point: point.n):
            table.add_row(found.rule, str(n), *map(_cell, points))
    title = Text(f"{name}: mean {first.quantity},", "bold")
    return Group(title, f"divided by {first.formula} (the front has M values)", table)


def _cell(point: Point) -> str:
    ratio = point.mean / (point.expression or point.bound or 1)
    return f"≥ {ratio:.2f}" if point.unfinished else f"{ratio:.2f}"
