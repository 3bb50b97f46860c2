"""`nsga2 prove`: establish the paper's claims."""

import tempfile
from typing import Annotated

import typer

from nsga2_lab.common import options
from nsga2_lab.common.terminal import progress_bar, show_json
from nsga2_reference.vocabulary import whole_number


def prove(
    deep: Annotated[
        bool, typer.Option("--deep", help="Larger sizes and more samples. Takes some minutes.")
    ] = False,
    assumptions: Annotated[
        bool, typer.Option("--assumptions", help="List what each proof assumes.")
    ] = False,
    seed: options.Seed = 1,
    as_json: options.Json = False,
) -> None:
    """Establish the paper's 20 statements as strongly as can be, and say how.

    Exits with 1 if anything fails.
    """
    whole_number("seed", seed, 0)
    with tempfile.TemporaryDirectory() as scratch, progress_bar("Checking") as update:
        from hypothesis.configuration import set_hypothesis_home_dir

        set_hypothesis_home_dir(scratch)  # or it leaves its caches in the user's folder

        from nsga2_lab.proving import bounds
        from nsga2_lab.proving.table import show_summaries, summaries, summaries_document
        from nsga2_properties.evidence import gathering

        jobs = [*gathering.jobs(deep, seed), *bounds.jobs(deep, seed).values()]
        evidence = []
        for done, job in enumerate(jobs):
            update(done / len(jobs), f"check {done + 1} of {len(jobs)}")
            evidence += job()
    if as_json:
        show_json(summaries_document(summaries(evidence), seed, deep))
    else:
        show_summaries(summaries(evidence), seed, assumptions)
    if any(item.failure for item in evidence):
        raise typer.Exit(options.VIOLATION)
