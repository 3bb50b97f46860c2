"""Judging a log of steps, up to the first illegal one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from nsga2_lab.conformance.step_log import open_log
from nsga2_properties.checking.target import negated
from nsga2_properties.judging.judge import check_allowances, judge
from nsga2_reference import InputError
from nsga2_reference.vocabulary import Rule


class IllegalStep(NamedTuple):
    step: int  # from 1
    line: int
    values: Any  # maximised
    keep: int
    survivors: list[Any]
    reason: str


@dataclass
class LogVerdict:
    rule: Rule
    minimize: bool
    tolerance: float
    steps: int = 0  # judged
    rounded: list[int] = field(default_factory=list)
    undecided: list[int] = field(default_factory=list)
    illegal: IllegalStep | None = None

    @property
    def status(self) -> str:
        if self.illegal:
            return "illegal"
        return "undecided" if self.undecided else "legal"


def judge_log(
    path: Path, rule: Rule | None, minimize: bool, tolerance: float, seconds: float,
    progress: Callable[[int], None],
) -> LogVerdict:  # fmt: skip
    check_allowances(tolerance, seconds)
    with open_log(path) as log:
        verdict = LogVerdict(rule or log.rule or "classic", minimize or log.minimize, tolerance)
        for number, step in enumerate(log.steps, start=1):
            survivors = step.fields.get("survivors")
            if not isinstance(survivors, list):
                raise InputError(
                    f'{path}, line {step.line} has no "survivors"; give a list of rows'
                )
            values = negated(step.values) if verdict.minimize else step.values
            judged = judge(
                values,
                step.keep,
                survivors,
                rule=verdict.rule,
                tolerance=tolerance,
                seconds=seconds,
            )
            verdict.steps = number
            progress(number)
            if judged.status == "illegal":
                verdict.illegal = IllegalStep(
                    number, step.line, values, step.keep, survivors, judged.reason
                )
                break
            if judged.status == "undecided":
                verdict.undecided.append(number)
            elif judged.rounding:
                verdict.rounded.append(number)
    return verdict
