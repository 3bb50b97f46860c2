"""`nsga2 report`: tables and figures from stored runs."""

from pathlib import Path
from typing import Annotated

import typer

from nsga2_lab.common import options
from nsga2_reference import InputError


def report(
    folder: Annotated[
        Path, typer.Argument(help="A folder of runs from `run --out` or `reproduce`.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The folder to write to.", show_default="the folder of the runs"
        ),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Make the tables, CSV files and figures of stored runs, without simulating."""
    from nsga2_lab.reproduction.report import report_on
    from nsga2_lab.runtimes.store import MANIFEST, read_store

    store = read_store(folder)
    if not store.batches:
        advice = store.damage() or "Repeat its command to go on."
        raise InputError(f"{folder} holds no finished batch. {advice}")
    if out and (out / MANIFEST).exists() and not out.samefile(folder):
        raise InputError(f"{out} holds another experiment; use another folder")
    report_on(store, out or folder, as_json, with_runtimes=True)
