"""Running the proofs, the exhaustion and the sampling, and labelling what each gave."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias, get_args

from nsga2_properties.claims.catalogue import CLAIMS
from nsga2_properties.claims.claim import Claim
from nsga2_properties.evidence.exhaustion import Universe, exhaust, universes
from nsga2_properties.evidence.grounding import ground
from nsga2_properties.evidence.proofs import PROOFS
from nsga2_properties.evidence.sampling import Tally, sample
from nsga2_properties.evidence.solver import Proof, flaw_in

Kind: TypeAlias = Literal["proved", "exhausted", "sampled", "measured"]
STRONGEST_FIRST: tuple[Kind, ...] = get_args(Kind)

StatementKey: TypeAlias = int | str  # a statement's number, or the id of a claim that has none


@dataclass(frozen=True)
class Evidence:
    subject: StatementKey
    kind: Kind
    detail: str
    failure: str | None = None
    is_partial: bool = False  # it bears on a step of the argument, and not on the conclusion
    assumptions: tuple[str, ...] = ()
    cases: int | None = None
    biting: int | None = None


Job: TypeAlias = Callable[[], list[Evidence]]


def jobs(deep: bool, seed: int) -> list[Job]:
    return [
        *(partial(_by_solver, proof, 300 if deep else 30, seed) for proof in PROOFS),
        *(partial(_by_exhaustion, universe) for universe in universes(deep)),
        *(partial(_by_sampling, claim, 2_000 if deep else 100, seed) for claim in CLAIMS.values()),
    ]


def subject_of(claim: Claim) -> StatementKey:
    return claim.number or claim.id


def _by_solver(proof: Proof, records: int, seed: int) -> list[Evidence]:
    checked, false_assumption = ground(proof, records, seed)
    failure = flaw_in(proof) or false_assumption
    return [
        Evidence(
            number, "proved", proof.shows, failure, proof.is_partial, (*proof.assumptions,), checked
        )
        for number in proof.numbers
    ]


def _by_exhaustion(universe: Universe) -> list[Evidence]:
    return [
        _counted(CLAIMS[claim_id], "exhausted", f"{universe.description}: ", tally)
        for claim_id, tally in exhaust(universe).items()
    ]


def _by_sampling(claim: Claim, count: int, seed: int) -> list[Evidence]:
    return [_counted(claim, "sampled", "", sample(claim, count, seed))]


def _counted(claim: Claim, kind: Kind, scope: str, tally: Tally) -> Evidence:
    detail = f"{scope}{tally.cases:,} cases, {tally.biting:,} biting"
    return Evidence(
        subject_of(claim), kind, detail, tally.failure, cases=tally.cases, biting=tally.biting
    )
