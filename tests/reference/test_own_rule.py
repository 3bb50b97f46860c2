"""A user's function as the oracle's rule."""

import itertools
import random
from fractions import Fraction

import pytest

from examples.spread_evenly import spread_evenly
from nsga2_reference import (
    InputError,
    SeededChoices,
    generations,
    optimize,
    select,
    selection_law,
    selection_step,
)
from nsga2_reference.selection import balanced_tie_break, classic_tie_break

# Under stable ties, rows 1 to 3 and 6 tie at distance 0, and the other six are ahead of them.
VALUES = [(0, 1)] * 5 + [(1, 0)] * 3
TIED = (1, 2, 3, 6)


def first_rows(values, tied, s, choices):
    return tied[:s]


def test_the_function_is_asked_about_the_critical_class():
    asked = []

    def last_rows(values, tied, s, choices):
        asked.append((list(values), tied, s))
        return reversed(tied[-s:])

    assert select(VALUES, 6, rule=last_rows, ties="stable") == [0, 3, 4, 5, 6, 7]
    assert asked == [(VALUES, TIED, 2)]
    step = selection_step(VALUES, 6, rule=last_rows, ties="stable", choices=SeededChoices(1))
    assert (step.rule, step.tie_break.winners) == (last_rows, (3, 6))


def test_whole_runs_take_it():
    def f(x):
        return x.count(0), x.count(1)

    run = generations(f, 4, 20, rule=spread_evenly, choices=SeededChoices(1))
    assert list(itertools.islice(run, 3))[-1].step.rule is spread_evenly
    front = [(i, 4 - i) for i in range(5)]
    assert optimize(f, 4, 20, rule=spread_evenly, front=front, seed=1).covered


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (None, "returned None"),
        ("12", "returned '12'"),
        ([1], "returned 1 rows"),
        ([1, 2, 3], "returned 3 rows"),
        ([1, 1], "row 1 more than once"),
        ([0, 1], "row 0, which is not tied"),
        ([1.0, 2.0], "1.0 as a row"),
        ([True, True, False, False], "True as a row"),
        (itertools.count(1), "more than 4 rows"),
    ],
)
def test_a_wrong_answer_is_refused(answer, fault):
    def wrong(values, tied, s, choices):
        return answer

    with pytest.raises(InputError, match=f"the rule wrong .*{fault}.*s = 2 different rows"):
        select(VALUES, 6, rule=wrong, ties="stable")


@pytest.mark.parametrize("ties", ["stable", "random"])
@pytest.mark.parametrize(
    ("name", "ours"), [("classic", classic_tie_break), ("balanced", balanced_tie_break)]
)
def test_a_copy_of_our_rule_has_its_law(name, ours, ties):
    values = [(0, 2)] * 3 + [(1, 1)] * 2 + [(2, 0)]
    law = selection_law(values, 5, rule=lambda *question: ours(*question).winners, ties=ties)
    assert law == selection_law(values, 5, rule=name, ties=ties)


def test_the_law_does_not_take_copies_to_be_interchangeable():
    # Two of the four copies are the ends. The first of the other two gets the last place.
    law = selection_law([(0,)] * 4, 3, rule=first_rows)
    assert law == {
        frozenset({0, 1, 2}): Fraction(3, 6),
        frozenset({0, 1, 3}): Fraction(2, 6),
        frozenset({0, 2, 3}): Fraction(1, 6),
    }


@pytest.mark.parametrize(
    "rule",
    [
        lambda values, tied, s, choices: choices.order(tied)[:s],
        lambda values, tied, s, choices: choices.subset(tied, len(tied))[-s:],
    ],
)
def test_the_law_follows_the_order_of_an_answer(rule):
    classic = selection_law(VALUES, 6, rule="classic", ties="stable")
    assert selection_law(VALUES, 6, rule=rule, ties="stable") == classic


def test_the_law_refuses_a_rule_with_chance_of_its_own():
    hidden = random.Random(1)
    with pytest.raises(InputError, match="choices"):
        selection_law(VALUES, 6, rule=lambda values, tied, s, choices: hidden.sample(tied, s))
