"""What `run` and `reproduce` share: the progress bar, and what to say after Ctrl-C."""

from collections.abc import Collection
from datetime import timedelta
from pathlib import Path
from typing import Annotated

import typer

from nsga2_lab.common.options import INTERRUPTED
from nsga2_lab.common.terminal import note, progress_bar
from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.measure import Measurement
from nsga2_lab.runtimes.plan import Experiment

Jobs = Annotated[int | None, typer.Option(help="Processes to use.", show_default="all cores")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
]


def simulate_with_progress(
    experiment: Experiment,
    jobs: int | None,
    scheduler: str | None,
    out: Path | None,
    only: Collection[Cell] | None = None,
) -> Measurement:
    try:
        from nsga2_lab.runtimes.execution import Progress, carry_out

        with progress_bar("Simulating") as update:

            def show(progress: Progress) -> None:
                detail = f"{progress.runs_done:,}/{progress.runs:,} runs"
                if progress.seconds_left is not None:
                    detail += (
                        f", about {timedelta(seconds=round(min(progress.seconds_left, 1e9)))} left"
                    )
                update(progress.share, detail)

            return carry_out(
                experiment, jobs=jobs, scheduler=scheduler, out=out, only=only, show=show
            )
    except KeyboardInterrupt:
        if out:
            note(
                f"Interrupted. Finished batches are stored in {out}: run the same command to go on."
            )
        else:
            note("Interrupted. With --out DIR, the same command would go on from where it stopped.")
        raise typer.Exit(INTERRUPTED) from None
