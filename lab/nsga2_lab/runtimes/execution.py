"""Carrying out an experiment: skip what is stored, run the rest, and store it as it finishes."""

import time
from collections.abc import Callable, Collection
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import NamedTuple

from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.cluster import run_on_cluster
from nsga2_lab.runtimes.cores import run_locally, usable_cores
from nsga2_lab.runtimes.csv_files import write_runs
from nsga2_lab.runtimes.measure import Measurement
from nsga2_lab.runtimes.plan import Experiment, Task
from nsga2_lab.runtimes.results import FinishedBatch
from nsga2_lab.runtimes.store import Store, open_store
from nsga2_reference.vocabulary import whole_number


class Progress(NamedTuple):
    share: float  # of the estimated work
    runs_done: int
    runs: int
    seconds_left: float | None


class _Collector:
    def __init__(
        self, tasks: list[Task], store: Store | None, show: Callable[[Progress], None]
    ) -> None:
        self._store, self._show = store, show
        self.batches = {t: store.batches[t] for t in tasks if t in store.batches} if store else {}
        self.left = sorted((t for t in tasks if t not in self.batches), key=lambda t: -t.cost)
        self._total = sum(task.cost for task in tasks)
        self._done = self._done_before = sum(task.cost for task in self.batches)
        self._runs = sum(len(task.members) for task in tasks)
        self._runs_done = sum(len(batch.runs) for batch in self.batches.values())
        self._under_way: dict[Task, float] = {}
        self._start = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    def advanced(self, task: Task, share: float) -> None:
        if task not in self.batches:
            self._under_way[task] = share * task.cost
        done = self._done + sum(self._under_way.values())
        new = done - self._done_before
        left = self.seconds * (self._total - done) / new if new > 0 else None
        self._show(Progress(done / self._total, self._runs_done, self._runs, left))

    def finished(self, batch: FinishedBatch) -> None:
        if self._store:
            self._store.add(batch)
        self.batches[batch.task] = batch
        self._under_way.pop(batch.task, None)
        self._done += batch.task.cost
        self._runs_done += len(batch.runs)
        self.advanced(batch.task, 1)


def carry_out(
    experiment: Experiment,
    *,
    jobs: int | None = 1,
    scheduler: str | None = None,
    out: Path | None = None,
    only: Collection[Cell] | None = None,
    show: Callable[[Progress], None] = lambda progress: None,
) -> Measurement:
    """`jobs=None` uses all cores. The longest batches start first, so the cores end together."""
    jobs = usable_cores() if jobs is None else whole_number("jobs", jobs, 1)
    with open_store(out, experiment) if out else nullcontext() as store:
        planned = store.experiment if store else experiment
        stored_as = dict(zip(experiment.cells, planned.cells, strict=True))
        cells = {stored_as[cell] for cell in (experiment.cells if only is None else only)}
        tasks = [task for task in planned.tasks() if task.cell in cells]
        collector = _Collector(tasks, store, show)
        try:
            if collector.left and scheduler:
                run_on_cluster(collector.left, scheduler, collector)
            elif collector.left:
                run_locally(collector.left, jobs, collector)
        except KeyboardInterrupt:
            if store:
                with suppress(OSError):
                    write_runs(store.folder, store.runs(), experiment.seed)
            raise
        seconds = collector.seconds
        if store:
            write_runs(store.folder, store.runs(), experiment.seed)
    runs = tuple(run for task in tasks for run in collector.batches[task].runs)
    return Measurement(experiment.seed, seconds, runs)
