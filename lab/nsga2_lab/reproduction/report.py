"""The report on a folder of runs: its tables, its figures and its CSV files."""

import errno
from pathlib import Path

from rich.text import Text

from nsga2_lab.common.terminal import note, printable, show, show_json
from nsga2_lab.reproduction.cost import read_costs
from nsga2_lab.reproduction.figures import write_figures
from nsga2_lab.reproduction.tables import reproduction_document, show_reproduction
from nsga2_lab.runtimes.csv_files import write_csv, write_runs
from nsga2_lab.runtimes.statistics import Measurement
from nsga2_lab.runtimes.store import Store
from nsga2_lab.runtimes.tables import (
    measurement_document,
    show_measurement,
    show_runtime_tables,
    summary_row,
)

READ_ONLY = (errno.EACCES, errno.EPERM, errno.EROFS)


def report_on(
    store: Store, out: Path, as_json: bool, with_runtimes: bool, wall: float | None = None
) -> None:
    """`wall` is the time that the command has just spent simulating, if it did."""
    experiment, runs = store.experiment, tuple(store.runs())
    batch_seconds = sum(batch.seconds for batch in store.batches.values())
    result = Measurement(experiment.seed, batch_seconds if wall is None else wall, runs)
    is_reproduction = experiment.kind != "run"
    costs = read_costs(store.folder)

    if wall is None and (damage := store.damage()):  # a command that simulated has said so
        note(damage)
    figures = _write_files(store, out, result)

    planned = sum(cell.runs for cell in experiment.cells)
    if as_json:
        document = measurement_document(result)
        if is_reproduction:
            document |= reproduction_document(result, costs)
        document["planned_runs"] = planned
        document["figures"] = list(map(str, figures or ()))
        document["damaged_lines"] = list(store.damaged_lines)
        show_json(document)
        return
    if is_reproduction:
        if with_runtimes:
            show_runtime_tables(result)
        show_reproduction(result, costs)
        evaluations = sum(run.evaluations for run in runs)
        now = "" if wall is None else f" This command simulated for {wall:,.0f} s."
        show(
            f"Seed {experiment.seed}. {evaluations:,} evaluations took "
            f"{batch_seconds:,.0f} core-seconds.{now}"
        )
    else:
        show_measurement(result)
    if len(runs) < planned:
        advice = "A cell that is partly stored may lean towards quick runs."
        show(Text(f"{len(runs):,} of {planned:,} runs are stored. {advice}", "yellow"))
    if figures is not None:
        files = f"runs.csv, summary.csv and {len(figures) // 2} figures (PNG and PDF)"
        show(printable(f"Wrote {files} in {out}"))


def _write_files(store: Store, out: Path, result: Measurement) -> list[Path] | None:
    """The figures' paths, or None after saying why the files are not written."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        if not write_runs(out, result.runs, result.seed, note):
            return None
        write_csv(out / "summary.csv", map(summary_row, result.summaries()))
        return write_figures(out / "figures", result, store.experiment.kind != "run")
    except OSError as error:
        if out != store.folder or error.errno not in READ_ONLY:
            raise
        note(
            f"Cannot write {error.filename}: {error.strerror}. For the CSV files and figures, "
            "give `report` another folder with --out DIR."
        )
        return None
