"""Rows, numbers and values as they appear in messages."""

from collections.abc import Iterable
from decimal import Decimal

from nsga2_reference.vocabulary import Number, Value


def rows_text(rows: Iterable[int], most: int = 12) -> str:
    """
    >>> rows_text([4]), rows_text([5, 1, 2])
    ('row 4', 'rows 1, 2, 5')
    """
    ordered = sorted(rows)
    more = f" and {len(ordered) - most} more" if len(ordered) > most else ""
    noun = "row" if len(ordered) == 1 else "rows"
    return f"{noun} {', '.join(map(str, ordered[:most]))}{more}"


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
