"""What is kept of one run, and of one batch."""

import platform
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.plan import Task


@dataclass(frozen=True)
class Run:
    """A run ends at the first P_t that covers the front, or unfinished at the budget."""

    cell: Cell
    run: int  # from 0 within the cell
    iterations: int  # t
    covered: bool
    best_coverage: int  # the most front values that any P_t held
    # Bi-objective OJZJ: the first t with an inner front value, and the first with all of them.
    stage_ends: tuple[int, ...] = ()
    # With `trace`: (t, coverage) wherever the coverage changed.
    coverage_changes: tuple[tuple[int, int], ...] = ()
    # With `trace` and two objectives: (f_1, copies) for the front values of the last population.
    spread: tuple[tuple[int, int], ...] = ()

    @property
    def evaluations(self) -> int:
        return self.cell.N * (self.iterations + 1)

    @property
    def trace(self) -> list[int]:
        """The coverage of P_0, ..., P_t. Empty unless it was asked for."""
        changes = pairwise([*self.coverage_changes, (self.iterations + 1, 0)])
        return [coverage for (t, coverage), (end, _) in changes for _ in range(t, end)]

    @property
    def stage_iterations(self) -> tuple[int | None, ...]:
        """The length of each of OJZJ's three stages, or None for one that did not end."""
        ends = list(self.stage_ends)
        if ends and self.covered:
            ends.append(self.iterations)
        lengths = [end - start for start, end in pairwise([0, *ends])]
        return (*lengths, None, None, None)[:3]

    def as_row(self) -> dict[str, Any]:
        """The fields of `--json` and of runs.csv."""
        return {
            **self.cell.setting(),
            "engine": self.cell.engine,
            "run": self.run,
            "iterations": self.iterations,
            "evaluations": self.evaluations,
            "covered": self.covered,
            "best_coverage": self.best_coverage,
            "M": self.cell.problem.M,
            "max_iterations": self.cell.max_iterations,
            **{f"stage{i}_iterations": t for i, t in enumerate(self.stage_iterations, start=1)},
            "method": self.cell.method,
        }


class FinishedBatch(NamedTuple):
    task: Task
    runs: tuple[Run, ...]
    seconds: float
    versions: dict[str, str]  # of the process that ran it


@cache
def package_versions() -> dict[str, str]:
    """What a seed's runs can depend on."""
    from importlib.metadata import version

    packages = {name: version(name) for name in ("balanced-nsga2", "numpy", "moocore")}
    return {**packages, "python": platform.python_version()}
