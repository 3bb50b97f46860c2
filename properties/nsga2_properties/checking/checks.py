"""The named checks that look at one answer at a time."""

from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import NamedTuple, TypeAlias

from nsga2_properties.checking.intermediates import can_check_distances, wrong_distance, wrong_rank
from nsga2_properties.checking.trial import Trial
from nsga2_properties.claims.catalogue import CLAIMS
from nsga2_properties.claims.claim import Claim
from nsga2_properties.judging.ranks import form_objection, rank_objection
from nsga2_properties.judging.verdict import OutOfTimeError, rows_text
from nsga2_reference.vocabulary import Rule

SMALL = 8  # rows
LEMMAS = ("lemma-2", "lemma-4", "lemma-6", "lemma-16", "lemma-19", "lemma-20")
UNIFORM = "uniform-ties"


class Outcome(Enum):
    FINE = "fine"
    ROUNDED = "explained by rounding"
    UNDECIDED = "undecided"
    NOT_APPLICABLE = "not applicable"


Finding: TypeAlias = Outcome | str  # a string says what is wrong


class Check(NamedTuple):
    name: str
    demands: str
    examine: Callable[[Trial], Finding]


def _well_formed(trial: Trial) -> Finding:
    answer, (values, keep, _) = trial.answer, trial.case
    if answer.unsupported is not None:
        return Outcome.NOT_APPLICABLE
    if answer.survivors is None:
        return f"it failed: {answer.error}"
    objection = form_objection(answer.survivors, len(values), keep)
    return objection.reason if objection else Outcome.FINE


def _rank_order(trial: Trial) -> Finding:
    if trial.survivors is None:
        return Outcome.NOT_APPLICABLE
    step = trial.stable_step
    objection = rank_objection(step.values, step.fronts, set(trial.survivors))
    return objection.reason if objection else Outcome.FINE


def _legal(trial: Trial) -> Finding:
    if trial.survivors is None:
        return Outcome.NOT_APPLICABLE
    verdict = trial.verdict
    if verdict.status == "legal":
        return Outcome.ROUNDED if verdict.rounding else Outcome.FINE
    return verdict.reason if verdict.status == "illegal" else Outcome.UNDECIDED


def _lemma(claim: Claim, trial: Trial) -> Finding:
    if trial.survivors is None or not claim.bites(trial.observed, trial.problem):
        return Outcome.NOT_APPLICABLE
    if claim.conclusion(trial.observed, trial.problem):
        return Outcome.FINE
    return f"Lemma {claim.number} is broken: {trial.verdict.reason}"


def _same_seed(trial: Trial) -> Finding:
    step = trial.stable_step
    has_draw, is_small = step.s < len(step.critical_class), len(step.values) <= SMALL
    if trial.survivors is None or not (has_draw or is_small):
        return Outcome.NOT_APPLICABLE
    for _ in range(6 if has_draw and is_small else 1):  # a small draw can repeat by chance
        again = Trial(trial.terms, trial.case).survivors
        if again != trial.survivors:
            then = "no well-formed answer" if again is None else rows_text(again)
            return f"seed {trial.case.seed} gave {rows_text(trial.survivors)}, and then {then}"
    return Outcome.FINE


def _ranks(trial: Trial) -> Finding:
    if trial.answer.ranks is None:
        return Outcome.NOT_APPLICABLE
    return wrong_rank(trial.stable_step, trial.answer.ranks) or Outcome.FINE


def _distances(trial: Trial) -> Finding:
    given, terms = trial.answer.distances, trial.terms
    if given is None or not can_check_distances(trial.stable_step):
        return Outcome.NOT_APPLICABLE
    try:
        return (
            wrong_distance(trial.stable_step, given, terms.tolerance, terms.seconds) or Outcome.FINE
        )
    except OutOfTimeError:
        return Outcome.UNDECIDED


def checks_for(rule: Rule) -> list[Check]:
    claims = [CLAIMS[name] for name in LEMMAS]
    return [
        Check("well-formed", "`keep` different rows come back", _well_formed),
        Check("rank-order", "better ranks survive first", _rank_order),
        Check("legal", f"some tie order and draw of the {rule} rule give the answer", _legal),
        *(
            Check(claim.id, claim.sentence, partial(_lemma, claim))
            for claim in claims
            if all(premise.rule in (None, rule) for premise in claim.premises)
        ),
        Check("ranks", "the ranks, if offered, are right", _ranks),
        Check("distances", "the distances, if offered, are right", _distances),
        Check("same-seed", "the same seed gives the same answer", _same_seed),
    ]


def check_names(rule: Rule) -> list[str]:
    return [*(check.name for check in checks_for(rule)), UNIFORM]
