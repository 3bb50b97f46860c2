"""The checks of `nsga2 check`, as pytest tests."""

from collections.abc import Callable, Mapping
from functools import cache

import pytest

from nsga2_properties.checking.answered_case import Terms
from nsga2_properties.checking.cases import cases_for
from nsga2_properties.checking.checker import Checker
from nsga2_properties.checking.checks import UNIFORM, check_names
from nsga2_properties.checking.target import Target, in_process, minimising, negated
from nsga2_properties.checking.uniformity import TIED
from nsga2_properties.judging.judge import SECONDS, TOLERANCE, check_allowances
from nsga2_reference import InputError
from nsga2_reference.vocabulary import Rule, check_option, check_options, whole_number

__all__ = ["conformance_tests"]


def conformance_tests(
    subject: Target,
    *,
    rule: Rule = "classic",
    minimize: bool = False,
    strict: bool = False,
    expected_failures: Mapping[str, str] | None = None,
    seed: int = 1,
    tolerance: float = TOLERANCE,
) -> Callable[[str], None]:
    """One parametrised test for each check. Assign it to a name that starts with `test_`.

    `expected_failures` maps a check's name to the reason why it fails. If such a check passes, its
    test fails. Without `strict`, ties that are not uniform are an expected failure too.
    """
    check_options(rule)
    check_allowances(tolerance, SECONDS)
    whole_number("seed", seed, 0)
    reasons = dict(expected_failures or {})
    for name, reason in reasons.items():
        check_option("an expected failure", name, tuple(check_names(rule)))
        if not isinstance(reason, str) or not reason.strip():
            raise InputError(f"the expected failure of {name!r} has no reason; say why it fails")

    @cache
    def checker() -> Checker:
        ask = minimising(in_process(subject)) if minimize else in_process(subject)
        tied = [case._replace(seed=seed) for case in TIED]
        ready = Checker(Terms(ask, rule, tolerance, SECONDS), cases_for(seed), tied)
        ready.smoke_test()
        return ready

    def parameter(name: str) -> object:
        if name not in reasons:
            return name
        expected = pytest.mark.xfail(reason=reasons[name], strict=True, raises=AssertionError)
        return pytest.param(name, marks=expected)

    @pytest.mark.parametrize("check", [parameter(name) for name in check_names(rule)])
    def test(check: str) -> None:
        __tracebackhide__ = True
        result = checker().run(check)
        if result.status == "skipped":
            pytest.skip("no answer gave this check anything to look at")
        if result.status == "undecided":
            pytest.skip(f"no verdict: the judge ran out of time on {result.undecided} inputs")
        if counterexample := result.counterexample:
            if check == UNIFORM and not strict and check not in reasons:
                pytest.xfail(f"legal, but not uniform: {counterexample.reason}")
            case = counterexample.answered.case
            shown = list(negated(case.values) if minimize else case.values)
            name = getattr(subject, "__name__", "subject")
            raise AssertionError(
                f"{counterexample.reason}\n"
                f"call:         {name}({shown}, {case.keep}, {case.seed})\n"
                f"gave:         {counterexample.answered.answer.survivors}\n"
                f"one allowed:  {list(counterexample.answered.stable_step.survivors)}\n"
                f"likely fault: {counterexample.likely_fault}"
            )

    return test
