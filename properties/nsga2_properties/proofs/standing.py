"""Which statements may be called proved of an oracle, here and now."""

from pathlib import Path
from threading import Event
from typing import NamedTuple

from nsga2_properties.proofs.building import NotChecked
from nsga2_properties.proofs.checking import check_proofs
from nsga2_properties.proofs.imported import import_mismatch
from nsga2_properties.proofs.model import ORACLE, translate
from nsga2_properties.proofs.record import RECORD, coq_hashes, differing, read_record, record_of
from nsga2_properties.proofs.sources import MODEL, read_sources, statement_names
from nsga2_properties.proofs.theorems import THEOREMS
from nsga2_properties.proofs.translation.refusal import Untranslatable

HOW_TO_CHECK = (
    "To check them, install Coq 8.16 (`apt install coq` on Debian 12) and run `nsga2 prove` again."
)
HOW_TO_RECORD = "`python -m nsga2_properties.proofs` checks the proofs and renews the record."


class Standing(NamedTuple):
    proved: frozenset[str]  # names in Statements.v
    checked_here: bool
    note: str  # who checked the proofs, or why they do not count


def standing_of(
    oracle: Path = ORACLE, folder: Path | None = None, stop: Event | None = None
) -> Standing:
    """Of the package in the folder `oracle`. `folder` and `stop` are those of the build."""
    record = read_record()
    if record is None:
        note = f"The record of what CI checked, {RECORD.name}, is missing or damaged."
        return Standing(frozenset(), False, f"{note} {HOW_TO_RECORD}")
    sources = read_sources()
    edited = [file for file in differing(record.coq, coq_hashes(sources)) if file != MODEL]

    def unproved(reason: str) -> Standing:
        """What is not about the oracle stands as CI checked it, if its proof is unchanged."""
        standing = [t.name for t in THEOREMS if not t.is_about_the_oracle and not edited]
        return Standing(frozenset(standing), False, f"Nothing about the oracle is proved. {reason}")

    try:
        sources[MODEL] = translate(oracle)
        now = record_of(oracle, sources)
    except Untranslatable as error:
        return unproved(f"The translator refuses {error}")
    if changed := differing(record.python, now.python):
        return unproved(
            f"The proofs trust Python that is not what CI checked: {', '.join(changed)}. "
            f"Once you have reviewed the change, {HOW_TO_RECORD}"
        )
    if oracle == ORACLE and (mismatch := import_mismatch()):
        return unproved(f"The code that runs is not the code that was translated: {mismatch}.")

    changes = ["the oracle"] * (now.coq[MODEL] != record.coq.get(MODEL)) + edited
    since = f"Changed since CI checked the proofs: {', '.join(changes)}."
    everything = frozenset(statement_names(sources))
    try:
        check_proofs(sources, folder, stop)
    except NotChecked as error:
        reason = str(error).removesuffix(".")
        if changes:
            return unproved(f"{since} The check did not succeed here: {reason}.")
        return Standing(
            everything,
            False,
            "The installed oracle translates to the model that CI checked. "
            f"The proofs were not checked again here ({reason}). {HOW_TO_CHECK}",
        )
    note = "Coq checked the proofs here, about the installed oracle. They use no axioms."
    return Standing(everything, True, f"{note} {since}" if changes else note)
