"""Accepting a caller's matrix of objective values, without rounding any of them."""

from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias

from nsga2_reference.vocabulary import InputError, Number, TooLargeError, Value

Matrix: TypeAlias = Iterable[Iterable[Any]]

# Decimal("1e999999999") is a few bytes, and its exact value is 400 MB.
MAX_DECIMAL_EXPONENT = 10_000


def exact_matrix(values: Matrix) -> tuple[Value, ...]:
    """Rows of ints and Fractions. A float counts at its exact binary value.

    >>> exact_matrix([[1, 0.5], [2.0, Decimal("0.1")]])
    ((1, Fraction(1, 2)), (2, Fraction(1, 10)))
    """
    rows = rows_of(values)
    if not rows or not any(rows):
        raise InputError("values is empty; give at least one row with at least one objective")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {i} has {len(row)} objectives, but row 0 has {len(rows[0])}; "
                "give every row the same length"
            )
    return tuple(
        tuple(_exact_number(entry, i, j) for j, entry in enumerate(row))
        for i, row in enumerate(rows)
    )


def rows_of(values: Matrix) -> list[list[Any]]:
    return [_items(row, f"row {i}") for i, row in enumerate(_items(values, "values"))]


def _items(container: Any, name: str) -> list[Any]:
    if type(container) in (list, tuple):
        return list(container)
    if hasattr(container, "to_numpy"):  # iterating a data frame would give its column names
        container = container.astype(object).to_numpy()
    if hasattr(container, "tolist"):
        container = container.tolist()
    if isinstance(container, str | bytes | Mapping | Set) or not isinstance(container, Iterable):
        raise InputError(
            f"{name} is of type {type(container).__name__}, not a sequence; "
            "give rows by objectives, such as [[0, 3], [1, 2]] or [[3], [1]]"
        )
    return list(container)


def is_boolean(entry: object) -> bool:
    return type(entry).__name__ == "bool"  # Python's or numpy's


def _exact_number(entry: Any, row: int, column: int) -> Number:
    if type(entry) is int:
        return entry
    if not hasattr(entry, "as_integer_ratio"):
        if isinstance(entry, Integral) or is_boolean(entry):
            return int(entry)
        raise InputError(f"row {row}, column {column} is {entry!r}; give a real number")
    if isinstance(entry, Decimal) and abs(entry.adjusted()) > MAX_DECIMAL_EXPONENT:
        raise TooLargeError(
            f"row {row}, column {column} has an exponent beyond {MAX_DECIMAL_EXPONENT}; "
            "rescale that objective"
        )
    try:
        numerator, denominator = entry.as_integer_ratio()
    except (ValueError, OverflowError) as error:
        kind = "infinite" if isinstance(error, OverflowError) else "NaN"
        raise InputError(
            f"row {row}, column {column} is {kind}; give a finite number, or remove the row"
        ) from None
    return int(numerator) if denominator == 1 else Fraction(numerator, denominator)
