"""Guessing the kind of fault. What is left in a shrunk input is what the failure needs."""

from collections.abc import Iterator

from nsga2_properties.checking.answered_case import AnsweredCase
from nsga2_properties.checking.target import negated
from nsga2_properties.judging.judge import judge
from nsga2_reference import Step

BY_CHECK = {
    "same-seed": "a random source that the seed does not control",
    "uniform-ties": "final ties go by position or by value, and not by lot",
}


def likely_fault(check: str, answered: AnsweredCase) -> str:
    return BY_CHECK.get(check) or next(_suspects(check, answered))


def _suspects(check: str, answered: AnsweredCase) -> Iterator[str]:
    step = answered.stable_step
    breach = {"ranks": "rank", "distances": "distance"}.get(check) or answered.verdict.breach
    if breach == "quota":
        yield (
            "line 11 does not give each tied value its quota: the classic rule, another quota, or "
            "groups that are not by the whole value"
        )
    numbers = [abs(x) for row in answered.case.values for x in row if x]
    if any(not 1e-9 < x < 1e9 or len(repr(x)) > 9 for x in numbers):
        yield "an absolute tolerance, a finite stand-in for infinity, or too little precision"
    if len(step.values) > 30:
        yield "a code path for large inputs, or a fixed limit"
    if len(step.orders) == 1:
        yield "a single objective is mishandled"
    if any(x < 0 for row in answered.case.values for x in row):
        yield "negative values are mishandled"
    if breach == "rank":
        yield from _rank_suspects(answered)
    if any(
        len({step.values[x][j] for x in order}) == 1 < len(order)
        for j, order in enumerate(step.orders)
    ):
        yield "an objective that is constant on the front is mishandled"
    if len({step.values[x] for x in step.critical_front}) < len(step.critical_front):
        yield "copies of a value are merged, or do not share its gaps"
    if breach == "distance":
        yield from _distance_suspects(answered, step)
    yield "the number of survivors, or the bookkeeping of rows, is off"


def _rank_suspects(answered: AnsweredCase) -> Iterator[str]:
    values, keep = answered.case.values, answered.case.keep
    columns = list(zip(*values, strict=True))
    if answered.verdict.breach == "rank":
        mirrored = judge(negated(values), keep, answered.survivors or (), rule="classic")
        if len(values) == 2 and mirrored.status == "legal" and all(a != b for a, b in columns):
            yield "the direction: it prefers the other one (see --minimize), or mixes up rows"
    if any(len(set(column)) < len(column) for column in columns):
        yield "dominance is wrong where objectives are equal, or skips an objective"
    yield "the non-dominated sorting: a skipped objective, or dominators counted as ranks"


def _distance_suspects(answered: AnsweredCase, step: Step) -> Iterator[str]:
    if len(step.fronts) > 1:
        yield "other fronts leak in: the population's range, or positions used as rows"
    kept = set(answered.survivors or ())
    if not kept.issuperset(step.classes[0]) and not kept.issubset(step.classes[0]):
        yield "an end of the front does not get infinity, or small distances are preferred"

    def raw_gaps(x: int) -> float:
        ranges = (step.values[o[-1]][j] - step.values[o[0]][j] for j, o in enumerate(step.orders))
        return float(
            sum(share[x] * (size or 1) for share, size in zip(step.shares, ranges, strict=True))
        )

    dropped = set(step.critical_front) - kept
    if kept and dropped and min(map(raw_gaps, kept)) > max(map(raw_gaps, dropped)):
        yield "the gaps are not divided by their objective's range"
    yield "the distance is not the sum of each objective's normalised gap between neighbours"
