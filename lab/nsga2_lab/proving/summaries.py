"""For each statement, the evidence that this run produced, and the label that it earns."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from nsga2_lab.common.options import NO_VERDICT, VIOLATION
from nsga2_lab.proving.bounds import EXACT_RUNTIMES
from nsga2_properties import CLAIMS
from nsga2_properties.claims.statements import STATEMENTS, SUPPORTING_FACTS
from nsga2_properties.evidence.gathering import KINDS_IN_ORDER, Evidence, StatementKey
from nsga2_properties.proofs.standing import Standing

PARTLY_PROVED, NOT_PROVED = "partly proved", "not proved"
NOT_CHECKED, CANNOT_TELL, FAILED = "not checked here", "cannot tell", "FAILED"


class EvidenceSummary(NamedTuple):
    name: str
    number: int | None
    gist: str
    evidence: list[Evidence]  # the proof first
    unchecked: str = ""

    @property
    def label(self) -> str:
        if any(item.failure for item in self.evidence):
            return FAILED
        if not self.evidence:
            return NOT_CHECKED
        first = self.evidence[0]
        if not first.is_partial:
            return first.kind
        if any(item.kind == "measured" for item in self.evidence):
            return "measured"  # the runtime is the point of the theorem, and no proof covers it
        return PARTLY_PROVED if first.kind == "proved" else first.kind

    @property
    def details(self) -> list[str]:
        lines = [
            f"{'in part, ' if item.is_partial else ''}{item.kind}: {item.detail}"
            for item in self.evidence
        ]
        return lines or [self.unchecked]


def summaries(evidence: Sequence[Evidence]) -> list[EvidenceSummary]:
    def about(subject: StatementKey) -> list[Evidence]:
        found = (item for item in evidence if item.subject == subject)
        return sorted(found, key=lambda item: KINDS_IN_ORDER.index(item.kind))

    facts = dict(SUPPORTING_FACTS)
    for claim in CLAIMS.values():
        if not claim.number:
            facts.setdefault(claim.id, claim.sentence)
    facts[EXACT_RUNTIMES] = "the fast engine's mean runtime is the exact one"
    return [
        *(
            EvidenceSummary(s.name, s.number, s.gist, about(s.number), s.unchecked)
            for s in STATEMENTS
        ),
        *(EvidenceSummary(name, None, gist, about(name)) for name, gist in facts.items()),
    ]


def exit_status(found: Sequence[EvidenceSummary]) -> int:
    evidence = [item for summary in found for item in summary.evidence]
    if any(item.failure for item in evidence):
        return VIOLATION
    if any(item.kind == NOT_PROVED for item in evidence):
        return NO_VERDICT
    return 0


def summaries_document(
    found: Sequence[EvidenceSummary], standing: Standing, seed: int, deep: bool
) -> dict[str, Any]:
    def entry(summary: EvidenceSummary) -> dict[str, Any]:
        says = CLAIMS[summary.name].sentence if summary.name in CLAIMS else summary.gist
        return {
            "name": summary.name, "number": summary.number, "says": says,
            "evidence": summary.label, "details": summary.details,
            "checks": [asdict(item) for item in summary.evidence],
        }  # fmt: skip

    return {
        "ok": exit_status(found) == 0,
        "seed": seed,
        "deep": deep,
        "proofs": {"checked_here": standing.checked_here, "note": standing.note},
        "statements": [entry(summary) for summary in found if summary.number],
        "supporting": [entry(summary) for summary in found if not summary.number],
    }
