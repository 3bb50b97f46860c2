"""One frame of `nsga2 watch`. It reads the same without colour."""

from collections.abc import Sequence
from math import isqrt
from typing import Any

import numpy as np
from rich.console import Group
from rich.table import Table
from rich.text import Text

from nsga2_lab.runtimes.traits import problem_title
from nsga2_lab.teaching.race import Runner

WIDTH, HEIGHT = 38, 10  # of one rule's picture; two fit 80 columns
EIGHTHS = " ▁▂▃▄▅▆▇█"
COLOURS = {"classic": "blue", "balanced": "green"}


def _columns(runner: Runner) -> list[Any]:
    """The front values of each column. A long front has several in one."""
    return np.array_split(np.arange(len(runner.front)), min(len(runner.front), WIDTH))


def _mark(is_lost: bool, is_missing: bool, otherwise: Text) -> Text:
    return Text("x", "bold red") if is_lost else Text("·", "dim") if is_missing else otherwise


def _histogram(runner: Runner, tallest: float) -> Text:
    columns, lost = _columns(runner), runner.lost
    eighths = [int(np.ceil(8 * HEIGHT * runner.counts[own].mean() / tallest)) for own in columns]
    repeat, picture = WIDTH // len(columns), Text()
    for level in reversed(range(HEIGHT)):
        bars = (EIGHTHS[min(max(height - 8 * level, 0), 8)] * repeat for height in eighths)
        picture.append("".join(bars) + "\n", COLOURS[runner.cell.rule])
    for own in columns:
        for _ in range(repeat):
            picture.append(_mark(lost[own].any(), not runner.counts[own].all(), Text("─")))
    return picture


def _grid(runner: Runner) -> Text:
    side, lost, picture = isqrt(len(runner.front)), runner.lost, Text()
    for i, count in enumerate(runner.counts.tolist()):
        picture.append("\n" if i and not i % side else "")
        copies = Text(str(count) if count < 10 else "+", COLOURS[runner.cell.rule])
        picture.append(_mark(lost[i], not count, copies)).append(" " * (2 * side <= WIDTH))
    return picture


def _status(runner: Runner) -> str:
    covered = "" if runner.covered_at is None else f"covered at iteration {runner.covered_at:,}"
    held = np.count_nonzero(runner.counts)
    return f"holds {held} of {len(runner.front)}, {runner.losses:,} losses\n{covered}"


def frame(runners: Sequence[Runner], seed: int) -> Group:
    cell = runners[0].cell
    if cell.problem.m == 2:
        tallest = max(1, *(r.counts[own].mean() for r in runners for own in _columns(r)))
        pictures = [_histogram(runner, tallest) for runner in runners]
        legend = f"Copies of each value along the front; a full bar is {tallest:.0f}."
        legend += " A bar averages neighbours." * (len(runners[0].front) > WIDTH)
    else:
        pictures = [_grid(runner) for runner in runners]
        legend = "Copies of each value of the front; + is 10 or more."
    sides = Table.grid(padding=(0, 3, 0, 0))
    for _ in runners:
        sides.add_column(width=WIDTH, no_wrap=True)
    sides.add_row(*(Text(runner.cell.rule, "bold") for runner in runners))
    sides.add_row(*pictures)
    sides.add_row(*map(_status, runners))
    title = f"{problem_title(cell.problem)}, n = {cell.problem.n}, N = {cell.N}, seed {seed}"
    return Group(
        Text(f"{title}: iteration {runners[0].t:,}", "bold"), "", sides,
        Text(f"{legend}\nx was held and is lost. · was never held.", "dim"),
    )  # fmt: skip


def race_document(runners: Sequence[Runner], seed: int) -> dict[str, Any]:
    return {
        "seed": seed,
        "front": runners[0].front,
        "runs": [
            {
                **runner.cell.setting(),
                "iterations": runner.t,
                "covered_at": runner.covered_at,
                "losses": runner.losses,
                "copies": runner.counts.tolist(),
                "lost": runner.lost.tolist(),
            }
            for runner in runners
        ],
    }
