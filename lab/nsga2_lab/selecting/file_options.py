"""The options with which `select` and `explain` read a file."""

from typing import Annotated, Any

import typer

from nsga2_lab.selecting.reader import sheet
from nsga2_reference import vocabulary


def _hint(*names: str, **details: Any) -> Any:
    return typer.Option(*names, rich_help_panel="If the file is ambiguous", **details)


Rule = Annotated[vocabulary.Rule, typer.Option(help="The tie-breaking rule.")]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        metavar="LIST",
        help="The objectives, by name or by position from 1. A direction may follow each, as in "
        "`cost:min,3:max`.",
        show_default="all numeric columns",
    ),
]
Minimize = Annotated[
    bool, typer.Option("--minimize", help="Minimise, where a column has no direction of its own.")
]
WhichSet = Annotated[
    str | None, _hint("--set", metavar="N|all", help="Which of several sets to read.")
]
Header = Annotated[bool | None, _hint("--header/--no-header", help="Whether it has a header.")]
Delimiter = Annotated[sheet.Delimiter | None, _hint(help="What divides the cells.")]
DecimalMark = Annotated[sheet.Mark | None, _hint(help="The decimal mark.")]
Encoding = Annotated[str | None, _hint(help="Such as cp1250.")]
SkipIncomplete = Annotated[
    bool,
    _hint("--skip-incomplete", help="Leave out rows with an empty, NaN or infinite objective."),
]
Keys = Annotated[sheet.Keys | None, _hint(help="What the keys of a JSON object name.")]
