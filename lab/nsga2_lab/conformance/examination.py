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
from nsga2_properties.checking.cases import Probe
from nsga2_properties.checking.checker import Checker, CheckResult
from nsga2_properties.checking.checks import UNIFORM, check_names
from nsga2_properties.checking.subject import Case, UnreachableError, minimising, negated
from nsga2_properties.checking.trial import Terms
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
        words = [
            "nsga2",
            "check",
            *["--exec"] * self.is_command,
            self.target,
            "--replay",
            str(path),
        ]
        words += ["--strict"] * self.strict
        words += ["--tolerance", repr(self.tolerance)] * (self.tolerance != TOLERANCE)
        return shlex.join(words)


@dataclass
class Report:
    request: Request
    version: str | None = None
    results: list[CheckResult] = field(default_factory=list)
    saved: dict[str, Path] = field(default_factory=dict)  # by check, and "unreachable"
    unsupported: Counter[str] = field(default_factory=Counter)
    unreachable: str | None = None

    def counts(self, result: CheckResult) -> bool:
        return result.status == "failed" and (result.name != UNIFORM or self.request.strict)

    @property
    def verdict(self) -> str:
        if any(map(self.counts, self.results)):
            return "violation"
        is_open = self.unreachable or any(result.status == "undecided" for result in self.results)
        return "no verdict" if is_open else "passed"


def examine(
    request: Request, probes: list[Probe], tied: list[Case], progress: Callable[[float, str], None]
) -> Report:
    report = Report(request)
    command: str | list[str] = request.target
    try:
        if not request.is_command:
            targets.check_spelling(request.target)
            report.version = targets.version_of(request.target)
            command = [
                sys.executable,
                "-P",
                "-m",
                "nsga2_lab.conformance.serve",
                request.target,
                request.rule,
            ]
        with conversation_with(command, request.timeout) as conversation:
            _greet(conversation, request)
            _run_checks(conversation, report, probes, tied, progress)
    except UnreachableError as error:
        report.unreachable = str(error)
    return report


def _greet(conversation: Conversation, request: Request) -> None:
    seconds = request.timeout if request.is_command else max(request.timeout, SECONDS_TO_IMPORT)
    if (error := conversation.greet(seconds).get("error")) is not None:
        is_users_slip = not request.is_command and not targets.is_named(request.target)
        raise (InputError if is_users_slip else UnreachableError)(
            f"cannot load {request.target}: {error}"
        )


def _run_checks(
    conversation: Conversation,
    report: Report,
    probes: list[Probe],
    tied: list[Case],
    progress: Callable[[float, str], None],
) -> None:
    request = report.request
    rule, minimize, names = request.rule, request.minimize, check_names(request.rule)
    ask = minimising(conversation.ask) if minimize else conversation.ask
    checker = Checker(
        Terms(ask, rule, request.tolerance, SECONDS_TO_JUDGE), probes, tied,
        lambda name, share: progress((names.index(name) + share) / len(names), name),
    )  # fmt: skip
    try:
        checker.smoke_test()
        for name in names:
            report.results.append(result := checker.run(name))
            if result.violation and report.counts(result):
                trial = result.violation.trial
                report.saved[name] = save_failure(
                    request.folder, name, trial.case, rule, minimize, trial.problem,
                    survivors=trial.answer.survivors, reason=result.violation.reason,
                )  # fmt: skip
    except UnreachableError:
        if conversation.lost_on:
            case = conversation.lost_on
            case = case._replace(values=negated(case.values)) if minimize else case
            report.saved["unreachable"] = save_failure(
                request.folder, "unreachable", case, rule, minimize, None
            )
        raise
    finally:
        report.unsupported = checker.unsupported()
