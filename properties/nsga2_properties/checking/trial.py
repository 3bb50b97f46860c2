"""One input put to the implementation, with whatever the checks work out about it."""

from dataclasses import dataclass, replace
from functools import cached_property

from nsga2_properties.checking.subject import Answer, Ask, Case
from nsga2_properties.judging.judge import judge
from nsga2_properties.judging.ranks import form_objection, fronts_of
from nsga2_properties.judging.verdict import Verdict
from nsga2_reference import Problem, SeededChoices, Step
from nsga2_reference.matrix import exact_matrix
from nsga2_reference.selection import select_from_fronts
from nsga2_reference.vocabulary import Rule


@dataclass(frozen=True)
class Terms:
    """Who is examined, and how."""

    ask: Ask
    rule: Rule
    tolerance: float
    seconds: float  # for one judgement


@dataclass(frozen=True)
class Trial:
    terms: Terms
    case: Case
    problem: Problem | None = None

    @cached_property
    def answer(self) -> Answer:
        return self.terms.ask(self.case)

    @cached_property
    def survivors(self) -> tuple[int, ...] | None:
        """The sorted answer, if it is well formed."""
        rows = self.answer.survivors
        if rows is None or form_objection(rows, len(self.case.values), self.case.keep):
            return None
        return tuple(sorted(rows))

    @cached_property
    def verdict(self) -> Verdict:
        terms, (values, keep, _) = self.terms, self.case
        rows = self.answer.survivors or []
        return judge(
            values, keep, rows, rule=terms.rule, tolerance=terms.tolerance, seconds=terms.seconds
        )

    @cached_property
    def stable_step(self) -> Step:
        """What the oracle does with this input under stable ties."""
        values = exact_matrix(self.case.values)
        choices = SeededChoices(0)
        return select_from_fronts(
            values, fronts_of(values), self.case.keep, self.terms.rule, "stable", choices
        )

    @cached_property
    def observed(self) -> Step:
        return replace(self.stable_step, survivors=self.survivors or ())
