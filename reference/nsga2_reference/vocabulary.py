"""The names that every package shares: rules, tie orders, parent choices and errors."""

import operator
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, Never, SupportsIndex, TypeAlias, get_args

Rule: TypeAlias = Literal["classic", "balanced"]
Ties: TypeAlias = Literal["random", "stable"]
Parents: TypeAlias = Literal["uniform", "each"]

RULES: tuple[Rule, ...] = get_args(Rule)
TIES: tuple[Ties, ...] = get_args(Ties)
PARENTS: tuple[Parents, ...] = get_args(Parents)

# The oracle runs any rule. The fast engine and the judge have procedures of their own for these
# two, and tell them apart by `has_quota` alone.
PAPER_RULES: tuple[Rule, ...] = ("classic", "balanced")

Number: TypeAlias = int | Fraction
Value: TypeAlias = tuple[Number, ...]  # an objective value f(x)
Rows: TypeAlias = tuple[int, ...]  # a sub-population, as positions in R_t
Bits: TypeAlias = tuple[int, ...]  # an individual x

# A run holds its populations as tuples, so each of these limits stands for several gigabytes.
MAX_INDIVIDUALS = 10**7
MAX_POPULATION_BITS = 10**9


class InputError(ValueError):
    """An argument or a file is not acceptable. The message names the cause and the mend."""


class TooLargeError(InputError):
    """The input is well formed, but past a stated limit."""


def check_option(name: str, given: object, allowed: tuple[str, ...]) -> None:
    if not isinstance(given, str) or given not in allowed:
        raise InputError(f"{name} is {given!r}; use one of: {', '.join(allowed)}")


def check_paper_rule(rule: object) -> None:
    is_for_the_oracle = callable(rule) or (isinstance(rule, str) and rule in RULES)
    if is_for_the_oracle and rule not in PAPER_RULES:
        raise InputError(
            f"only the oracle runs the rule {getattr(rule, '__name__', rule)}; use "
            f"nsga2_reference for it, or one of: {', '.join(PAPER_RULES)}"
        )
    check_option("rule", rule, PAPER_RULES)


def has_quota(rule: object) -> bool:
    """Whether line 11 owes each tied value ⌊s/a⌋ places. Any rule but the paper's is refused."""
    check_paper_rule(rule)
    return rule == "balanced"


def unhandled(name: Never) -> NotImplementedError:
    """Raised at the end of a `match`. If a name has no case there, mypy rejects this call."""
    return NotImplementedError(f"this function has no case for {name!r}; add one")


def check_options(rule: Rule, ties: Ties = "random", parents: Parents = "uniform") -> None:
    check_paper_rule(rule)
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


def checked_sizes(n: object, N: object) -> tuple[int, int]:
    bits, individuals = whole_number("n", n, 1), whole_number("N", N, 1)
    if individuals > MAX_INDIVIDUALS:
        raise TooLargeError(f"N is above {MAX_INDIVIDUALS:,}; use a smaller population")
    if individuals * bits > MAX_POPULATION_BITS:
        raise TooLargeError(
            f"N times n is above {MAX_POPULATION_BITS:,} bits; use a smaller N or a smaller n"
        )
    return bits, individuals


def checked_population(given: Iterable[Iterable[Any]], n: int, N: int) -> tuple[Bits, ...]:
    try:
        population = [tuple(x) for x in given]
        fits = len(population) == N and all(len(x) == n and set(x) <= {0, 1} for x in population)
    except TypeError:
        fits = False
    if not fits:
        raise InputError(f"the initial population does not fit; give {N} rows of {n} 0s and 1s")
    return tuple(tuple(map(int, x)) for x in population)
