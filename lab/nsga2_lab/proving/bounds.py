"""The paper's runtime bounds with explicit constants, against measured means."""

import statistics
from collections.abc import Sequence
from functools import partial
from itertools import islice
from math import e, sqrt

from nsga2_lab.runtimes.measure import measure
from nsga2_properties import expected_evaluations
from nsga2_properties.claims.quantities import ojzj_stage
from nsga2_properties.evidence.gathering import Evidence, Job
from nsga2_reference import Problem, SeededChoices, evaluate, generations
from nsga2_reference.vocabulary import PAPER_RULES, TIES, unhandled

STANDARD_ERRORS = 5.0  # a two-sided false alarm about once in two million
EXACT_RUNTIMES = "exact-runtimes"

MANY_OBJECTIVES = (
    Problem("omm", 20), Problem("omm", 12, 4), Problem("omm", 9, 6), Problem("lotz", 12),
    Problem("lotz", 6, 4), Problem("ojzj", 8, k=2), Problem("ojzj", 8, 4, 2),
)  # fmt: skip
THREE_OBJECTIVES = (Problem("omm", 4, 3), Problem("omm", 12, 3))
STAGE_ONE = tuple((Problem("ojzj", 2 * k, k=k), N) for k in (2, 3, 4) for N in (1, 4, 12))


def jobs(deep: bool, seed: int) -> dict[int | str, Job]:
    runs = 300 if deep else 30
    return {
        3: partial(_covering, 3, MANY_OBJECTIVES, runs, seed),
        5: partial(_covering, 5, THREE_OBJECTIVES, runs, seed),
        10: partial(_stage_one, 8 * runs, seed),
        EXACT_RUNTIMES: partial(_exact_runtimes, 1_000 * runs, seed),
    }


def iteration_bound(problem: Problem) -> float:
    """Theorem 3, and Theorem 5, where M = (n/2 + 1)²."""
    n, M, k = problem.n, problem.M, problem.gap
    match problem.name:
        case "omm":
            return 2 * e * n * M
        case "lotz":
            return 2 * e * n * M + 2 * e * n**2
        case "ojzj":
            return float(2 * e * n**k * M + 2 * e * k * problem.blocks * n)
        case _:
            raise unhandled(problem.name)


def against_bounds(number: int, samples: Sequence[tuple[str, Sequence[float], float]]) -> Evidence:
    """Each sample is (where, iterations, bound). Its mean must lie clearly below its bound."""
    failures = [
        f"{where}: the mean of {statistics.fmean(sample):.1f} is not clearly below {bound:.1f}"
        for where, sample, bound in samples
        if statistics.fmean(sample) + STANDARD_ERRORS * _standard_error(sample) > bound
    ]
    share = max(statistics.fmean(sample) / bound for _, sample, bound in samples)
    runs = sum(len(sample) for _, sample, _ in samples)
    detail = f"{len(samples)} settings, {runs:,} runs: means reach {share:.1%} of the bound"
    return Evidence(number, "measured", detail, "; ".join(failures) or None, cases=runs)


def _standard_error(sample: Sequence[float]) -> float:
    return statistics.stdev(sample) / sqrt(len(sample))


def _covering(number: int, problems: Sequence[Problem], runs: int, seed: int) -> list[Evidence]:
    """At the least N that the theorem allows. A run cut off by this budget fails the bound."""
    samples = []
    for problem in problems:
        bound = iteration_bound(problem)
        result = measure(
            problem.name, problem.n, problem.S + problem.U, m=problem.m, k=problem.k,
            rule="balanced", runs=runs, seed=seed, max_iterations=round(runs * bound),
        )  # fmt: skip
        samples.append((repr(problem), [run.iterations for run in result.runs], bound))
    return [against_bounds(number, samples)]


def _stage_one(runs: int, seed: int) -> list[Evidence]:
    """From the farthest start, until R_t holds an inner front value. A small P_t may drop it."""
    samples = []
    choices = SeededChoices(seed)
    for problem, N in STAGE_ONE:
        n, k = problem.n, problem.gap
        bound = e * k**k / N + 1
        budget, iterations = round(runs * bound), []
        for _ in range(runs):
            run = generations(
                partial(evaluate, problem), n, N, choices=choices, initial=[(0,) * n] * N
            )
            found = (
                g.t
                for g in islice(run, budget)
                if g.step and ojzj_stage(g.step.values, problem) > 1
            )
            iterations.append(next(found, budget))
        samples.append((f"{problem!r}, N = {N}", iterations, bound))
    return [against_bounds(10, samples)]


def _exact_runtimes(runs: int, seed: int) -> list[Evidence]:
    errors = []
    for rule in PAPER_RULES:
        for ties in TIES:
            result = measure("omm", 2, 5, rule=rule, ties=ties, runs=runs, seed=seed)
            sample = [run.evaluations for run in result.runs]
            exact = float(expected_evaluations(2, 5, rule=rule, ties=ties))
            errors.append(abs(statistics.fmean(sample) - exact) / _standard_error(sample))
    detail = f"omm, n = 2, N = 5, {len(errors)} variants: within {max(errors):.1f} standard errors"
    failure = "the fast engine's mean is off" if max(errors) > STANDARD_ERRORS else None
    return [Evidence(EXACT_RUNTIMES, "measured", detail, failure, cases=runs * len(errors))]
