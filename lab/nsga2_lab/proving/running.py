"""Gathering the evidence: Coq checks the proofs while this process samples and measures."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from nsga2_lab.proving import bounds
from nsga2_properties.evidence import gathering
from nsga2_properties.evidence.gathering import Evidence, Job, Kind, StatementKey
from nsga2_properties.proofs.standing import Standing, compare, settle


def gather(
    deep: bool, seed: int, update: Callable[[float, str], None]
) -> tuple[Standing, list[Evidence]]:
    groups: dict[Kind, Mapping[StatementKey, Job]] = {
        "sampled": gathering.jobs(deep, seed),
        "measured": bounds.jobs(deep, seed),
    }
    jobs = [(kind, *entry) for kind, group in groups.items() for entry in group.items()]
    steps = len(jobs) + 1
    evidence = []
    stop = Event()
    with ThreadPoolExecutor(1) as beside:
        try:
            proofs = beside.submit(settle, compare(), stop=stop)
            for done, (kind, subject, job) in enumerate(jobs):
                update(done / steps, f"check {done + 1} of {steps}")
                evidence += _outcome(kind, subject, job)
            update(len(jobs) / steps, "the proofs")
            standing = proofs.result()
        finally:
            stop.set()  # after Ctrl-C, this ends coqc and removes its folder
    return standing, [*gathering.of_proofs(standing), *evidence]


def _outcome(kind: Kind, subject: StatementKey, job: Job) -> list[Evidence]:
    """Every input here is legal, so code that raises an error on one has failed."""
    try:
        return job()
    except (MemoryError, OSError):
        raise  # these are about the machine
    except Exception as error:
        failure = f"a legal input raised {type(error).__name__}: {error}"
        return [Evidence(subject, kind, "stopped by an error", failure)]
