"""Experiments and batches as JSON, in the format that docs/storage.md describes."""

from dataclasses import fields
from typing import Any

from nsga2_lab.runtimes.cells import ENGINES, Cell
from nsga2_lab.runtimes.limits import check_total_runs
from nsga2_lab.runtimes.plan import KINDS, Experiment, Task
from nsga2_lab.runtimes.results import FinishedBatch, Run, package_versions
from nsga2_reference import InputError, Problem
from nsga2_reference.vocabulary import check_option, check_options, whole_number

FORMAT, VERSION = "nsga2-runs", 1
MALFORMED = (InputError, LookupError, TypeError, ValueError, RecursionError, AttributeError)


def cell_entry(cell: Cell) -> dict[str, Any]:
    own = ("engine", "runs", "max_iterations", "trace", "batches", "paired")
    return {**cell.setting(), **{name: getattr(cell, name) for name in own}}


def experiment_entry(experiment: Experiment) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "kind": experiment.kind,
        "seed": experiment.seed,
        "versions": package_versions(),
        "cells": [cell_entry(cell) for cell in experiment.cells],
    }


def experiment_from(entry: Any) -> Experiment:
    """Raises one of MALFORMED."""
    check_option("kind", entry["kind"], KINDS)
    cells = tuple(map(_cell_from, entry["cells"]))
    check_total_runs(sum(cell.runs for cell in cells))
    return Experiment(whole_number("seed", entry["seed"], 0), cells, entry["kind"])


def _cell_from(entry: Any) -> Cell:
    check_options(entry["rule"], entry["ties"], entry["parents"])
    check_option("engine", entry["engine"], ENGINES)
    for name, least in (
        ("N", 1),
        ("max_iterations", 0),
        ("batches", 1),
        ("runs", entry["batches"]),
    ):
        whole_number(name, entry[name], least)
    problem = Problem(entry["problem"], entry["n"], entry["m"], entry["k"])
    if entry["paired"] and (problem.m, entry["engine"]) != (2, "fast"):
        raise InputError("only the fast engine pairs cells, with two objectives")
    return Cell(problem, *(entry[field.name] for field in fields(Cell)[1:]))


def batch_entry(batch: FinishedBatch, experiment: Experiment) -> dict[str, Any]:
    return {
        "cell": experiment.cells.index(batch.task.cell),
        "batch": batch.task.batch,
        "seconds": round(batch.seconds, 4),
        "versions": batch.versions,
        "runs": [
            {name: value for name, value in vars(run).items() if name != "cell" and value != ()}
            for run in batch.runs
        ],
    }


def batch_from(entry: Any, experiment: Experiment) -> FinishedBatch:
    """Raises one of MALFORMED."""
    cell = experiment.cells[whole_number("cell", entry["cell"], 0)]
    task = Task(experiment.seed, cell, range(cell.batches).index(entry["batch"]))
    members = task.members
    runs = tuple(_run_from(run, own) for run, (own, _) in zip(entry["runs"], members, strict=True))
    if [(run.cell, run.run) for run in runs] != members:
        raise InputError("the runs are not those of the batch")
    return FinishedBatch(task, runs, float(entry["seconds"]), dict(entry["versions"]))


def _run_from(entry: Any, cell: Cell) -> Run:
    def number(given: Any) -> int:
        return whole_number("a count", given, 0)

    def pairs(name: str) -> tuple[tuple[int, int], ...]:
        return tuple((number(a), number(b)) for a, b in entry.get(name, ()))

    run = Run(
        cell, number(entry["run"]), number(entry["iterations"]), entry["covered"],
        number(entry["best_coverage"]), tuple(map(number, entry.get("stage_ends", ()))),
        pairs("coverage_changes"), pairs("spread"),
    )  # fmt: skip
    if (
        run.covered is not (run.best_coverage == cell.problem.M)
        or run.iterations > cell.max_iterations
    ):
        raise InputError("the run contradicts itself")
    return run
