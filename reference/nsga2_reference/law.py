"""The exact law of one selection step, from the oracle's own stages.

Enumerating whole steps would multiply the tie orders of all objectives with the final draws. Each
stage is enumerated on its own instead, and equal results are merged before the next.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import inf, lcm

from nsga2_reference.choices import Choices, RecordedChoices, ReplayedChoices
from nsga2_reference.enumeration import Explorer, LiteralExplorer, count_paths, outcomes
from nsga2_reference.matrix import Matrix, Minimize, exact_matrix
from nsga2_reference.own_rule import AnyRule, check_oracle_options, rule_name
from nsga2_reference.selection import (
    Distance,
    TieBreak,
    break_tie,
    critical_index,
    distance_classes,
    non_dominated_fronts,
    objective_shares,
    sort_by_objective,
    union,
)
from nsga2_reference.vocabulary import (
    PAPER_RULES,
    InputError,
    Rows,
    Ties,
    TooLargeError,
    Value,
    checked_keep,
)

# Work is cases times the rows in a case. These limits keep a stage to a few seconds.
MAX_WORK = 1_000_000  # for a stage that runs the oracle's code in each case
MAX_SUMS = 10_000_000  # for adding up the objectives' shares
REPLAYS = 40  # a hidden coin shows the same side this often once in 10¹² times


def selection_law(
    values: Matrix,
    keep: int,
    *,
    rule: AnyRule = "balanced",
    ties: Ties = "random",
    minimize: Minimize = False,
) -> dict[frozenset[int], Fraction]:
    """Every possible set of survivors, with its exact probability.

    Raises `TooLargeError` before it starts on a stage that has too many cases.

    >>> law = selection_law([(0, 6), (3, 4), (5, 2), (10, 1)], 3)
    >>> sorted((sorted(rows), str(p)) for rows, p in law.items())
    [([0, 1, 3], '1/2'), ([0, 2, 3], '1/2')]
    """
    check_oracle_options(rule, ties)
    exact = exact_matrix(values, minimize)
    keep = checked_keep(keep, len(exact))
    _refuse_beyond(MAX_WORK, len(set(exact)) ** 2, "pairs of distinct values")

    fronts = non_dominated_fronts(exact)
    critical_rank = critical_index(fronts, keep)
    by_rank, front = union(fronts[: critical_rank - 1]), fronts[critical_rank - 1]
    wanted = keep - len(by_rank)
    if wanted == len(front):  # no rule has a choice
        return {frozenset(by_rank + front): Fraction(1)}

    cuts = _cut_law(exact, front, wanted, ties)
    draws = {
        (ahead, tied): partial(break_tie, rule, exact, tied, wanted - len(ahead))
        for ahead, tied in cuts
    }
    if rule in PAPER_RULES:
        work = sum(count_paths(draw) * len(tied) for (_, tied), draw in draws.items())
        _refuse_beyond(MAX_WORK, work, "final draws")

    law: dict[frozenset[int], Fraction] = defaultdict(Fraction)
    for (ahead, tied), draw in draws.items():
        if rule in PAPER_RULES:
            paths = outcomes(draw)
        else:
            paths = _outcomes_of_any_rule(rule, draw, work_per_path=len(tied) * len(draws))
        for tie_break, probability in paths:
            law[frozenset(by_rank + ahead + tie_break.winners)] += cuts[ahead, tied] * probability
    return dict(law)


def _outcomes_of_any_rule(
    rule: AnyRule, draw: Callable[[Choices], TieBreak], work_per_path: int
) -> Iterator[tuple[TieBreak, Fraction]]:
    """Nothing is assumed of the rule: not that it ignores orders, nor that its paths are alike."""
    replays = REPLAYS

    def repeatable_draw(explorer: Explorer) -> TieBreak:
        nonlocal replays
        tie_break = draw(recorder := RecordedChoices(explorer))
        if not all(_repeats(draw, recorder, tie_break) for _ in range(replays)):
            raise InputError(
                f"the rule {rule_name(rule)} answered differently to the same choices, so its law "
                "cannot be found; take all its randomness from `choices`"
            )
        replays = 1  # the first path may be the only one, so it alone is tried many times
        return tie_break

    for tie_break, probability in outcomes(repeatable_draw, LiteralExplorer):
        # The probabilities add up to 1, so a floor on each one caps the number of paths.
        _refuse_beyond(MAX_WORK, work_per_path // probability, "final draws")
        yield tie_break, probability


def _repeats(
    draw: Callable[[Choices], TieBreak], recorder: RecordedChoices, tie_break: TieBreak
) -> bool:
    try:
        return draw(ReplayedChoices(recorder.answers)) == tie_break
    except InputError:  # it asked other questions this time
        return False


def _cut_law(
    values: Sequence[Value], front: Rows, wanted: int, ties: Ties
) -> dict[tuple[Rows, Rows], Fraction]:
    """The law of (the rows ahead of the critical class, the critical class)."""
    cuts: Counter[tuple[Rows, Rows]] = Counter()
    for distances, count in _distance_counts(values, front, ties).items():
        classes = distance_classes(dict(zip(front, distances, strict=True)))
        index = critical_index(classes, wanted)
        cuts[union(classes[: index - 1]), classes[index - 1]] += count
    total = cuts.total()
    return {cut: Fraction(count, total) for cut, count in cuts.items()}


def _distance_counts(values: Sequence[Value], front: Rows, ties: Ties) -> Counter[tuple[int, ...]]:
    """How many of the equally likely tie orders give each list of distances.

    Distances are whole multiples of 1/scale here, because integers add and hash far faster.
    """

    def shares(j: int, choices: Choices) -> list[Distance]:
        share = objective_shares(values, sort_by_objective(values, front, j, ties, choices), j)
        return [share[x] for x in front]

    sorts = [partial(shares, j) for j in range(len(values[0]))]
    _refuse_beyond(MAX_WORK, sum(map(count_paths, sorts)) * len(front), "orders of the sort ties")
    cases = [[case for case, _ in outcomes(sort)] for sort in sorts]
    scale = lcm(
        *{d.denominator for one in cases for case in one for d in case if isinstance(d, Fraction)}
    )
    infinity = scale * len(sorts) + 1  # each finite share is at most 1

    totals = Counter({(0,) * len(front): 1})
    for objective_cases in cases:
        terms = Counter(
            tuple(infinity if d == inf else int(d * scale) for d in case)
            for case in objective_cases
        )
        _refuse_beyond(MAX_SUMS, len(totals) * len(terms) * len(front), "orders of the sort ties")
        sums: Counter[tuple[int, ...]] = Counter()
        for total, count in totals.items():
            for term, term_count in terms.items():
                added = [a + b for a, b in zip(total, term, strict=True)]
                sums[tuple([d if d < infinity else infinity for d in added])] += count * term_count
        totals = sums
    return totals


def _refuse_beyond(limit: int, work: int, what: str) -> None:
    if work > limit:
        raise TooLargeError(
            f"too many {what} to enumerate the exact law; "
            "use fewer rows or copies, or estimate the law from calls to select()"
        )
