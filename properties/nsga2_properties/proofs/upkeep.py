"""Keeping Model.v and the record in step with the oracle."""

from nsga2_properties.proofs.building import NotChecked
from nsga2_properties.proofs.checking import check_proofs
from nsga2_properties.proofs.imported import import_mismatch
from nsga2_properties.proofs.model import COQ_SOURCES, ORACLE, translate
from nsga2_properties.proofs.record import RECORD, differing, read_record, record_of, write_record
from nsga2_properties.proofs.sources import MODEL, Sources, read_sources, statement_names
from nsga2_properties.proofs.theorems import THEOREMS


def renew() -> None:
    """The record is written last, so that it never vouches for what Coq has not accepted."""
    (COQ_SOURCES / MODEL).write_text(translate(ORACLE), "utf-8")
    sources = read_sources(COQ_SOURCES)
    record = record_of(ORACLE, sources)
    _check(sources)
    write_record(record)


def verify() -> None:
    """Changes nothing."""
    if stale := staleness():
        raise NotChecked(f"{stale}; run `python -m nsga2_properties.proofs`")
    _check(read_sources(COQ_SOURCES))


def staleness() -> str | None:
    """Needs no Coq."""
    sources = read_sources(COQ_SOURCES)
    if sources.get(MODEL) != translate(ORACLE):
        return f"{MODEL} is not the translation of the oracle"
    then, now = read_record(), record_of(ORACLE, sources)
    if then is None:
        return f"{RECORD.name} is missing or damaged"
    if files := differing(then.python, now.python) + differing(then.coq, now.coq):
        return f"{RECORD.name} is stale for {', '.join(files)}"
    return None


def _check(sources: Sources) -> None:
    if mismatch := import_mismatch():
        raise NotChecked(mismatch)
    if unmatched := {theorem.name for theorem in THEOREMS} ^ set(statement_names(sources)):
        names = ", ".join(sorted(unmatched))
        raise NotChecked(f"only one of Statements.v and theorems.py has {names}")
    check_proofs(sources)
