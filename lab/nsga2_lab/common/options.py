"""Options and exit statuses that several commands share."""

from typing import Annotated

import typer

from nsga2_reference import InputError
from nsga2_reference.vocabulary import Ties

VIOLATION, BAD_INPUT, NO_VERDICT, INTERRUPTED = 1, 2, 3, 130

Json = Annotated[bool, typer.Option("--json", help="Write one JSON document to stdout.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
TieOrder = Annotated[
    Ties, typer.Option(help="How a sort orders equal values: afresh at random, or by row.")
]
Objectives = Annotated[int, typer.Option("-m", help="Objectives: an even number, or 3 for omm.")]
Gap = Annotated[int | None, typer.Option("-k", help="The gap of ojzj.", show_default="3")]
Tolerance = Annotated[
    float, typer.Option(help="Relative rounding to forgive in distances. 0 forgives nothing.")
]
DEFAULT_TOLERANCE = 1e-12  # the judge's, which is slow to import


def whole_numbers(name: str, text: str) -> list[int]:
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"{name} is {text!r}; give whole numbers, such as 30 or 30,40") from None
