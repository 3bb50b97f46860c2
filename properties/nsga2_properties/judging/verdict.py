"""What the judge answers."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from nsga2_reference import Step
from nsga2_reference.vocabulary import Number, Value

Status: TypeAlias = Literal["legal", "illegal", "undecided"]
Breach: TypeAlias = Literal["form", "rank", "distance", "quota"]


@dataclass(frozen=True)
class Verdict:
    status: Status
    reason: str
    witness: Step | None = None  # if legal: the oracle's record under the tie order that was found
    rounding: bool = False  # legal only because rounding in the distances is forgiven
    breach: Breach | None = None  # if illegal: the first of the algorithm's demands that is not met


class Objection(NamedTuple):
    breach: Breach
    reason: str


class OutOfTimeError(Exception):
    pass


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def seconds_left(self) -> float:
        """Raises `OutOfTimeError` if there are none."""
        left = self._end - time.monotonic()
        if left <= 0:
            raise OutOfTimeError
        return left


def rows_text(rows: Iterable[int], most: int = 12) -> str:
    """
    >>> rows_text([4]), rows_text([5, 1, 2])
    ('row 4', 'rows 1, 2, 5')
    """
    ordered = sorted(rows)
    more = f" and {len(ordered) - most} more" if len(ordered) > most else ""
    return f"row{'s' * (len(ordered) != 1)} {', '.join(map(str, ordered[:most]))}{more}"


def number_text(number: Number | float) -> str:
    """Exact where that is short, and otherwise as the nearest double would print.

    >>> from fractions import Fraction
    >>> [number_text(x) for x in (Fraction(4, 3), Fraction(0.1), 7, float("inf"), 10**400)]
    ['4/3', '0.1', '7', '∞', '1.0000000000000000e+400']
    """
    if isinstance(number, float):
        return "∞" if number == float("inf") else repr(number)
    if max(abs(number.numerator), number.denominator) < 10**7:
        return str(number)
    if 1e-307 < max(number, -number) < 1e308:
        return repr(float(number)).removesuffix(".0")
    return f"{Decimal(number.numerator) / Decimal(number.denominator):.16e}"


def value_text(value: Value) -> str:
    return f"({', '.join(map(number_text, value))})"
