"""Running the checks on one implementation."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from nsga2_properties.checking import uniformity
from nsga2_properties.checking.cases import Probe
from nsga2_properties.checking.checks import UNIFORM, Check, Outcome, checks_for
from nsga2_properties.checking.diagnosis import likely_fault
from nsga2_properties.checking.shrinking import shrink
from nsga2_properties.checking.subject import Case, UnreachableError
from nsga2_properties.checking.trial import Terms, Trial

SECONDS_TO_SHRINK = {"legal": 4.0, "well-formed": 2.0, "rank-order": 2.0}  # others get 1
SMOKE_TRIALS = 30


@dataclass(frozen=True)
class Violation:
    trial: Trial
    reason: str
    likely_fault: str


@dataclass(frozen=True)
class CheckResult:
    name: str
    demands: str
    status: Literal["passed", "failed", "undecided", "skipped"]
    cases: int  # the inputs on which it was put to the test
    rounded: int = 0
    undecided: int = 0
    violation: Violation | None = None


class Checker:
    """Each input is put to the implementation once, however many checks read the answer."""

    def __init__(
        self,
        terms: Terms,
        probes: Sequence[Probe],
        tied: Sequence[Case],
        progress: Callable[[str, float], None] = lambda check, share: None,
    ) -> None:
        self._terms, self._tied, self._progress = terms, tied, progress
        self._trials = [Trial(terms, probe.case, probe.problem) for probe in probes]
        self._checks = {check.name: check for check in checks_for(terms.rule)}

    def smoke_test(self) -> None:
        """Tells a miswired implementation, which never answers, from a wrong one."""
        for trial in self._trials:
            if trial.answer.survivors is not None:
                return
            if trial.answer.error and trial is self._trials[:SMOKE_TRIALS][-1]:
                break
        first = self._trials[0].answer
        raise UnreachableError(f"it answered no input: {first.error or first.unsupported}")

    def unsupported(self) -> Counter[str]:
        """The inputs that it declined so far, by its reason."""
        asked = (trial.answer for trial in self._trials if "answer" in vars(trial))
        return Counter(answer.unsupported for answer in asked if answer.unsupported is not None)

    def run(self, name: str) -> CheckResult:
        if name == UNIFORM:
            return self._uniformity()
        check, seen = self._checks[name], Counter[Outcome]()
        violation = None
        for index, trial in enumerate(self._trials):
            self._progress(name, index / len(self._trials))
            finding = check.examine(trial)
            if isinstance(finding, str):
                violation = self._smallest(check, trial, finding)
                break
            seen[finding] += 1
        cases = seen.total() - seen[Outcome.NOT_APPLICABLE] + bool(violation)
        undecided = seen[Outcome.UNDECIDED]
        result = CheckResult(name, check.demands, "passed", cases, seen[Outcome.ROUNDED], undecided)
        if violation:
            return replace(result, status="failed", violation=violation)
        return replace(
            result, status="undecided" if undecided else "passed" if cases else "skipped"
        )

    def _smallest(self, check: Check, trial: Trial, reason: str) -> Violation:
        hurried = replace(self._terms, seconds=min(self._terms.seconds, 1.0))
        found = trial, reason

        def fails(case: Case) -> bool:
            nonlocal found
            candidate = Trial(hurried, case, trial.problem)
            finding = check.examine(candidate)
            if isinstance(finding, str):
                found = candidate, finding
            return isinstance(finding, str)

        with suppress(UnreachableError):  # the violation stands, and the next check reports this
            shrink(trial.case, fails, SECONDS_TO_SHRINK.get(check.name, 1.0), bool(trial.problem))
        return Violation(*found, likely_fault(check.name, found[0]))

    def _uniformity(self) -> CheckResult:
        result = CheckResult(UNIFORM, "final ties are drawn with the rule's chances", "skipped", 0)
        for index, case in enumerate(self._tied):
            self._progress(UNIFORM, index / len(self._tied))
            trials = uniformity.draw(self._terms, case)
            answers = [trial.survivors for trial in trials if trial.survivors]
            if not answers:
                continue
            result = replace(result, status="passed", cases=result.cases + 1)
            if reason := uniformity.bias_in(self._terms, case, answers):
                violation = Violation(trials[0], reason, likely_fault(UNIFORM, trials[0]))
                return replace(result, status="failed", violation=violation)
        return result
