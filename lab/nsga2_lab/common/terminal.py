"""Writing to the terminal. No string is read as markup, so users' text stays text."""

import json
import os
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table

UNLIMITED = 100_000


def console(*, stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def show(*parts: RenderableType) -> None:
    """Print each part, with a blank line between two."""
    out = console()
    for index, part in enumerate(parts):
        if index:
            out.print()
        out.print(part)


def show_wide(table: Table) -> None:
    """In a pipe, a table of figures takes the width that it needs, so that no figure is folded."""
    out = console()
    if not out.is_terminal and "COLUMNS" not in os.environ:
        out.width = UNLIMITED
    out.print(table)


def note(message: str) -> None:
    console(stderr=True).print(printable(message), soft_wrap=True)


def show_json(document: dict[str, Any]) -> None:
    sys.stdout.write(json.dumps(document, allow_nan=False) + "\n")


def printable(text: str) -> str:
    r"""One line, with control characters spelled out.

    >>> printable("a\x1b[2Jb\n")
    'a\\x1b[2Jb\\n'
    """
    is_control = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in is_control else c for c in text)


def new_table(*headers: str) -> Table:
    """A header that starts with ">" makes a column of figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for header in headers:
        justify: Any = "right" if header.startswith(">") else "left"
        table.add_column(header.removeprefix(">"), justify=justify, overflow="fold")
    return table


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[float, str], None]]:
    """Yields a function of the share done and a few words. Draws on stderr, if a terminal."""
    from rich import progress

    errors = console(stderr=True)
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=20),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[detail]}", markup=False),
        console=errors,
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
        disable=not errors.is_terminal,
    )
    with bar:
        task = bar.add_task(description, total=1, detail="")
        yield lambda share, detail: bar.update(task, completed=share, detail=detail)


def labelled(facts: dict[str, str]) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, fact in facts.items():
        grid.add_row(label, fact)
    return grid
