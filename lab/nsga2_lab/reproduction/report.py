"""The report on a folder of runs: its tables, its figures and its CSV files."""

from pathlib import Path

from rich.text import Text

from nsga2_lab.common.terminal import printable, show, show_json
from nsga2_lab.reproduction.cost import read_costs
from nsga2_lab.reproduction.figures import write_figures
from nsga2_lab.reproduction.tables import reproduction_document, show_reproduction
from nsga2_lab.runtimes.csv_files import write_csv, write_runs
from nsga2_lab.runtimes.statistics import Measurement
from nsga2_lab.runtimes.store import BATCHES, Store
from nsga2_lab.runtimes.tables import (
    measurement_document,
    show_measurement,
    show_runtime_tables,
    summary_row,
)


def report_on(
    store: Store, out: Path, as_json: bool, with_runtimes: bool, wall: float | None = None
) -> None:
    """`wall` is the time that the command has just spent simulating, if it did."""
    experiment, runs = store.experiment, tuple(store.runs())
    batch_seconds = sum(batch.seconds for batch in store.batches.values())
    result = Measurement(experiment.seed, batch_seconds if wall is None else wall, runs)
    is_reproduction = experiment.kind != "run"
    costs = read_costs(store.folder)

    out.mkdir(parents=True, exist_ok=True)
    write_runs(out, runs, experiment.seed)
    write_csv(out / "summary.csv", map(summary_row, result.summaries()))
    figures = write_figures(out / "figures", result, is_reproduction)

    planned = sum(cell.runs for cell in experiment.cells)
    if as_json:
        document = measurement_document(result)
        if is_reproduction:
            document |= reproduction_document(result, costs)
        show_json(document | {"planned_runs": planned, "figures": list(map(str, figures))})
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
        damage = (
            f" Line {store.damaged_lines[-1]} of {BATCHES} is damaged."
            if store.damaged_lines
            else ""
        )
        advice = "A cell that is partly stored may lean towards quick runs."
        show(Text(f"{len(runs):,} of {planned:,} runs are stored.{damage} {advice}", "yellow"))
    show(
        printable(
            f"Wrote runs.csv, summary.csv and {len(figures) // 2} figures (PNG and PDF) in {out}"
        )
    )
