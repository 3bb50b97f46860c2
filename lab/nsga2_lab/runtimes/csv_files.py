"""The CSV files of a folder of runs. They are derived, and can be written again at any time."""

import csv
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from nsga2_lab.common.atomic import replacing
from nsga2_lab.common.csv_text import inert
from nsga2_lab.runtimes.results import Run


def write_csv(path: Path, rows: Iterable[dict[str, Any]]) -> None:
    """TRUE and FALSE, and empty cells for None, are what both pandas and R understand."""
    remaining = iter(rows)
    if (first := next(remaining, None)) is None:
        return
    with replacing(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(first)
        for row in chain([first], remaining):
            writer.writerow(map(_csv_cell, row.values()))


def _csv_cell(entry: object) -> object:
    if isinstance(entry, bool):
        return str(entry).upper()
    return inert(entry) if isinstance(entry, str) else entry  # a user's code may have any name


def write_runs(folder: Path, runs: Sequence[Run], seed: int) -> None:
    write_csv(folder / "runs.csv", ({**run.as_row(), "seed": seed} for run in runs))
    write_csv(folder / "trace.csv", chain.from_iterable(map(_trace_rows, runs)))


def _trace_rows(run: Run) -> Iterable[dict[str, Any]]:
    which = {**run.cell.setting(), "run": run.run}
    return ({**which, "iteration": t, "coverage": coverage} for t, coverage in enumerate(run.trace))
