"""A short NSGA-II selection to try the checks on. `careless` has one common fault."""

import random
from collections.abc import Sequence
from math import inf

Values = Sequence[Sequence[float]]


def dominates(u: Sequence[float], v: Sequence[float]) -> bool:
    return u != v and all(a >= b for a, b in zip(u, v, strict=True))


def crowding(values: Values, front: list[int], normalise: bool) -> dict[int, float]:
    distance = dict.fromkeys(front, 0.0)
    for f in zip(*values, strict=True):
        order = sorted(front, key=f.__getitem__)
        spread = f[order[-1]] - f[order[0]] if normalise else 1
        for before, row, after in zip(order, order[1:], order[2:], strict=False):
            distance[row] += (f[after] - f[before]) / spread if spread else 0
        distance[order[0]] = distance[order[-1]] = inf
    return distance


def select(values: Values, keep: int, seed: int, normalise: bool = True) -> list[int]:
    left = random.Random(seed).sample(range(len(values)), len(values))
    survivors: list[int] = []
    while len(survivors) < keep:
        front = [x for x in left if not any(dominates(values[y], values[x]) for y in left)]
        distance = crowding(values, sorted(front), normalise)
        survivors += sorted(front, key=distance.__getitem__, reverse=True)
        left = [x for x in left if x not in distance]
    return survivors[:keep]


def careless(values: Values, keep: int, seed: int) -> list[int]:
    return select(values, keep, seed, normalise=False)
