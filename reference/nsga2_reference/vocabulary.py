"""The names that every package shares: rules, tie orders, parent choices and errors."""

import operator
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, SupportsIndex, TypeAlias, get_args

Rule: TypeAlias = Literal["classic", "balanced"]
Ties: TypeAlias = Literal["random", "stable"]
Parents: TypeAlias = Literal["uniform", "each"]

RULES: tuple[Rule, ...] = get_args(Rule)
TIES: tuple[Ties, ...] = get_args(Ties)
PARENTS: tuple[Parents, ...] = get_args(Parents)

Number: TypeAlias = int | Fraction
Value: TypeAlias = tuple[Number, ...]  # an objective value f(x)
Rows: TypeAlias = tuple[int, ...]  # a sub-population, as positions in R_t
Bits: TypeAlias = tuple[int, ...]  # an individual x


class InputError(ValueError):
    """An argument or a file is not acceptable. The message names the cause and the mend."""


class TooLargeError(InputError):
    """The input is well formed, but past a stated limit."""


def check_option(name: str, given: object, allowed: tuple[str, ...]) -> None:
    if not isinstance(given, str) or given not in allowed:
        raise InputError(f"{name} is {given!r}; use one of: {', '.join(allowed)}")


def check_options(rule: Rule, ties: Ties = "random", parents: Parents = "uniform") -> None:
    check_option("rule", rule, RULES)
    check_option("ties", ties, TIES)
    check_option("parents", parents, PARENTS)


def whole_number(name: str, given: object, least: int) -> int:
    """`given` as a plain int of at least `least`. A numpy integer will do; 3.0 or True will not."""
    if isinstance(given, bool) or not isinstance(given, SupportsIndex):
        raise InputError(f"{name} is {given!r}; give a whole number of at least {least}")
    number = operator.index(given)
    if number < least:
        raise InputError(f"{name} is {number}; give a whole number of at least {least}")
    return number


def checked_seed(seed: object) -> int | None:
    return None if seed is None else whole_number("seed", seed, 0)


def checked_keep(keep: object, rows: int) -> int:
    number = whole_number("keep", keep, 1)
    if number > rows:
        raise InputError(f"keep is {number}, but there are {rows} rows; keep from 1 to {rows}")
    return number


def checked_population(given: Iterable[Iterable[Any]], n: int, N: int) -> tuple[Bits, ...]:
    try:
        population = [tuple(x) for x in given]
        fits = len(population) == N and all(len(x) == n and set(x) <= {0, 1} for x in population)
    except TypeError:
        fits = False
    if not fits:
        raise InputError(f"the initial population does not fit; give {N} rows of {n} 0s and 1s")
    return tuple(tuple(map(int, x)) for x in population)
