"""One `nsga2 check`: start the target, run every check, and save what failed."""

import shlex
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from nsga2_lab.conformance import targets
from nsga2_lab.conformance.failures import save_failure
from nsga2_lab.conformance.protocol import Conversation, conversation_with
from nsga2_properties.checking.answered_case import Terms
from nsga2_properties.checking.checker import Checker, CheckVerdict
from nsga2_properties.checking.checks import UNIFORM, check_names
from nsga2_properties.checking.target import Case, UnreachableError, minimising, negated
from nsga2_properties.judging.judge import TOLERANCE
from nsga2_reference import InputError
from nsga2_reference.vocabulary import Rule

SECONDS_TO_IMPORT = 120.0
SECONDS_TO_JUDGE = 20.0


@dataclass(frozen=True)
class Request:
    target: str  # a name, module:function, or a shell command
    is_command: bool = False
    rule: Rule = "classic"
    minimize: bool = False
    strict: bool = False
    seed: int = 1
    tolerance: float = TOLERANCE
    timeout: float = 20.0
    folder: Path = Path("nsga2-failures")

    def replay_command(self, path: Path) -> str:
        target = ["--exec", self.target] if self.is_command else [self.target]
        words = ["nsga2", "check", *target, "--replay", str(path)]
        if self.strict:
            words.append("--strict")
        if self.tolerance != TOLERANCE:
            words += ["--tolerance", repr(self.tolerance)]
        return shlex.join(words)


@dataclass
class Report:
    request: Request
    version: str | None = None
    results: list[CheckVerdict] = field(default_factory=list)
    saved: dict[str, Path] = field(default_factory=dict)  # by check, and "unreachable"
    unsupported: Counter[str] = field(default_factory=Counter)
    unreachable: str | None = None

    def is_violation(self, result: CheckVerdict) -> bool:
        return result.status == "failed" and (result.name != UNIFORM or self.request.strict)

    @property
    def verdict(self) -> str:
        if any(map(self.is_violation, self.results)):
            return "violation"
        is_open = self.unreachable or any(result.status == "undecided" for result in self.results)
        return "no verdict" if is_open else "passed"


def examine(
    request: Request, cases: list[Case], tied: list[Case], progress: Callable[[float, str], None]
) -> Report:
    report = Report(request)
    command: str | list[str] = request.target
    try:
        if not request.is_command:
            targets.check_spelling(request.target)
            report.version = targets.version_of(request.target)
            server = "nsga2_lab.conformance.serve"
            command = [sys.executable, "-P", "-m", server, request.target, request.rule]
        with conversation_with(command, request.timeout) as conversation:
            _greet(conversation, request)
            _run_checks(conversation, report, cases, tied, progress)
    except UnreachableError as error:
        report.unreachable = str(error)
    return report


def _greet(conversation: Conversation, request: Request) -> None:
    seconds = request.timeout if request.is_command else max(request.timeout, SECONDS_TO_IMPORT)
    if (error := conversation.greet(seconds).get("error")) is not None:
        is_users_slip = not request.is_command and not targets.is_named(request.target)
        failure = InputError if is_users_slip else UnreachableError
        raise failure(f"cannot load {request.target}: {error}")


def _run_checks(
    conversation: Conversation,
    report: Report,
    cases: list[Case],
    tied: list[Case],
    progress: Callable[[float, str], None],
) -> None:
    request = report.request
    rule, minimize, names = request.rule, request.minimize, check_names(request.rule)
    ask = minimising(conversation.ask) if minimize else conversation.ask
    checker = Checker(
        Terms(ask, rule, request.tolerance, SECONDS_TO_JUDGE), cases, tied,
        lambda name, share: progress((names.index(name) + share) / len(names), name),
    )  # fmt: skip
    try:
        checker.smoke_test()
        for name in names:
            report.results.append(result := checker.run(name))
            if result.counterexample and report.is_violation(result):
                answered = result.counterexample.answered
                report.saved[name] = save_failure(
                    request.folder, name, answered.case, rule, minimize,
                    survivors=answered.answer.survivors, reason=result.counterexample.reason,
                )  # fmt: skip
    except UnreachableError:
        if conversation.lost_on:
            case = conversation.lost_on._replace(problem=None)
            case = case._replace(values=negated(case.values)) if minimize else case
            report.saved["unreachable"] = save_failure(
                request.folder, "unreachable", case, rule, minimize
            )
        raise
    finally:
        report.unsupported = checker.unsupported()
