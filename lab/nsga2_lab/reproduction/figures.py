"""Which figures a set of runs gives, and writing them."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from matplotlib.figure import Figure

from nsga2_lab.reproduction.grid import part_of
from nsga2_lab.reproduction.scaling import curves
from nsga2_lab.reproduction.scaling_figure import scaling_figure
from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.plots import coverage_figure, runtime_figure, spread_figure
from nsga2_lab.runtimes.statistics import Measurement
from nsga2_reference import Problem


def _figures(result: Measurement, is_reproduction: bool) -> Iterator[tuple[str, Figure]]:
    def family(cell: Cell) -> str:
        name = re.sub(r"\W+", "-", cell.problem.name).strip("-")[-60:]  # a user's may be a path
        return name if cell.problem.m == 2 else f"{name}{cell.problem.m}"

    timed = result.summaries()
    if is_reproduction:  # these parts have figures of their own
        timed = [s for s in timed if part_of(s.cell) not in ("coverage", "spread", "scaling")]
        for curve in curves(result):
            yield f"scaling-{curve.problem.name}", scaling_figure(curve)
    for name, summaries in groupby(timed, lambda summary: family(summary.cell)):
        yield f"runtime-{name}", runtime_figure(list(summaries))
    traced = [run for run in result.runs if run.cell.trace]
    if over_time := [run for run in traced if run.cell.problem.m > 2 or not is_reproduction]:
        yield "coverage", coverage_figure(over_time)
    if with_two := [
        run for run in traced if run.cell.problem.m == 2 and isinstance(run.cell.problem, Problem)
    ]:
        yield "spread", spread_figure(with_two)


def write_figures(folder: Path, result: Measurement, is_reproduction: bool) -> list[Path]:
    paths = []
    for name, figure in _figures(result, is_reproduction):
        folder.mkdir(parents=True, exist_ok=True)
        for suffix in ("png", "pdf"):
            paths.append(folder / f"{name}.{suffix}")
            figure.savefig(paths[-1], dpi=100)
    return paths
