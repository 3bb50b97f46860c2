"""Short summaries of our records, as plain text and as a table for Jupyter."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from html import escape

from nsga2_reference.vocabulary import Number

MAX_ROWS = 12
MAX_OBJECTIVES = 6
MAX_CELL = 160  # characters
MAX_SENTENCE = 600


@dataclass(frozen=True)
class Display:
    """A title, a table and notes. Any of their text may be a user's, and of any length."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    notes: Sequence[str]

    def text(self) -> str:
        table = [[one_line(cell, MAX_CELL) for cell in row] for row in [self.header, *self.rows]]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = [one_line(self.title)]
        if self.rows:
            lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        return "\n".join([*lines, *map(one_line, self.notes)])

    def html(self) -> str:
        parts = [f"<p><strong>{escape(one_line(self.title))}</strong></p>"]
        if self.rows:
            head = _html_row("th", self.header)
            body = "".join(_html_row("td", row) for row in self.rows)
            parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
        parts += [f"<p>{escape(one_line(note))}</p>" for note in self.notes]
        # These classes keep MathJax from reading the text between two dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


class Displayed:
    """A dataclass that inherits this needs `repr=False`, or it hides this `__repr__`."""

    def _display(self) -> Display:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._display().text()

    def _repr_html_(self) -> str:
        return self._display().html()


def _html_row(tag: str, cells: Sequence[object]) -> str:
    inner = "".join(
        f'<{tag} style="text-align: left">{escape(one_line(cell))}</{tag}>' for cell in cells
    )
    return f"<tr>{inner}</tr>"


def one_line(content: object, most: int = MAX_SENTENCE) -> str:
    """Cut to `most` characters, with line breaks and terminal codes spelled out."""
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(content))
    return text if len(text) <= most else text[:most] + "..."


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def left_out(count: int, noun: str) -> list[str]:
    """The note, if any, below a table of the first `MAX_ROWS` out of `count`."""
    return [f"The table shows {MAX_ROWS} of {counted(count, noun)}."] if count > MAX_ROWS else []


def short_value(value: Sequence[object]) -> str:
    shown = [number_text(x) if isinstance(x, int | Fraction) else str(x) for x in value]
    if len(shown) > MAX_OBJECTIVES:
        shown[MAX_OBJECTIVES:] = ["..."]
    return f"({', '.join(shown)})"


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
