"""The proofs' variables, read from the oracle's records so that the assumptions can be checked."""

from collections.abc import Iterator
from itertools import combinations, islice

from nsga2_properties.claims.quantities import copies, gap_bound, kept, objectives, positive
from nsga2_properties.evidence.solver import Assignment
from nsga2_reference import Problem, Step

MAX_LIST = 12  # a quantifier over a longer list is slow to check


def of_sorted_lists(step: Step, _: Problem | None) -> Iterator[Assignment]:
    order = step.orders[0]
    f = [step.values[x][0] for x in order]
    alike = (trio for trio in combinations(range(len(f)), 3) if f[trio[0]] == f[trio[2]])
    for before, i, after in islice(alike, 1 if len(f) <= MAX_LIST else 0):
        share = step.shares[0][order[i]]
        yield {"f": f, "length": len(f), "before": before, "i": i, "after": after, "share": share}


def of_values(step: Step, problem: Problem | None) -> Iterator[Assignment]:
    """One for the rarest value of the critical front, and one for the commonest."""
    front, positives, survivors = copies(step, step.critical_front), positive(step), kept(step)
    shared = {
        "m": objectives(step), "C": step.wanted, "V": len(front), "P": positives.total(),
        "a": len(step.tie_break.groups), "s": step.s, "quota": step.tie_break.quota,
        "N": step.keep, "S": len(front), "U": gap_bound(front), "D": gap_bound(front) // 2,
    }  # fmt: skip
    if problem is not None:
        shared |= {"n": problem.n, "M": problem.M}
    for A in {min(front, key=front.__getitem__), max(front, key=front.__getitem__)}:
        yield {**shared, "p": positives[A], "z": front[A] - positives[A], "kept": survivors[A]}


def of_first_front_values(step: Step, problem: Problem | None) -> Iterator[Assignment]:
    """Only where the first front is cut: otherwise line 12 keeps all of it."""
    if step.critical_rank == 1:
        yield from of_values(step, problem)


def of_even_benchmarks(step: Step, problem: Problem | None) -> Iterator[Assignment]:
    if problem is not None and problem.m != 3:
        yield from _of_benchmark(step, problem)


def of_three_objectives(step: Step, problem: Problem | None) -> Iterator[Assignment]:
    if problem is not None and problem.m == 3:
        yield from _of_benchmark(step, problem)


def _of_benchmark(step: Step, problem: Problem) -> Iterator[Assignment]:
    sizes = {
        "blocks": problem.blocks,
        "length": problem.block_length,
        "S": problem.S,
        "U": problem.U,
    }
    for assignment in islice(of_values(step, problem), 1):
        yield {**assignment, **sizes}


def of_ojzj_trios(step: Step, problem: Problem | None) -> Iterator[Assignment]:
    """The first three values of the first front."""
    assert problem is not None
    assert problem.k is not None
    n, k = problem.n, problem.k
    trio = list(copies(step, step.fronts[0]))[:3]
    if len(trio) == 3:
        assignment = {"n": n, "k": k}
        for name, (ones, zeros) in zip("xyw", trio, strict=True):
            # f_1 is k + |x|, unless |x| lies in the gap, where it is n − |x| < k.
            count = ones - k if ones >= k else n - int(ones)
            assignment |= {name: int(count), f"{name}1": int(ones), f"{name}2": int(zeros)}
        yield assignment
