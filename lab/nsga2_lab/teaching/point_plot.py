"""The points of a selection step, plotted in characters. It reads the same without colour."""

from collections import Counter
from collections.abc import Callable

from rich.console import Group
from rich.text import Text

from nsga2_lab.common.terminal import printable
from nsga2_lab.teaching.walkthrough import Walkthrough

HEIGHT, MAX_WIDTH = 9, 49
MAX_TICKS = 6  # with more different numbers than this, only an axis's ends are labelled
MAX_LABEL = 12
COUNT_ROOM = 8  # to the right of the last point, for its number of rows
# In the order of who shows when several fall on one spot.
MARKS = {
    "o": "the front in which the places run out",
    "#": "a better front",
    "x": "a worse front",
}


def tick_line(labels: dict[int, str], width: int) -> str:
    """Each label centred on its column. One that would touch an earlier one is left out.

    >>> tick_line({0: "10", 8: "300", 4: "20", 6: "25"}, 10)
    '10 20  300'
    """
    line = [" "] * width
    for column, label in labels.items():
        start = max(min(column - len(label) // 2, width - len(label)), 0)
        if set(line[max(start - 1, 0) : start + len(label) + 1]) == {" "}:
            line[start : start + len(label)] = label
    return "".join(line).rstrip()


class _Axis:
    """One objective along `length` cells, growing as the file's own numbers do."""

    def __init__(self, walk: Walkthrough, j: int, length: int, short: Callable[[str], str]) -> None:
        objective = walk.data.objectives[j]
        sign, better = (-1, "smaller") if objective.minimized else (1, "larger")
        self.name = f"{printable(objective.name)} ({better} is better)"
        numbers = [sign * value[j] for value in walk.data.values]
        low, high = min(numbers), max(numbers)
        span = max(high - low, 1)
        # Rounded in integers, since the numbers may be beyond any double.
        self.places = [(2 * (x - low) * (length - 1) + span) // (2 * span) for x in numbers]
        row_of = {number: x for x, number in enumerate(numbers)}
        ticks = [low, high, *(row_of if len(row_of) <= MAX_TICKS else ())]
        self.labels: dict[int, str] = {}
        for x in map(row_of.__getitem__, ticks):
            label = printable(short(walk.data.written(x)[j]))
            if len(label) > MAX_LABEL:
                label = label[: MAX_LABEL - 1] + "…"
            self.labels.setdefault(self.places[x], label)


def _mark(rank: int, critical_rank: int) -> str:
    if rank == critical_rank:
        return "o"
    return "#" if rank < critical_rank else "x"


def point_plot(walk: Walkthrough, columns: int, short: Callable[[str], str]) -> Group:
    """The first two objectives, within `columns`. `short` abbreviates a number of the file."""
    step, m = walk.steps["balanced"], len(walk.data.objectives)
    up = _Axis(walk, 1, HEIGHT, short) if m > 1 else None
    heights = up.places if up else [0] * len(step.values)
    labels = up.labels if up else {}
    gutter = max(map(len, labels.values()), default=0)
    width = max(min(columns - gutter - 3 - COUNT_ROOM, MAX_WIDTH), 2)
    across = _Axis(walk, 0, width, short)

    spots = list(zip(heights, across.places, strict=True))
    marks = [_mark(rank, step.critical_rank) for rank in step.ranks]
    canvas = [[" "] * (width + COUNT_ROOM) for _ in range(max(heights) + 1)]
    for mark in reversed(MARKS):
        for (y, x), own in zip(spots, marks, strict=True):
            if own == mark:
                canvas[y][x] = mark
    legend = [f"{mark}  {meaning}" for mark, meaning in MARKS.items() if mark in marks]
    legend += _write_counts(canvas, Counter(spots))
    if m > 2:
        legend.append(f"Only the first two of the {m} objectives are drawn.")

    lines = [up.name] if up else []
    for y in reversed(range(len(canvas))):
        lines.append(f"{labels.get(y, ''):>{gutter}} | {''.join(canvas[y])}".rstrip())
    indent = " " * (gutter + 1)
    lines.append(f"{indent}+{'─' * (width + 2)}")
    lines.append(f"{indent}  {tick_line(across.labels, width + 1)}")
    lines.append(f"{indent}  {across.name}")
    return Group(*map(Text, [*lines, *legend]))


def _write_counts(canvas: list[list[str]], rows_at: Counter[tuple[int, int]]) -> list[str]:
    """Writes all the counts or none, so that a bare mark never misleads. Returns the legend."""
    counts = {spot: f"({count})" for spot, count in rows_at.items() if count > 1}
    if not counts:
        return []
    for (y, x), text in counts.items():
        if set(canvas[y][x + 1 : x + 1 + len(text)]) != {" "}:
            return ["A mark may stand for several rows."]
    for (y, x), text in counts.items():
        canvas[y][x + 1 : x + 1 + len(text)] = text
    return ["A number in brackets counts the rows on that spot."]
