"""`nsga2 learn`: short lessons on the rule, the algorithm and the lemmas."""

from typing import Annotated

import typer

from nsga2_lab.common import options
from nsga2_lab.common.terminal import labelled, new_table, show, show_json


def learn(
    lesson: Annotated[
        str | None,
        typer.Argument(help="The lesson, such as rule or lemma-2. Leave it out to list them all."),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Read a short lesson on the balanced rule, on NSGA-II, or on one of the paper's lemmas.

    Start with `nsga2 learn rule`, which assumes nothing.
    """
    from rich.table import Table
    from rich.text import Text

    from nsga2_lab.teaching.lessons import LESSONS, SHORT_LESSONS, lesson_named

    if lesson is None:
        titles = {name: one.title for name, one in LESSONS.items()}
        short = {name: one.title for name, one in SHORT_LESSONS.items()}
        if as_json:
            show_json({"lessons": titles, "short_lessons": short})
        else:
            show(
                "Read these lessons in order. The first two assume nothing.", labelled(titles),
                "These shorter ones state further facts, for looking up.", labelled(short),
                "Start with: nsga2 learn rule",
            )  # fmt: skip
        return
    name, title, sections = lesson_named(lesson)
    if as_json:
        show_json({"lesson": name, "title": title, "sections": [s._asdict() for s in sections]})
        return
    parts: list[Text | Table] = [Text(title, "bold underline")]
    for heading, text, rows in sections:
        parts.append(Text.assemble((heading, "bold"), "\n", text))
        if rows:
            parts.append(table := new_table(*map(_header, zip(*rows, strict=True))))
            for row in rows[1:]:
                table.add_row(*row)
    show(*parts)


def _header(column: tuple[str, ...]) -> str:
    """Marks a column of figures, which is aligned to the right."""
    header, *cells = column
    has_words = any(character.isalpha() or character == "(" for character in "".join(cells))
    return header if has_words else f">{header}"
