"""`nsga2 run`: measure runtimes."""

from pathlib import Path
from typing import Annotated

import typer

from nsga2_lab.common import options
from nsga2_lab.common.terminal import show_json
from nsga2_lab.runtimes import progress
from nsga2_lab.runtimes.cells import Engine
from nsga2_lab.runtimes.plan import plan
from nsga2_lab.runtimes.tables import measurement_document, show_measurement
from nsga2_reference.problem import ProblemName
from nsga2_reference.vocabulary import Parents


def run(
    problem: Annotated[ProblemName, typer.Argument(help="OneMinMax, LOTZ or OneJumpZeroJump.")],
    n: Annotated[str, typer.Option("-n", metavar="LIST", help="Bits, such as 50 or 30,40,50.")],
    sizes: Annotated[
        str,
        typer.Option(
            "-N", metavar="LIST", help="Population sizes: 200, or 4M for 4 times the front size."
        ),
    ] = "4M",
    m: options.Objectives = 2,
    k: options.Gap = None,
    rule: Annotated[str, typer.Option(metavar="LIST", help="Tie-breaking rules.")] = (
        "classic,balanced"
    ),
    ties: options.TieOrder = "random",
    parents: Annotated[
        Parents, typer.Option(help="Draw parents with replacement, or mutate each once.")
    ] = "uniform",
    runs: Annotated[int, typer.Option(help="Runs for each combination.")] = 50,
    seed: options.Seed = 1,
    engine: Annotated[Engine, typer.Option(help="numpy, or the literal oracle.")] = "fast",
    max_iterations: Annotated[
        int | None,
        typer.Option(help="A run that gets this far is unfinished.", show_default="by problem"),
    ] = None,
    trace: Annotated[bool, typer.Option("--trace", help="Keep each iteration's coverage.")] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Store the runs here, and go on from them.")
    ] = None,
    jobs: progress.Jobs = None,
    scheduler: progress.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Measure the evaluations that each rule takes to cover the Pareto front.

    Example: `nsga2 run omm -n 50 -N 4M,8M`
    """
    experiment = plan(
        problem, options.whole_numbers("n", n), sizes, m=m, k=k, rule=rule, ties=ties,
        parents=parents, engine=engine, runs=runs, seed=seed, max_iterations=max_iterations,
        trace=trace,
    )  # fmt: skip
    result = progress.simulate_with_progress(experiment, jobs, scheduler, out)
    if as_json:
        show_json(measurement_document(result))
    else:
        show_measurement(result)
