"""A rule and a benchmark of your own, beside the paper's.

python examples/spread_evenly.py
nsga2 run omm -n 20 --rule classic,balanced,examples/spread_evenly.py:spread_evenly
nsga2 run examples/spread_evenly.py:counting_ones_counting_zeros -n 20 -N 4M
"""

from nsga2_lab import measure
from nsga2_properties import check_rule


def spread_evenly(values, tied, s, choices):
    """Hand out the s places in rounds, one to each objective value that still has a copy.

    The balanced rule stops after ⌊s/a⌋ rounds, and draws the leftover places from all rows.
    """
    copies = {}
    for row in tied:
        copies.setdefault(values[row], []).append(row)
    places = dict.fromkeys(copies, 0)
    while s > 0:
        waiting = tuple(rows[0] for value, rows in copies.items() if places[value] < len(rows))
        served = choices.subset(waiting, min(s, len(waiting)))
        for row in served:
            places[values[row]] += 1
        s -= len(served)
    return [row for value in copies for row in choices.subset(tuple(copies[value]), places[value])]


def counting_ones_counting_zeros(n):
    """COCZ: both objectives want ones in the first half, and they disagree about the second."""
    half = n // 2

    def f(x):
        return x.count(1), x[:half].count(1) + x[half:].count(0)

    front = [(half + ones, n - ones) for ones in range(n - half + 1)]
    return f, front


if __name__ == "__main__":
    print(check_rule(spread_evenly))
    for problem in ("omm", counting_ones_counting_zeros):
        result = measure(problem, 12, "8M", rule=["classic", "balanced", spread_evenly], runs=20)
        for summary in result.summaries():
            cell = summary.cell
            print(f"{cell.problem.name}, {cell.rule}: {summary.mean:,.0f} evaluations")
