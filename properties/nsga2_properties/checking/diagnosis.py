"""Naming the cause of a failure, but only if its model explains every answer of the target."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import isfinite
from typing import NamedTuple

from nsga2_properties.checking.answered_case import AnsweredCase
from nsga2_properties.checking.target import Answer, Case, negated
from nsga2_properties.judging.judge import TOLERANCE, judge
from nsga2_properties.judging.verdict import Deadline, OutOfTimeError
from nsga2_properties.variants.catalogue import (
    VARIANTS,
    WRONG_QUOTA,
    Entry,
    checked_variants,
    models_of,
    suspects,
)
from nsga2_properties.variants.explaining import Observation, Terms, explains
from nsga2_properties.variants.lots import draws_without_a_quota
from nsga2_properties.variants.model import Model
from nsga2_reference import Step
from nsga2_reference.vocabulary import Rule, has_quota

SHARE_FOR_ONE_ANSWER = 0.25  # of the time, so that one hard answer does not hide a refutation
CLASSIC_RULE = Entry("classic-rule", "it uses the classic rule, and not the balanced one", [])


class Cause(NamedTuple):
    name: str | None  # None if it is unknown; several causes have commas between them
    sentence: str
    is_variant: bool = False  # then `--variant NAME` accepts it


def find_cause(
    answers: Sequence[tuple[Case, Answer]],
    rule: Rule,
    *,
    variants: str | Iterable[str] = (),
    tolerance: float = TOLERANCE,
    seconds: float = 4.0,
) -> Cause:
    """The fewest known causes that, beside the accepted `variants`, explain all the answers.

    A crash is no answer, and no model covers values that are infinite or NaN.
    """
    accepted = checked_variants(variants)
    usable = [(case, answer) for case, answer in answers if _is_modelled(case, answer)]
    evidence = _Evidence(usable, Terms(has_quota(rule), tolerance), seconds)
    try:
        if evidence.is_explained_by(Model(accepted)):
            return _cause_across_answers(usable)
        for candidates in suspects(accepted):
            if fitting := evidence.fitting(candidates, accepted):
                return _cause_among(fitting, evidence, len(usable))
    except OutOfTimeError:
        return _unknown(f"the known causes could not all be tried within {seconds:g} s")
    return _unknown("no known variant or fault, and no pair of them, explains all its answers")


def _unknown(why: str) -> Cause:
    return Cause(None, f"unknown: {why}")


def _is_modelled(case: Case, answer: Answer) -> bool:
    parts = answer.survivors, answer.ranks, answer.distances
    is_finite = all(all(map(isfinite, row)) for row in case.values)
    return is_finite and any(part is not None for part in parts)


class _Evidence:
    def __init__(self, answers: list[tuple[Case, Answer]], terms: Terms, seconds: float) -> None:
        self._terms, self._seconds, self._deadline = terms, seconds, Deadline(seconds)
        distinct = {
            (case.values, case.keep, repr(answer)): Observation(
                case.values, case.keep, answer.survivors, answer.ranks, answer.distances
            )
            for case, answer in answers
        }
        self.observations = sorted(distinct.values(), key=lambda seen: len(seen.values))

    def is_explained_by(self, model: Model) -> bool:
        """Raises `OutOfTimeError` if no answer refutes it, and some are not settled."""
        is_settled = True
        for i, seen in enumerate(self.observations):
            seconds = min(self._deadline.seconds_left(), self._seconds * SHARE_FOR_ONE_ANSWER)
            try:
                if not explains(model, seen, self._terms, Deadline(seconds)):
                    # What refutes one model tends to refute the next.
                    self.observations.insert(0, self.observations.pop(i))
                    return False
            except OutOfTimeError:
                is_settled = False
        if not is_settled:
            raise OutOfTimeError
        return True

    def fitting(
        self, candidates: list[tuple[Entry, ...]], accepted: tuple[str, ...]
    ) -> list[tuple[tuple[Entry, ...], Model]]:
        found = []
        for entries in candidates:
            if model := next(filter(self.is_explained_by, models_of(entries, accepted)), None):
                found.append((entries, model))
        return found


def _cause_among(
    fitting: list[tuple[tuple[Entry, ...], Model]], evidence: _Evidence, count: int
) -> Cause:
    if len(fitting) > 1:
        names = [" with ".join(entry.name for entry in entries) for entries, _ in fitting]
        more = ", and others" if len(names) > 4 else ""
        return _unknown(f"each of these explains all its answers: {', '.join(names[:4])}{more}")
    [(entries, model)] = fitting
    if not model.honours_quota and draws_without_a_quota(model, evidence.observations):
        entries = tuple(CLASSIC_RULE if entry.name == WRONG_QUOTA else entry for entry in entries)
    told = " and ".join(f"{entry.name} ({entry.does})" for entry in entries)
    return Cause(
        ",".join(entry.name for entry in entries),
        f"{told}, which {'explains' if len(entries) == 1 else 'together explain'} all {count} "
        "answers",
        all(entry.name in VARIANTS for entry in entries),
    )


def _cause_across_answers(answers: list[tuple[Case, Answer]]) -> Cause:
    """Each answer is allowed by itself, so only answers to the same input can show a fault."""
    by_call = defaultdict(set)
    for case, answer in answers:
        if answer.survivors is not None:
            by_call[case.values, case.keep, case.seed].add(frozenset(answer.survivors))
    if any(len(given) > 1 for given in by_call.values()):
        does = "each answer is allowed, but the seed does not determine which one it gives"
        return Cause("seed-ignored", f"seed-ignored ({does})")
    return _unknown("each answer that it gave is allowed, taken by itself")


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
