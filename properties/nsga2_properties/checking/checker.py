"""Running the checks on one target."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from nsga2_properties.checking import uniformity
from nsga2_properties.checking.answered_case import AnsweredCase, Terms
from nsga2_properties.checking.checks import UNIFORM, Check, checks_for
from nsga2_properties.checking.diagnosis import likely_fault
from nsga2_properties.checking.shrinking import shrink
from nsga2_properties.checking.target import Case, UnreachableError

SECONDS_TO_SHRINK = {"legal": 4.0, "well-formed": 2.0, "rank-order": 2.0}  # others get 1
SMOKE_CASES = 30


@dataclass(frozen=True)
class Counterexample:
    answered: AnsweredCase
    reason: str
    likely_fault: str


@dataclass(frozen=True)
class CheckVerdict:
    name: str
    demands: str
    status: Literal["passed", "failed", "undecided", "skipped"]
    cases: int  # the inputs on which it was put to the test
    rounded: int = 0
    undecided: int = 0
    counterexample: Counterexample | None = None


class Checker:
    """Each input is put to the target once, however many checks read the answer."""

    def __init__(
        self,
        terms: Terms,
        cases: Sequence[Case],
        tied: Sequence[Case],
        progress: Callable[[str, float], None] = lambda check, share: None,
    ) -> None:
        self._terms, self._tied, self._progress = terms, tied, progress
        self._answered = [AnsweredCase(terms, case) for case in cases]
        self._checks = {check.name: check for check in checks_for(terms.rule)}

    def smoke_test(self) -> None:
        """Tells a miswired target, which never answers, from a wrong one."""
        for answered in self._answered:
            if answered.answer.survivors is not None:
                return
            if answered.answer.error and answered is self._answered[:SMOKE_CASES][-1]:
                break
        first = self._answered[0].answer
        raise UnreachableError(f"it answered no input: {first.error or first.unsupported}")

    def unsupported(self) -> Counter[str]:
        """The inputs that it declined so far, by its reason."""
        asked = (answered.answer for answered in self._answered if "answer" in vars(answered))
        return Counter(answer.unsupported for answer in asked if answer.unsupported is not None)

    def run(self, name: str) -> CheckVerdict:
        if name == UNIFORM:
            return self._uniformity()
        check, counterexample = self._checks[name], None
        cases = rounded = undecided = 0
        for index, answered in enumerate(self._answered):
            self._progress(name, index / len(self._answered))
            if (verdict := check.examine(answered)) is None:
                continue
            cases += 1
            rounded += verdict.rounding
            undecided += verdict.status == "undecided"
            if verdict.status == "illegal":
                counterexample = self._smallest(check, answered, verdict.reason)
                break
        result = CheckVerdict(name, check.demands, "passed", cases, rounded, undecided)
        if counterexample:
            return replace(result, status="failed", counterexample=counterexample)
        if undecided:
            return replace(result, status="undecided")
        return result if cases else replace(result, status="skipped")

    def _smallest(self, check: Check, answered: AnsweredCase, reason: str) -> Counterexample:
        hurried = replace(self._terms, seconds=min(self._terms.seconds, 1.0))
        found = answered, reason

        def fails(case: Case) -> bool:
            nonlocal found
            candidate = AnsweredCase(hurried, case)
            verdict = check.examine(candidate)
            if verdict is None or verdict.status != "illegal":
                return False
            found = candidate, verdict.reason
            return True

        with suppress(UnreachableError):  # the failure stands, and the next check reports this
            shrink(answered.case, fails, SECONDS_TO_SHRINK.get(check.name, 1.0))
        return Counterexample(*found, likely_fault(check.name, found[0]))

    def _uniformity(self) -> CheckVerdict:
        result = CheckVerdict(UNIFORM, "final ties are drawn with the rule's chances", "skipped", 0)
        for index, case in enumerate(self._tied):
            self._progress(UNIFORM, index / len(self._tied))
            draws = uniformity.draw(self._terms, case)
            answers = [answered.survivors for answered in draws if answered.survivors]
            if not answers:
                continue
            result = replace(result, status="passed", cases=result.cases + 1)
            if reason := uniformity.bias_in(self._terms, case, answers):
                counterexample = Counterexample(draws[0], reason, likely_fault(UNIFORM, draws[0]))
                return replace(result, status="failed", counterexample=counterexample)
        return result
