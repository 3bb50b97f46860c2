"""Starting a batch on either engine, from the seed and the batch's place in the experiment."""

import hashlib
import json
from functools import partial

import numpy as np

from nsga2_fast.arrays import Ints, generator
from nsga2_fast.batch import Batch
from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.plan import Task
from nsga2_reference import SeededChoices, evaluate, generations, pareto_front


class ReferenceBatch:
    """One run of the oracle, seen as the fast engine's `Batch` is."""

    def __init__(self, cell: Cell, seed: int) -> None:
        self._front = pareto_front(cell.problem)
        self._generations = generations(
            partial(evaluate, cell.problem), cell.problem.n, cell.N,
            rule=cell.rule, ties=cell.ties, parents=cell.parents, choices=SeededChoices(seed),
        )  # fmt: skip
        self.advance()

    def advance(self) -> None:
        self._values = next(self._generations).values
        self.values = np.array(self._values).T[:, None, :]

    def coverage(self) -> Ints:
        return np.array([len(self._front.intersection(self._values))])


def start_batch(task: Task) -> Batch | ReferenceBatch:
    cell = task.cell
    # A hash gives each batch a stream of its own, whatever else the experiment holds.
    name = json.dumps([task.seed, cell.setting(), task.batch])
    seed = int.from_bytes(hashlib.sha256(name.encode()).digest())
    if cell.engine == "reference":
        return ReferenceBatch(cell, seed)
    is_balanced = np.array([own.rule == "balanced" for own, _ in task.members])
    rule = is_balanced if cell.paired else cell.rule
    return Batch(
        cell.problem, cell.N, len(is_balanced), rule, cell.ties, cell.parents, generator(seed)
    )
