"""Writes the tables of docs/claims.md from the catalogue: `python -m tests.docs.claim_tables`."""

from pathlib import Path

from nsga2_lab.proving import bounds
from nsga2_properties import CLAIMS
from nsga2_properties.claims.statements import STATEMENTS
from nsga2_properties.evidence.exhaustion import universes
from nsga2_properties.evidence.proofs import PROOFS

PAGE = Path(__file__).parents[2] / "docs" / "claims.md"
MARK = "<!-- The rest of this page is written by `python -m tests.docs.claim_tables`. -->\n"


def checks_of(number, claim):
    proofs = [proof for proof in PROOFS if number in proof.numbers]
    checks = [f"proved (`{proof.id}`)" for proof in proofs if not proof.is_partial]
    checks += ["exhausted"] * any(claim in universe.claims for universe in universes())
    checks += ["sampled"] * (claim is not None)
    checks += ["measured"] * (number in bounds.jobs(False, 1))
    return checks + [f"one step proved (`{proof.id}`)" for proof in proofs if proof.is_partial]


def row(*cells):
    return f"| {' | '.join(cells)} |"


def tables():
    numbered = {claim.number: claim for claim in CLAIMS.values()}
    lines = ["", "## From the paper to the evidence", ""]
    lines += [row("Statement", "Says", "Claim", "Evidence"), row(*["---"] * 4)]
    for statement in STATEMENTS:
        claim = numbered.get(statement.number)
        evidence = ", ".join(checks_of(statement.number, claim))
        evidence = evidence or f"not checked here: {statement.unchecked}"
        lines.append(
            row(statement.name, statement.gist, f"`{claim.id}`" if claim else "", evidence)
        )

    lines += [
        "",
        "## The catalogue",
        "",
        "Conclusions are in `nsga2_properties/claims/conclusions.py`.",
    ]
    lines += ["A claim marked † reads only the input and the survivors.", ""]
    lines += [row("Claim", "Says", "Premises", "Conclusion", "Evidence"), row(*["---"] * 5)]
    for claim in CLAIMS.values():
        name = f"`{claim.id}`" + " †" * claim.needs_only_survivors
        premises = "; ".join(premise.name for premise in claim.premises)
        evidence = ", ".join(check.split(" (")[0] for check in checks_of(claim.number, claim))
        lines.append(
            row(name, claim.sentence, premises, f"`{claim.conclusion.__name__}`", evidence)
        )

    lines += ["", "## What the proofs assume", ""]
    lines += [row("Proof", "Shows", "Assumes", "Fails if we weaken"), row(*["---"] * 4)]
    for proof in PROOFS:
        assumed = "<br>".join(proof.assumptions)
        lines.append(row(f"`{proof.id}`", proof.shows, assumed, proof.weakened[0]))
    return "\n".join(lines) + "\n"


def current_page():
    return PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + tables()


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
