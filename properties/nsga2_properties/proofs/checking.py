"""Asking Coq whether each statement has a proof that uses no axiom."""

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from nsga2_properties.proofs.building import NotChecked, abridged, build, output_of
from nsga2_properties.proofs.sources import LIBRARY, Sources, flaws, statement_names

AUDIT = "Audit.v"
NO_AXIOMS = "Closed under the global context"


def check_proofs(sources: Sources, folder: Path | None = None, stop: Event | None = None) -> None:
    """Raises NotChecked unless all is proved. Builds in `folder`, or else in a temporary one."""
    for flaw in flaws(sources):
        raise NotChecked(flaw)
    audit = _audit(statement_names(sources))
    with nullcontext(folder) if folder else TemporaryDirectory(prefix="nsga2-proofs-") as where:
        build({**sources, AUDIT: audit}, Path(where), stop=stop)
        answer = output_of(Path(where), AUDIT)
    if answer.strip() != NO_AXIOMS:
        raise NotChecked(f"Coq does not confirm that no axiom is used: {abridged(answer)}")


def _audit(names: Sequence[str]) -> str:
    """Nothing is imported, so no notation of the proofs can change what this file says."""
    lines = [f"From {LIBRARY} Require Statements Theorems."]
    conjunction = "I"
    for name in names:
        statement, theorem = f"{LIBRARY}.Statements.{name}", f"{LIBRARY}.Theorems.{name}_is_proved"
        lines.append(f"Definition {name} : {statement} := {theorem}.")
        conjunction = f"(conj {name} {conjunction})"
    # One question about all of them visits each shared lemma only once.
    lines += [f"Definition all_statements := {conjunction}.", "Print Assumptions all_statements."]
    return "\n".join(lines) + "\n"
