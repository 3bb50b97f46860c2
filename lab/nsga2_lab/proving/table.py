"""The tables of `nsga2 prove`: for each statement, the strongest evidence that was produced."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from rich.table import Table
from rich.text import Text

from nsga2_lab.common.terminal import new_table, show
from nsga2_lab.proving.bounds import EXACT_RUNTIMES
from nsga2_properties import CLAIMS
from nsga2_properties.claims.statements import STATEMENTS
from nsga2_properties.evidence.gathering import STRONGEST_FIRST, Evidence

NOT_CHECKED, FAILED = "not checked here", "FAILED"
STYLES = {"proved": "green", "exhausted": "cyan", FAILED: "bold red", NOT_CHECKED: "dim"}
LEGEND = """\
proved     by Z3 for all sizes, from assumptions that --assumptions lists
exhausted  every population, tie order and draw of that size, up to symmetry
sampled    Hypothesis's examples; a case is biting if the claim is not trivial
measured   means of seeded runs, which is no proof"""


class EvidenceSummary(NamedTuple):
    name: str
    number: int | None
    gist: str
    evidence: list[Evidence]  # the strongest first
    unchecked: str = ""

    @property
    def label(self) -> str:
        if any(item.failure for item in self.evidence):
            return FAILED
        return next((item.kind for item in self.evidence if not item.is_partial), NOT_CHECKED)

    @property
    def details(self) -> list[str]:
        """The strongest of each kind."""
        best = {(item.kind, item.is_partial): item for item in reversed(self.evidence)}
        shown = [item for item in self.evidence if best[item.kind, item.is_partial] is item]
        lines = [
            f"{'one step ' if item.is_partial else ''}{item.kind}: {item.detail}" for item in shown
        ]
        return lines or [self.unchecked]


def summaries(evidence: Sequence[Evidence]) -> list[EvidenceSummary]:
    def about(subject: int | str) -> list[Evidence]:
        return sorted(
            (item for item in evidence if item.subject == subject),
            key=lambda item: (
                item.is_partial,
                STRONGEST_FIRST.index(item.kind),
                -(item.biting or 0),
            ),
        )

    exact = "The fast engine's mean runtime is that of the solved Markov chain."
    return [
        *(
            EvidenceSummary(s.name, s.number, s.gist, about(s.number), s.unchecked)
            for s in STATEMENTS
        ),
        *(
            EvidenceSummary(c.id, None, c.sentence, about(c.id))
            for c in CLAIMS.values()
            if not c.number
        ),
        EvidenceSummary(EXACT_RUNTIMES, None, exact, about(EXACT_RUNTIMES)),
    ]


def _table(header: str, rows: Sequence[EvidenceSummary]) -> Table:
    table = new_table(header, "evidence", "what it says, and what this run found")
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for summary in rows:
        details = Text("".join(f"\n· {line}" for line in summary.details), "dim")
        label = Text(summary.label, STYLES.get(summary.label, ""))
        table.add_row(summary.name, label, Text.assemble(summary.gist, details))
    return table


def show_summaries(found: Sequence[EvidenceSummary], seed: int, with_assumptions: bool) -> None:
    parts: list[Any] = [
        _table("statement", [summary for summary in found if summary.number]),
        _table("supporting fact", [summary for summary in found if not summary.number]),
        Text(LEGEND, "dim"),
    ]
    for summary in found:
        for item in summary.evidence:
            if with_assumptions and item.assumptions:
                title = (
                    f"{summary.name}, {item.detail}. Assumed, and checked on {item.cases} records:"
                )
                parts.append("\n  - ".join([title, *item.assumptions]))
            if item.failure:
                parts.append(Text(f"{summary.name} FAILED: {item.failure}", "red"))
    failed = sum(summary.label == FAILED for summary in found)
    show(*parts, f"Seed {seed}. " + (f"{failed} FAILED." if failed else "Nothing failed."))


def summaries_document(found: Sequence[EvidenceSummary], seed: int, deep: bool) -> dict[str, Any]:
    def entry(summary: EvidenceSummary) -> dict[str, Any]:
        return {
            "name": summary.name, "number": summary.number, "says": summary.gist,
            "evidence": summary.label, "details": summary.details,
            "checks": [asdict(item) for item in summary.evidence],
        }  # fmt: skip

    return {
        "ok": all(summary.label != FAILED for summary in found),
        "seed": seed,
        "deep": deep,
        "statements": [entry(summary) for summary in found if summary.number],
        "supporting": [entry(summary) for summary in found if not summary.number],
    }
