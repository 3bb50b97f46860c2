"""What a series of measurements must show. Nothing here is fitted to data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import exp, hypot
from typing import Literal, NamedTuple, TypeAlias

from nsga2_lab.proving.bounds import STANDARD_ERRORS

# A big-O expression is a sum of terms with unknown constants, so the ratio to it may drift as
# another term takes over. It may double, while n or N grows by a larger factor than that.
ALLOWED_GROWTH = 2.0
GROWTH_ERRORS = 3.0
BUDGET = 100  # a run is cut off at this multiple of the expression, or else of the explicit bound

Verdict: TypeAlias = Literal["met", "unclear", "rejected"]


@dataclass(frozen=True)
class Point:
    """The iterations that the runs at one n and N took."""

    n: int
    N: int
    runs: int
    unfinished: int  # these count as their budget, which makes the mean a lower bound
    mean: float
    standard_error: float
    expression: float | None  # what stands inside the O(...)
    ratio: float | None  # the mean over the expression
    bound: float | None  # where the proof gives one with all its constants


class Growth(NamedTuple):
    factor: float
    verdict: Verdict


def worst(verdicts: Sequence[Verdict]) -> Verdict:
    if "rejected" in verdicts:
        return "rejected"
    return "unclear" if "unclear" in verdicts else "met"


def against_bound(point: Point) -> Verdict:
    if point.bound is None:
        return "met"
    if point.mean - STANDARD_ERRORS * point.standard_error > point.bound:
        return "rejected"
    return "unclear" if point.mean > point.bound or point.unfinished else "met"


def growths(points: Sequence[Point]) -> Iterator[Growth]:
    """In N, from the least N of each n. In n, from the largest ratio of the least n."""
    rows: dict[int, list[Point]] = {}
    for point in sorted(points, key=lambda point: (point.n, point.N)):
        if point.ratio is not None:
            rows.setdefault(point.n, []).append(point)
    for row in rows.values():
        yield from (_growth(row[0], point) for point in row[1:])
    peaks = [max(row, key=lambda point: point.ratio or 0) for row in rows.values()]
    yield from (_growth(peaks[0], peak) for peak in peaks[1:])


def verdict_on(points: Sequence[Point]) -> Verdict:
    return worst([*map(against_bound, points), *(growth.verdict for growth in growths(points))])


def _growth(base: Point, point: Point) -> Growth:
    if not base.ratio or not point.ratio:
        return Growth(0, "unclear" if point.ratio else "met")  # the runs took no iterations
    factor = point.ratio / base.ratio
    error = hypot(base.standard_error / base.mean, point.standard_error / point.mean)
    if factor > ALLOWED_GROWTH * exp(GROWTH_ERRORS * error) and not base.unfinished:
        return Growth(factor, "rejected")
    if factor > ALLOWED_GROWTH or base.unfinished or point.unfinished:
        return Growth(factor, "unclear")
    return Growth(factor, "met")
