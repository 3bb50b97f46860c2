"""What `nsga2 prove` prints: one line for each statement, and then what the labels mean."""

from collections.abc import Sequence

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from nsga2_lab.common.options import NO_VERDICT
from nsga2_lab.common.terminal import new_table, printable, show
from nsga2_lab.proving.asymptotic.tables import ratio_tables
from nsga2_lab.proving.summaries import (
    CANNOT_TELL,
    FAILED,
    NOT_CHECKED,
    NOT_PROVED,
    PARTLY_PROVED,
    EvidenceSummary,
    exit_status,
)
from nsga2_properties.proofs.standing import Standing
from nsga2_properties.proofs.theorems import THEOREMS, TRUSTED_ABOUT_THE_ORACLE, TRUSTED_BY_ALL

STYLES = {
    "proved": "green", PARTLY_PROVED: "cyan", NOT_PROVED: "yellow", FAILED: "bold red",
    NOT_CHECKED: "dim", CANNOT_TELL: "yellow",
}  # fmt: skip
LEGEND = """\
proved       in Coq, for all sizes; --assumptions lists what the proofs trust
sampled      held on Hypothesis's examples, which is no proof
measured     held for the means of seeded runs, which is no proof
illustrated  runs kept to its shape; no measurement establishes a big-O claim
cannot tell  runs missed our criteria, which does not refute a big-O claim"""


def show_summaries(
    found: Sequence[EvidenceSummary],
    standing: Standing,
    seed: int,
    *,
    with_details: bool,
    with_assumptions: bool,
) -> None:
    parts: list[RenderableType] = [
        _table("statement", [summary for summary in found if summary.number], with_details),
        _table("supporting fact", [s for s in found if not s.number], with_details),
        Text("\n".join([LEGEND, *_proved_parts(found, standing)]), "dim"),
    ]
    if with_details:
        for summary in found:
            parts += ratio_tables(summary.name, summary.evidence)
    if with_assumptions:
        trusted = [*TRUSTED_BY_ALL, *TRUSTED_ABOUT_THE_ORACLE]
        parts.append("\n  - ".join(["The proofs trust that:", *trusted]))
    parts += [
        Text(f"{summary.name} FAILED: {item.failure}", "red")
        for summary in found
        for item in summary.evidence
        if item.failure
    ]
    last_line = f"Seed {seed}. {_verdict(found)}"
    if not with_details:
        last_line += " --details shows the evidence."
    show(*parts, f"{printable(standing.note)}\n{last_line}")


def _table(header: str, rows: Sequence[EvidenceSummary], with_details: bool) -> Table:
    table = new_table(header, "evidence", "what it says")
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for summary in rows:
        says = Text(summary.gist)
        if with_details:
            says.append("".join(f"\n· {line}" for line in summary.details), "dim")
        table.add_row(summary.name, Text(summary.label, STYLES.get(summary.label, "")), says)
    return table


def _proved_parts(found: Sequence[EvidenceSummary], standing: Standing) -> list[str]:
    names = {summary.number or summary.name: summary.name for summary in found}
    return [
        f"{names[theorem.subject]} is proved only {theorem.only}."
        for theorem in THEOREMS
        if theorem.only and theorem.name in standing.proved
    ]


def _verdict(found: Sequence[EvidenceSummary]) -> str:
    failed = sum(summary.label == FAILED for summary in found)
    if failed:
        return f"{failed} FAILED."
    if exit_status(found) == NO_VERDICT:
        return "No verdict, and no counterexample."
    return "Nothing failed."
