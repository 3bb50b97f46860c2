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


class Finding(NamedTuple):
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
        return [f"{'one step ' * item.is_partial}{item.kind}: {item.detail}" for item in shown] or [
            self.unchecked
        ]


def findings(evidence: Sequence[Evidence]) -> list[Finding]:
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
        *(Finding(s.name, s.number, s.gist, about(s.number), s.unchecked) for s in STATEMENTS),
        *(Finding(c.id, None, c.sentence, about(c.id)) for c in CLAIMS.values() if not c.number),
        Finding(EXACT_RUNTIMES, None, exact, about(EXACT_RUNTIMES)),
    ]


def _table(header: str, rows: Sequence[Finding]) -> Table:
    table = new_table(header, "evidence", "what it says, and what this run found")
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for finding in rows:
        details = Text("".join(f"\n· {line}" for line in finding.details), "dim")
        label = Text(finding.label, STYLES.get(finding.label, ""))
        table.add_row(finding.name, label, Text.assemble(finding.gist, details))
    return table


def show_findings(found: Sequence[Finding], seed: int, with_assumptions: bool) -> None:
    parts: list[Any] = [
        _table("statement", [finding for finding in found if finding.number]),
        _table("supporting fact", [finding for finding in found if not finding.number]),
        Text(LEGEND, "dim"),
    ]
    for finding in found:
        for item in finding.evidence:
            if with_assumptions and item.assumptions:
                title = (
                    f"{finding.name}, {item.detail}. Assumed, and checked on {item.cases} records:"
                )
                parts.append("\n  - ".join([title, *item.assumptions]))
            if item.failure:
                parts.append(Text(f"{finding.name} FAILED: {item.failure}", "red"))
    failed = sum(finding.label == FAILED for finding in found)
    show(*parts, f"Seed {seed}. " + (f"{failed} FAILED." if failed else "Nothing failed."))


def findings_document(found: Sequence[Finding], seed: int, deep: bool) -> dict[str, Any]:
    def entry(finding: Finding) -> dict[str, Any]:
        return {
            "name": finding.name, "number": finding.number, "says": finding.gist,
            "evidence": finding.label, "details": finding.details,
            "checks": [asdict(item) for item in finding.evidence],
        }  # fmt: skip

    return {
        "ok": all(finding.label != FAILED for finding in found),
        "seed": seed,
        "deep": deep,
        "statements": [entry(finding) for finding in found if finding.number],
        "supporting": [entry(finding) for finding in found if not finding.number],
    }
