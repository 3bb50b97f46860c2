"""Running a statement's plan, and the label that the outcome earns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil, sqrt

import numpy as np

from nsga2_lab.proving.asymptotic import criteria
from nsga2_lab.proving.asymptotic.criteria import Point, Verdict
from nsga2_lab.proving.asymptotic.plans import Plan, Series, plans
from nsga2_lab.proving.asymptotic.trials import Trial, kept_copies
from nsga2_properties.evidence.gathering import Evidence, Job, StatementKey
from nsga2_reference import Problem
from nsga2_reference.vocabulary import Rule


@dataclass(frozen=True)
class Measurement:
    quantity: str
    formula: str
    rule: Rule
    verdict: Verdict
    multiples: tuple[int, ...]  # N over the size of the front
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Illustration(Evidence):
    has_control: bool = False  # whether the classic rule had to be rejected
    measurements: tuple[Measurement, ...] = ()


def jobs(deep: bool, seed: int) -> dict[StatementKey, Job]:
    return {
        number: partial(illustrate, number, plan, seed, deep)
        for number, plan in plans(deep).items()
    }


def illustrate(number: int, plan: Plan, seed: int, deep: bool = False) -> list[Evidence]:
    """Where the classic rule is no control, only a deep run measures it, for comparison."""
    rng = np.random.default_rng([seed, number])
    balanced = [_measure(series, "balanced", rng) for series in plan.series]
    classic = []
    if deep or not plan.no_control:
        classic = [_measure(series, "classic", rng) for series in plan.series]

    # The constant of a big-O claim is unknown, so only an explicit bound can be violated.
    failures = [
        f"{found.quantity}, n = {point.n}, N = {point.N:,}: the mean of {point.mean:.1f} "
        f"is clearly above the proof's bound of {point.bound:.1f}"
        for found in balanced
        for point in found.points
        if criteria.against_bound(point) == "rejected"
    ]
    is_met = _verdict(balanced) == "met"
    control_holds = bool(plan.no_control) or _verdict(classic) == "rejected"
    parts = [f"the balanced rule {_in_words(balanced)}"]
    if classic:
        parts.append(f"the classic rule {_in_words(classic)}")
    if plan.no_control:
        parts.append(f"no control, since {plan.no_control}")
    elif not control_holds:
        parts.append("as the control, it should have been rejected")
    illustration = Illustration(
        number, "illustrated" if is_met and control_holds else "cannot tell", "; ".join(parts),
        "; ".join(failures) or None,
        cases=sum(point.runs for found in balanced for point in found.points),
        has_control=not plan.no_control, measurements=(*balanced, *classic),
    )  # fmt: skip
    return [illustration]


def _measure(series: Series, rule: Rule, rng: np.random.Generator) -> Measurement:
    points = tuple(
        _point(series, problem, multiple * problem.M, rule, rng)
        for problem in series.problems
        for multiple in series.multiples
    )
    verdict, multiples = criteria.verdict_on(points), tuple(series.multiples)
    return Measurement(series.quantity, series.formula, rule, verdict, multiples, points)


def _point(series: Series, problem: Problem, N: int, rule: Rule, rng: np.random.Generator) -> Point:
    expression = series.expression(problem, N) if series.expression else None
    bound = None
    if series.bound and (expression is None or kept_copies(problem, N) == 1):
        bound = series.bound(problem, N)
    budget = ceil(criteria.BUDGET * (expression or bound or 0))
    times = series.measure(Trial(problem, N, rule, series.runs, budget, rng))
    mean = float(times.mean())
    return Point(
        problem.n, N, series.runs, int((times > budget).sum()), mean,
        float(times.std(ddof=1)) / sqrt(series.runs), expression,
        mean / expression if expression else None, bound,
    )  # fmt: skip


def _verdict(measurements: Sequence[Measurement]) -> Verdict:
    return criteria.worst([found.verdict for found in measurements])


def _in_words(measurements: Sequence[Measurement]) -> str:
    outcomes = {"met": "meets the criteria", "unclear": "is undecided", "rejected": "is rejected"}
    factors = [growth.factor for found in measurements for growth in criteria.growths(found.points)]
    shares = [p.mean / p.bound for found in measurements for p in found.points if p.bound]
    figures = []
    if factors:
        figures.append(f"its ratio grows by a factor of up to {max(factors):.2f}")
    if shares:
        figures.append(f"its means reach {max(shares):.0%} of the explicit bound")
    return f"{outcomes[_verdict(measurements)]} ({', and '.join(figures)})"
