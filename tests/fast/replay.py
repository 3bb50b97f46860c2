"""Making the oracle take the tie orders and draws that the fast engine took."""

from nsga2_reference import selection_step


class Following:
    """Orders each stretch with the given (first, last), and draws the given survivors first."""

    def __init__(self, ends, survivors):
        self.ends, self.survivors = iter(ends), set(survivors)

    def order(self, tied):
        first, last = next(self.ends)
        assert {first, last} <= set(tied)
        assert (first == last) == (len(tied) == 1)
        return tuple(sorted(tied, key=lambda x: (x != first, x == last)))

    def subset(self, rows, size):
        return tuple(sorted(rows, key=lambda x: x not in self.survivors)[:size])


def replayed_by_oracle(values, keep, rule, ties, fast_step, run=0):
    """Checks one run of a batch against the oracle, stage by stage. Returns the oracle's step."""
    groups, ranking, front, stretches, cut, tie_break = fast_step
    offset = run * len(values)
    lists = range(run, len(stretches.list_edges) - 1, groups.runs)
    ends = [
        (
            front.rows[stretches.first[stretch]] - offset,
            front.rows[stretches.last[stretch]] - offset,
        )
        for j in lists
        for stretch in range(stretches.list_edges[j], stretches.list_edges[j + 1])
    ]

    def own(rows):
        return tuple(sorted(int(x) - offset for x in rows if 0 <= x - offset < len(values)))

    survivors = own(fast_step.survivors())
    step = selection_step(values, keep, rule=rule, ties=ties, choices=Following(ends, survivors))

    for rank, rows in enumerate(step.fronts[: step.critical_rank], start=1):
        assert own(groups.rows_where(ranking.ranks == rank)) == rows
    assert own(front.rows) == step.critical_front
    assert ranking.wanted[run] == step.wanted
    ahead = sorted(x for rows in step.classes[: step.critical_class_index - 1] for x in rows)
    assert own(front.rows[cut.ahead]) == tuple(ahead)
    assert own(front.rows[cut.tied]) == step.critical_class
    assert (tie_break.s[run], tie_break.quota[run]) == (step.s, step.tie_break.quota)
    assert survivors == step.survivors
    return step
