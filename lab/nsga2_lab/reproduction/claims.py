"""What reproduces and what does not. Each criterion comes from the claim, not from our results."""

import statistics
from collections.abc import Iterator, Sequence
from math import sqrt
from typing import Literal, NamedTuple

from nsga2_lab.reproduction import paper
from nsga2_lab.reproduction.grid import part_of
from nsga2_lab.runtimes.cells import Cell
from nsga2_lab.runtimes.statistics import Comparison, Measurement, Summary
from nsga2_reference import Problem

SIGNIFICANT = 0.001
LITTLE = 1.25  # a factor between the means that still counts as little difference
QUOTED = Problem("omm", 40, 4)


class ClaimVerdict(NamedTuple):
    claim: str
    where: str
    verdict: Literal["reproduces", "does not reproduce", "not comparable"]
    found: str


def entry_of(cell: Cell) -> paper.Entry:
    return paper.Entry(cell.problem.name, cell.problem.n, cell.N // cell.problem.M)


def table_comparisons(result: Measurement) -> list[Comparison]:
    return [c for c in result.comparisons() if part_of(c.classic.cell) in paper.TABLE_1_PROBLEMS]


def claim_verdicts(result: Measurement) -> list[ClaimVerdict]:
    comparisons, summaries = table_comparisons(result), result.summaries()
    return [
        *_about_table(comparisons, (8, 16)),
        *_about_table(comparisons, (2, 4)),
        *_about_four_objectives([s for s in summaries if part_of(s.cell) == "omm4"]),
        *(
            _about_coverage(s, result)
            for s in summaries
            if part_of(s.cell) == "coverage" and s.cell.rule == "classic"
        ),
    ]


def _verdict(claim: str, where: str, is_comparable: bool, holds: bool, found: str) -> ClaimVerdict:
    if not is_comparable:
        return ClaimVerdict(claim, where, "not comparable", f"{found} (not the paper's size)")
    return ClaimVerdict(claim, where, "reproduces" if holds else "does not reproduce", found)


def _about_table(
    comparisons: Sequence[Comparison], multiples: tuple[int, int]
) -> Iterator[ClaimVerdict]:
    theirs = paper.table_1()
    for name in paper.TABLE_1_PROBLEMS:
        entries = [e for e in theirs if e.problem == name and e.multiple in multiples]
        ours = {
            entry: c for c in comparisons
            if (entry := entry_of(c.classic.cell)).problem == name and entry.multiple in multiples
        }  # fmt: skip
        if not ours:
            continue
        is_whole = set(ours) == set(entries) and all(
            c.classic.runs == c.balanced.runs == paper.RUNS for c in ours.values()
        )
        weak = [e for e, c in ours.items() if c.p is None or c.p >= SIGNIFICANT]
        counts = (
            f"p < {SIGNIFICANT} in {len(ours) - len(weak)} of {len(ours)} cells "
            f"(paper: {sum(theirs[e].startswith('<') for e in entries)} of {len(entries)})"
        )
        if multiples == (8, 16):
            found = counts
            if weak:
                found += "; not for " + ", ".join(f"n = {e.n} at {e.multiple}M" for e in weak)
            yield _verdict(
                "balanced is significantly faster at 8M and 16M", name, is_whole, not weak, found
            )
            continue
        speed_ups = [c.speed_up for c in ours.values() if c.speed_up]
        holds = len(speed_ups) == len(ours) and all(1 / LITTLE <= x <= LITTLE for x in speed_ups)
        if speed_ups:
            counts = f"speed-ups from {min(speed_ups):.2f} to {max(speed_ups):.2f}; {counts}"
        yield _verdict("little difference at 2M and 4M", name, is_whole, holds, counts)


def _about_four_objectives(summaries: Sequence[Summary]) -> Iterator[ClaimVerdict]:
    at_4m = [s for s in summaries if s.cell.N == 4 * s.cell.problem.M]
    if not at_4m:
        return
    summary = next((s for s in at_4m if s.cell.problem == QUOTED), at_4m[-1])
    mean, margin, quoted = summary.mean, summary.margin, paper.MEAN_WITH_FOUR_OBJECTIVES
    if mean is None or margin is None:
        holds, found = False, f"{summary.unfinished} of {summary.runs} runs are unfinished"
    else:
        # The paper's mean is taken to be as uncertain as ours, which widens the margin by √2.
        holds, found = abs(mean - quoted) <= sqrt(2) * margin, f"{mean:,.0f} ± {margin:,.0f}"
    yield _verdict(
        f"about {quoted:,} evaluations with 4 objectives", f"n = {summary.cell.problem.n}, 4M",
        summary.cell.problem == QUOTED, holds, found,
    )  # fmt: skip


def _about_coverage(summary: Summary, result: Measurement) -> ClaimVerdict:
    cell = summary.cell
    best = [run.best_coverage / cell.problem.M for run in result.runs if run.cell == cell]
    over = sum(share > paper.CLASSIC_COVERAGE for share in best)
    found = (
        f"a run's best is {statistics.fmean(best):.1%} on average and {max(best):.1%} at most; "
        f"{over} of {len(best)} runs exceed {paper.CLASSIC_COVERAGE:.0%}"
    )
    claim = f"classic covers at most {paper.CLASSIC_COVERAGE:.0%} with 4 objectives"
    return _verdict(claim, f"{cell.ties} ties", cell.problem == QUOTED, not over, found)
