"""A user's own rule: a function that takes the place of line 11."""

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import SupportsIndex, TypeAlias

from nsga2_reference.choices import Choices
from nsga2_reference.matrix import is_boolean
from nsga2_reference.vocabulary import (
    PARENTS,
    RULES,
    TIES,
    InputError,
    Parents,
    Rows,
    Rule,
    Ties,
    Value,
    check_option,
)

# tie_break(values, tied, s, choices) returns s of the rows in `tied`.
RuleFunction: TypeAlias = Callable[[Sequence[Value], Rows, int, Choices], Iterable[int]]
AnyRule: TypeAlias = Rule | RuleFunction


def check_oracle_options(
    rule: AnyRule, ties: Ties = "random", parents: Parents = "uniform"
) -> None:
    """As `check_options`, but the oracle runs any rule."""
    if not callable(rule):
        check_option("rule", rule, RULES)
    check_option("ties", ties, TIES)
    check_option("parents", parents, PARENTS)


def rule_name(rule: AnyRule) -> str:
    if isinstance(rule, str):
        return rule
    return str(getattr(rule, "__name__", type(rule).__name__))


def checked_winners(
    rule: RuleFunction, values: Sequence[Value], tied: Rows, s: int, choices: Choices
) -> Rows:
    """The function's answer, sorted. It is refused unless it is s different rows of `tied`."""
    answer: object = rule(values, tied, s, choices)

    def refusal(fault: str) -> InputError:
        return InputError(
            f"the rule {rule_name(rule)} {fault}; it must return s = {s} different rows out of "
            f"tied = {tied!r:.80}"
        )

    if not isinstance(answer, Iterable) or isinstance(answer, str | bytes | Mapping):
        raise refusal(f"returned {answer!r:.40}")
    winners = []
    for entry in answer:
        if is_boolean(entry) or not isinstance(entry, SupportsIndex):
            raise refusal(f"returned {entry!r:.40} as a row")
        winners.append(operator.index(entry))
        if len(winners) > len(tied):  # a generator may never end
            raise refusal(f"returned more than {len(tied)} rows")
    if strangers := set(winners) - set(tied):
        raise refusal(f"returned row {min(strangers)}, which is not tied")
    if len(set(winners)) < len(winners):
        raise refusal(f"returned row {Counter(winners).most_common(1)[0][0]} more than once")
    if len(winners) != s:
        raise refusal(f"returned {len(winners)} rows")
    return tuple(sorted(winners))
