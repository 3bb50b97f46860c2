"""`nsga2 learn`: a lesson on one invariant."""

from typing import Annotated

import typer

from nsga2_lab.common import options
from nsga2_lab.common.terminal import labelled, new_table, show, show_json


def learn(
    claim: Annotated[
        str | None, typer.Argument(help="lemma-1, lemma-2, lemma-4 or many-objectives.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Read a short lesson: the statement, the idea of its proof, and what fails without it."""
    from rich.table import Table
    from rich.text import Text

    from nsga2_lab.teaching.lessons import LESSONS, lesson_named

    if claim is None:
        titles = {name: lesson.title for name, lesson in LESSONS.items()}
        if as_json:
            show_json({"lessons": titles})
        else:
            show(labelled(titles), "Start with: nsga2 learn lemma-1")
        return
    name, title, sections = lesson_named(claim)
    if as_json:
        show_json({"lesson": name, "title": title, "sections": [s._asdict() for s in sections]})
        return
    parts: list[Text | Table] = [Text(f"{name}: {title}", "bold underline")]
    for heading, text, rows in sections:
        parts.append(Text.assemble((heading, "bold"), "\n", text))
        if rows:
            parts.append(table := new_table(rows[0][0], *(f">{header}" for header in rows[0][1:])))
            for row in rows[1:]:
                table.add_row(*row)
    show(*parts)
