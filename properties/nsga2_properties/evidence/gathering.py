"""Labelling what the proofs and the sampling gave."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias, get_args

from nsga2_properties.claims.catalogue import CLAIMS
from nsga2_properties.claims.claim import Claim
from nsga2_properties.evidence.sampling import sample
from nsga2_properties.proofs.standing import Standing
from nsga2_properties.proofs.theorems import (
    THEOREMS,
    TRUSTED_ABOUT_THE_ORACLE,
    TRUSTED_BY_ALL,
    Theorem,
)

Kind: TypeAlias = Literal[
    "proved", "not proved", "sampled", "measured", "illustrated", "cannot tell"
]
KINDS_IN_ORDER: tuple[Kind, ...] = get_args(Kind)

StatementKey: TypeAlias = int | str  # a statement's number, or the name of a supporting fact


@dataclass(frozen=True)
class Evidence:
    subject: StatementKey
    kind: Kind
    detail: str
    failure: str | None = None
    is_partial: bool = False  # it bears on a special case, or on a step of the argument
    assumptions: tuple[str, ...] = ()
    cases: int | None = None
    biting: int | None = None


Job: TypeAlias = Callable[[], list[Evidence]]


def jobs(deep: bool, seed: int) -> dict[StatementKey, Job]:
    """Sampling runs the oracle itself, so it also tests what the proofs trust."""
    count = 2_000 if deep else 100
    return {
        subject_of(claim): partial(_by_sampling, claim, count, seed) for claim in CLAIMS.values()
    }


def subject_of(claim: Claim) -> StatementKey:
    return claim.number or claim.id


def of_proofs(standing: Standing) -> list[Evidence]:
    return [_by_proof(theorem, standing) for theorem in THEOREMS]


def _by_proof(theorem: Theorem, standing: Standing) -> Evidence:
    is_partial = bool(theorem.only)
    name = f"{theorem.name} in Statements.v"
    if theorem.name not in standing.proved:
        return Evidence(theorem.subject, "not proved", name, is_partial=is_partial)
    where = "checked here" if standing.checked_here else "checked by CI, and not again here"
    detail = f"only {theorem.only}; {name}, {where}" if is_partial else f"{name}, {where}"
    trusted: tuple[str, ...] = TRUSTED_BY_ALL
    if theorem.is_about_the_oracle:
        trusted += TRUSTED_ABOUT_THE_ORACLE
    return Evidence(theorem.subject, "proved", detail, is_partial=is_partial, assumptions=trusted)


def _by_sampling(claim: Claim, count: int, seed: int) -> list[Evidence]:
    tally = sample(claim, count, seed)
    detail = f"{tally.cases:,} cases, {tally.biting:,} of them not trivial"
    subject = subject_of(claim)
    return [
        Evidence(subject, "sampled", detail, tally.failure, cases=tally.cases, biting=tally.biting)
    ]
