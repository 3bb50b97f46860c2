"""Options and exit statuses that several commands share."""

from typing import Annotated

import typer

from nsga2_reference import InputError
from nsga2_reference.vocabulary import Ties

VIOLATION, BAD_INPUT, NO_VERDICT, INTERRUPTED = 1, 2, 3, 130

Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Seed = Annotated[int, typer.Option(help="The random seed. The same seed gives the same result.")]
TieOrder = Annotated[
    Ties,
    typer.Option(
        help="How the sorts for the crowding distance order equal numbers: "
        "shuffled (random), or in the order of the rows (stable)."
    ),
]
Objectives = Annotated[
    int, typer.Option("-m", help="The number of objectives. It must be even, or 3 for omm.")
]
Gap = Annotated[
    int | None,
    typer.Option(
        "-k", help="For ojzj, the number of bits that a jump must flip.", show_default="3"
    ),
]
Variants = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME",
        help="Accept a deliberate departure from the paper, such as not-normalised "
        "(docs/variants.md). May be repeated.",
    ),
]
Tolerance = Annotated[
    float,
    typer.Option(help="The relative rounding error to allow in crowding distances. 0 allows none."),
]
DEFAULT_TOLERANCE = 1e-12  # the judge's, which is slow to import


def whole_numbers(name: str, text: str) -> list[int]:
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"{name} is {text!r}; give whole numbers, such as 30 or 30,40") from None
