"""Hypothesis strategies for selection inputs, aimed at copies, ties and hard numbers."""

from fractions import Fraction
from random import Random
from typing import Any

from hypothesis import strategies as st

from nsga2_reference import Problem
from nsga2_reference.problem import PROBLEMS
from nsga2_reference.vocabulary import Value, unhandled

Population = list[Value]


@st.composite
def fronts(draw: st.DrawFn, m: int | None = None, max_values: int = 6, top: int = 12) -> Population:
    """Distinct values, none of which dominates another, with integers from 0 to `top`."""
    m = draw(st.integers(2, 4)) if m is None else m
    size = 1 if m == 1 else draw(st.integers(1, min(max_values, top + 1)))
    levels = st.lists(st.integers(0, top), min_size=size, max_size=size, unique=True).map(sorted)
    # One objective rises where another falls, so the rest are free to tie.
    columns = [draw(levels), draw(levels)[::-1]][:m]
    for _ in range(m - 2):
        free = st.integers(0, draw(st.sampled_from([0, 2, top])))
        columns.append(draw(st.lists(free, min_size=size, max_size=size)))
    return list(zip(*draw(st.permutations(columns)), strict=True))


# Few seeds, since Hypothesis would spend its time shrinking a large one. The simplest is 0.
SHUFFLES = st.integers(0, 15)


def shuffled(rows: Population, seed: int) -> Population:
    """Seed 0 leaves the order, so that a shrunk input has the copies of a value side by side."""
    return Random(seed).sample(rows, len(rows)) if seed else rows


@st.composite
def with_copies(draw: st.DrawFn, values: Population, max_copies: int = 6) -> Population:
    """Each of the values at least once, shuffled."""
    copies = st.sampled_from([1, 2, max_copies]) | st.integers(1, max_copies)
    rows = [value for value in values for _ in range(min(draw(copies), max_copies))]
    return shuffled(rows, draw(SHUFFLES))


@st.composite
def populations(
    draw: st.DrawFn, m: int | None = None, max_values: int = 8, max_copies: int = 6
) -> Population:
    """Small non-negative integers, rich in copies, equal coordinates and constant objectives."""
    m = draw(st.integers(1, 4)) if m is None else m
    tops = [draw(st.sampled_from([3, 6, 1, 12, 0])) for _ in range(m)]
    scattered = st.tuples(*(st.integers(0, top) for top in tops))
    front = draw(fronts(m, max_values)) if draw(st.booleans()) else []
    others = draw(st.lists(scattered, min_size=0 if front else 1, max_size=max_values - len(front)))
    return draw(with_copies(front + others, max_copies))


def _hard_columns(size: int) -> st.SearchStrategy[list[Any]]:
    """Ascending numbers on which doubles overflow, underflow, or split or merge a tie."""
    finite = st.floats(allow_nan=False, allow_infinity=False)
    steps = st.integers(-20, 20)
    kinds: list[st.SearchStrategy[Any]] = [
        steps,
        steps.map(lambda i: i / 10),
        steps.map(lambda i: Fraction(i, 7)),
        steps.map(lambda i: 2**53 + i),
        steps.map(lambda i: 2**63 + i),
        steps.map(lambda i: i * 10**400),
        steps.map(lambda i: i * 3_000_000_019),
        steps.map(lambda i: i * 1e-300),
        steps.map(lambda i: i * 5e-324),
        steps.map(lambda i: i * 8.9e306),
        steps.map(lambda i: 1 + i * 2.0**-52),
        st.tuples(steps, st.integers(0, 1)).map(lambda pair: pair[0] * 2**60 + pair[1]),
        finite,
        finite | st.integers(),
    ]
    return st.one_of(
        [st.lists(kind, min_size=size, max_size=size, unique=True).map(sorted) for kind in kinds]
    )


@st.composite
def real_populations(draw: st.DrawFn, m: int | None = None) -> list[tuple[Any, ...]]:
    """The shapes of `populations`, on numbers that are hard for floating point."""
    columns = []
    for column in zip(*draw(populations(m, max_copies=3)), strict=True):
        levels = sorted(set(column))
        numbers = dict(zip(levels, draw(_hard_columns(len(levels))), strict=True))
        columns.append([numbers[level] for level in column])
    return list(zip(*columns, strict=True))


@st.composite
def problems(draw: st.DrawFn, block_lengths: st.SearchStrategy[int] | None = None) -> Problem:
    """Any of the paper's benchmarks with up to 6 objectives."""
    name = draw(st.sampled_from(PROBLEMS))
    lengths = st.integers(1, 6) if block_lengths is None else block_lengths
    match name:
        case "omm" | "lotz":
            m = draw(st.sampled_from([2, 4, 6, 3] if name == "omm" else [2, 4, 6]))
            return Problem(name, draw(lengths) * ((m + 1) // 2), m)
        case "ojzj":
            m, length = draw(st.sampled_from([2, 4, 6])), max(draw(lengths), 2)
            return Problem(name, length * m // 2, m, draw(st.integers(2, length)))
        case _:
            raise unhandled(name)
