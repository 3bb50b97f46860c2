"""`nsga2 prove`: establish the paper's claims."""

import tempfile
from typing import Annotated

import typer

from nsga2_lab.common import options
from nsga2_lab.common.terminal import progress_bar, show_json
from nsga2_reference.vocabulary import whole_number


def prove(
    deep: Annotated[
        bool,
        typer.Option("--deep", help="Use more samples, runs and sizes. This takes some minutes."),
    ] = False,
    assumptions: Annotated[
        bool, typer.Option("--assumptions", help="List what the proofs trust.")
    ] = False,
    details: Annotated[
        bool, typer.Option("--details", help="Show all the evidence for each statement.")
    ] = False,
    seed: options.Seed = 1,
    as_json: options.Json = False,
) -> None:
    """Show which of the paper's 20 statements are proved, and what evidence the others have.

    The proofs are about the source of our reference implementation, and are checked again if Coq is
    installed. The exit status is 1 if anything fails, and 3 if the proofs do not cover the
    installed source.
    """
    whole_number("seed", seed, 0)
    with tempfile.TemporaryDirectory() as scratch, progress_bar("Checking") as update:
        from hypothesis.configuration import set_hypothesis_home_dir

        set_hypothesis_home_dir(scratch)  # or it leaves its caches in the user's folder

        from nsga2_lab.proving.running import gather
        from nsga2_lab.proving.summaries import exit_status, summaries, summaries_document
        from nsga2_lab.proving.table import show_summaries

        standing, evidence = gather(deep, seed, update)
    found = summaries(evidence)
    if as_json:
        show_json(summaries_document(found, standing, seed, deep))
    else:
        show_summaries(found, standing, seed, with_details=details, with_assumptions=assumptions)
    raise typer.Exit(exit_status(found))
