"""Refusing an experiment that cannot fit, before any of it starts."""

import math

from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.own_code import AnyProblem, OwnProblem
from nsga2_reference import TooLargeError
from nsga2_reference.benchmarks import MAX_LISTED_FRONT

MAX_BITS = 10**8
MAX_POPULATION = 10**8  # the fast engine numbers rows with 32 bits
MAX_RUNS = 10**6


def check_sizes(problem: AnyProblem, N: int) -> None:
    if problem.n > MAX_BITS:
        raise TooLargeError(f"n is above {MAX_BITS:,}, which does not fit in memory; lower n")
    if N > MAX_POPULATION:
        raise TooLargeError(
            f"N is above {MAX_POPULATION:,}, which does not fit in memory; lower N, n or m"
        )


def check_total_runs(runs: int) -> None:
    if runs > MAX_RUNS:
        raise TooLargeError(
            f"more than {MAX_RUNS:,} runs in all do not fit in memory; lower runs, or split the "
            "experiment"
        )


def batch_bytes(cell: Cell) -> int:
    """A rough upper estimate of what one batch of the cell takes."""
    n, m = cell.problem.n, cell.problem.m
    if cell.engine == "reference" or isinstance(cell.problem, OwnProblem):
        return cell.N * (32 * n + 1_000 * m)  # Python's tuples of bits, and its numbers
    # A few copies of the packed genomes, some 25 index arrays, and tables of counts.
    words = n // 64 + cell.problem.blocks
    at_once = max(math.ceil(len(runs) / len(batches)) for runs, batches in cell.instalments())
    return at_once * (cell.N * (64 * words + 200 * m) + 200 * n)


def check_memory(cell: Cell, available: int, where: str = "are free") -> None:
    needed = batch_bytes(cell)
    if needed > available:
        raise TooLargeError(
            f"n = {cell.problem.n:,} with N = {cell.N:,} needs about {needed / 2**30:,.1f} GiB of "
            f"memory, and {available / 2**30:,.1f} GiB {where}; lower N, n or m"
        )


def check_front(cell: Cell) -> None:
    if cell.engine == "reference" and cell.problem.M > MAX_LISTED_FRONT:
        raise TooLargeError(
            f"the reference engine lists at most {MAX_LISTED_FRONT:,} front values; "
            "lower n or m, or use the fast engine"
        )
