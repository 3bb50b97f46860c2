"""Lines 8 and 9 for one run with any real objectives: doubles filter, exact numbers settle."""

from collections.abc import Iterator
from itertools import pairwise
from math import prod
from typing import NamedTuple

import numpy as np

from nsga2_fast.arrays import Array, Ints, Mask
from nsga2_fast.crowding import Cut
from nsga2_fast.stretches import Stretches


class SortedObjective(NamedTuple):
    """The stretches of one objective."""

    numbers: Array  # (K,) ascending
    first: Ints
    last: Ints


def sorted_objectives(stretches: Stretches, numbers: list[Array]) -> Iterator[SortedObjective]:
    for own, (start, stop) in zip(numbers, pairwise(stretches.list_edges), strict=True):
        part = slice(start, stop)
        yield SortedObjective(
            own[stretches.level[part]], stretches.first[part], stretches.last[part]
        )


def rounded_distances(objectives: list[SortedObjective], members: int) -> Array:
    """(members,) doubles. Infinity is exact, and the rest is within `rounding_error`."""
    distances = np.zeros(members)
    for numbers, first, last in objectives:
        with np.errstate(under="ignore"):
            if numbers.dtype != object and max(-numbers[0], numbers[-1]) > 1e307:
                numbers = numbers / 2  # or the range could overflow
            gaps = ((numbers[1:] - numbers[:-1]) / (numbers[-1] - numbers[0])).astype(np.float64)
        distances[first[1:]] += gaps
        distances[last[:-1]] += gaps
        distances[[first[0], last[-1]]] = np.inf
    return distances


def rounding_error(distance: float, m: int) -> float:
    """A bound on how far a rounded distance of about this size is from the exact one.

    A gap takes three roundings, and up to 2m gaps are added, none negative: so 2m + 3 units of
    2^-53, which we double. The constant covers whatever underflow loses.
    """
    return distance * (2 * m + 3) * 2.0**-52 + 1e-300


def exact_distances(objectives: list[SortedObjective], needed: Mask) -> Array:
    """The finite distances of the needed members, all times one positive number. No rounding."""
    varying = [o._replace(numbers=_exactly(o.numbers)) for o in objectives if len(o.numbers) > 1]
    ranges = [numbers[-1] - numbers[0] for numbers, _, _ in varying]
    scaled = np.zeros(len(needed), object)
    for j, (numbers, first, last) in enumerate(varying):
        weight = prod(ranges[:j] + ranges[j + 1 :])
        for owner in (first[1:], last[:-1]):
            gap = needed[owner].nonzero()[0]
            scaled[owner[gap]] += (numbers[gap + 1] - numbers[gap]) * weight
    return scaled[needed]


def _exactly(numbers: Array) -> Array:
    """Python numbers. Doubles become integers, all multiplied by one power of two."""
    if numbers.dtype == object:
        return numbers
    mantissas, exponents = np.frexp(numbers)
    whole = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    shifted: Array = whole << (exponents - exponents.min()).astype(object)
    return shifted


def cut_at_real_distance(objectives: list[SortedObjective], members: int, wanted: int) -> Cut:
    distances = rounded_distances(objectives, members)
    critical = float(np.sort(distances)[members - wanted])
    # The critical distance is itself rounded, and so is each one that we compare with it.
    margin = 0 if critical == np.inf else 3 * rounding_error(critical, len(objectives))
    ahead = distances > critical + margin
    tied = ~ahead & (distances >= critical - margin)
    if margin and np.count_nonzero(tied) > 1:
        close = tied.nonzero()[0]
        exact = exact_distances(objectives, tied)
        exact_critical = sorted(exact, reverse=True)[wanted - np.count_nonzero(ahead) - 1]
        ahead[close], tied[close] = exact > exact_critical, exact == exact_critical
    return Cut(ahead, tied)
