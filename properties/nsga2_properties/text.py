"""Rows, numbers and values as they appear in messages."""

from collections.abc import Iterable

from nsga2_reference.display import number_text as number_text
from nsga2_reference.vocabulary import Value


def rows_text(rows: Iterable[int], most: int = 12) -> str:
    """
    >>> rows_text([4]), rows_text([5, 1, 2])
    ('row 4', 'rows 1, 2, 5')
    """
    ordered = sorted(rows)
    more = f" and {len(ordered) - most} more" if len(ordered) > most else ""
    noun = "row" if len(ordered) == 1 else "rows"
    return f"{noun} {', '.join(map(str, ordered[:most]))}{more}"


def value_text(value: Value) -> str:
    return f"({', '.join(map(number_text, value))})"
