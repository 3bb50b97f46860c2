"""Joining what a command asks for with what a folder holds, or refusing to."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.limits import check_total_runs
from nsga2_lab.runtimes.own_code import UNKNOWN, OwnProblem
from nsga2_lab.runtimes.plan import Experiment
from nsga2_lab.runtimes.workload import batches_for
from nsga2_reference import InputError


def extended(stored: Experiment, wanted: Experiment, folder: Path) -> Experiment:
    """Every stored cell keeps its position and its batches. New ones come after them."""
    _refuse_other_code(folder, stored, wanted)
    if difference := _difference(stored, wanted):
        raise InputError(
            f"{folder} holds another experiment ({difference}); only runs, sizes and rules can be "
            "added to it, so give the rest as it was, or use another folder"
        )
    cells = {cell.identity(): cell for cell in stored.cells}
    stored_comparisons = {cell.identity_but_rule() for cell in stored.cells}
    for cell in wanted.cells:
        if old := cells.get(cell.identity()):
            cells[cell.identity()] = _continued(old, cell)
        elif cell.identity_but_rule() in stored_comparisons:
            cells[cell.identity()] = replace(cell, paired=False)  # its partner has its own batches
        else:
            cells[cell.identity()] = cell
    check_total_runs(sum(cell.runs for cell in cells.values()))
    return replace(stored, cells=tuple(cells.values()))


def _continued(stored: Cell, wanted: Cell) -> Cell:
    """How the cell is simulated and split stays as stored. Only the user's code is taken over."""
    cell = replace(stored, problem=wanted.problem, own_rule=wanted.own_rule)
    if wanted.runs <= cell.runs:
        return cell
    # The new batches get new numbers, and a batch's number selects its random stream.
    more = batches_for(cell, wanted.runs - cell.runs)
    return replace(
        cell,
        runs=wanted.runs,
        batches=cell.batches + more,
        extended_from=(*cell.extended_from, (cell.runs, cell.batches)),
    )


def _difference(stored: Experiment, wanted: Experiment) -> str | None:
    if stored.kind != wanted.kind:
        return f"it is of `nsga2 {stored.kind}`"
    if stored.seed != wanted.seed:
        return f"its seed is {stored.seed}"
    if stored.kind != "run":  # the cells of `reproduce` are our choice, and a release may add some
        return None
    had, asked = _shared_options(stored.cells[0]), _shared_options(wanted.cells[0])
    for name in had:
        if had[name] != asked[name]:
            return f"it has {name} = {had[name]}"
    if wanted.method != "auto":
        asked_for = {cell.identity() for cell in wanted.cells}
        for cell in stored.cells:
            if cell.identity() in asked_for and cell.method != wanted.method:
                return f"it has method = {cell.method} at n = {cell.problem.n}, N = {cell.N}"
    budgets = {cell.problem.n: cell.max_iterations for cell in stored.cells}
    for cell in wanted.cells:
        n = cell.problem.n
        if budgets.get(n, cell.max_iterations) != cell.max_iterations:
            return f"it has max_iterations = {budgets[n]} at n = {n}"
    return None


def _shared_options(cell: Cell) -> dict[str, Any]:
    """What all the cells of one `nsga2 run` have in common."""
    shared = {"problem": cell.problem.name, "k": cell.problem.k}
    options = {name: getattr(cell, name) for name in ("ties", "parents", "engine", "trace")}
    if not isinstance(cell.problem, OwnProblem):  # a user's benchmark decides its m at each n
        options["m"] = cell.problem.m
    return shared | options


def _refuse_other_code(folder: Path, stored: Experiment, wanted: Experiment) -> None:
    then, now = _fingerprints(stored), _fingerprints(wanted)
    for name, n in then.keys() - now.keys():
        # A changed benchmark must show even if only new sizes are asked for.
        if n and wanted.problem_at and name == wanted.cells[0].problem.name:
            problem = wanted.problem_at(n)
            if isinstance(problem, OwnProblem):
                now[name, n] = problem.code.fingerprint
    for place in sorted(then.keys() & now.keys()):
        name, _ = place
        if then[place].startswith(UNKNOWN) or now[place].startswith(UNKNOWN):
            raise InputError(
                f"{name} reaches an object that cannot be compared, so we cannot tell whether it "
                f"is the code that the runs in {folder} were made with; use another folder"
            )
        if then[place] != now[place]:
            raise InputError(
                f"{name} has changed since the runs in {folder} were made: its code, the data "
                "that it reaches, or the version of Python; restore it, or use another folder"
            )


def _fingerprints(experiment: Experiment) -> dict[tuple[str, int], str]:
    """By the code's name and n, since a benchmark has other data at each size. A rule has n = 0."""
    found = {}
    for cell in experiment.cells:
        if cell.own_rule:
            found[cell.rule, 0] = cell.own_rule.fingerprint
        if isinstance(cell.problem, OwnProblem):
            found[cell.problem.name, cell.problem.n] = cell.problem.code.fingerprint
    return found
