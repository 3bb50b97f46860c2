"""The three kinds of figure. As in the paper, classic is dashed and balanced is solid."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from nsga2_fast.arrays import Array
from nsga2_lab.common.terminal import printable
from nsga2_lab.runtimes.cells import Cell, population_label
from nsga2_lab.runtimes.results import Run
from nsga2_lab.runtimes.statistics import Summary, by_cell
from nsga2_lab.runtimes.traits import problem_title
from nsga2_reference import Problem, pareto_front

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000")
PAPER_DASHES = {"classic": "--", "balanced": "-"}
OTHER_DASHES = (":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (9, 3)))
MAX_POINTS = 2_000


def _plain(text: str) -> str:
    """A user's name for a rule or a benchmark must not be read as a formula."""
    return printable(text).replace("$", r"\$")


def _dashes(cells: Sequence[Cell]) -> dict[str, Any]:
    rules, spare = dict.fromkeys(cell.rule for cell in cells), cycle(OTHER_DASHES)
    return {rule: PAPER_DASHES.get(rule) or next(spare) for rule in rules}


def _new(title: str, x: str, y: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(_plain(title), fontsize=11)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    return figure, axes


def _legend(figure: Figure, colours: dict[str, str], cells: Sequence[Cell]) -> None:
    handles = [
        Line2D([], [], color=colour, linewidth=5, label=_plain(name))
        for name, colour in colours.items()
    ]
    handles += [
        Line2D([], [], color="0.3", linestyle=dashes, label=_plain(rule))
        for rule, dashes in _dashes(cells).items()
    ]
    figure.legend(
        handles=handles, loc="outside lower center", ncols=min(len(handles), 6), frameon=False,
        columnspacing=1.2, handletextpad=0.6, fontsize=9,
    )  # fmt: skip


def _coloured(names: Sequence[str]) -> dict[str, str]:
    return {name: COLOURS[i % len(COLOURS)] for i, name in enumerate(dict.fromkeys(names))}


def runtime_figure(summaries: Sequence[Summary]) -> Figure:
    """The summaries are of one problem and tie order."""
    cells = [summary.cell for summary in summaries]
    title = f"{problem_title(cells[0].problem)}, {cells[0].ties} ties"
    figure, axes = _new(title, "problem size n", "mean evaluations, with 95% band")
    # A size that was given as a plain number keeps it, even where it happens to be a multiple of M.
    plain = {c.N for c in cells if c.N % c.problem.M}
    names = [f"N = {c.N if c.N in plain else population_label(c.problem, c.N)}" for c in cells]
    colours = _coloured(names)
    for name, rule in dict.fromkeys(zip(names, (cell.rule for cell in cells), strict=True)):
        line = [
            s for s, own in zip(summaries, names, strict=True) if (own, s.cell.rule) == (name, rule)
        ]
        line.sort(key=lambda summary: summary.cell.problem.n)
        n = np.array([s.cell.problem.n for s in line])
        mean = np.array([s.mean for s in line], float)  # NaN where runs are unfinished
        margin = np.array([s.margin or 0 for s in line])
        fill = "white" if rule == "classic" else None
        axes.plot(n, mean, linestyle=_dashes(cells)[rule], color=colours[name], marker="o",
                  markersize=3.5, markerfacecolor=fill)  # fmt: skip
        axes.fill_between(
            n, mean - margin, mean + margin, color=colours[name], alpha=0.15, linewidth=0
        )
        if len(line) == 1:
            axes.errorbar(n, mean, margin, color=colours[name], alpha=0.5, capsize=3)
        for s in line:
            if s.mean is None:
                axes.plot(s.cell.problem.n, s.mean_at_least, "^", color=colours[name])
                axes.set_title(
                    _plain(f"{title}; ▲ is a lower bound, as runs are unfinished"), fontsize=10
                )
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_formatter(lambda y, _: f"{y:,.0f}")
    _legend(figure, colours, cells)
    return figure


def _setting_names(cells: Sequence[Cell]) -> tuple[str, list[str]]:
    """What all the cells share, for a title, and what tells each from the others but its rule."""
    parts = [
        (f"n = {c.problem.n}", f"N = {population_label(c.problem, c.N)}", f"{c.ties} ties")
        for c in cells
    ]
    shared = [part for part in parts[0] if all(part in own for own in parts)]
    names = [", ".join(part for part in own if part not in shared) for own in parts]
    names = [name or cell.rule for name, cell in zip(names, cells, strict=True)]
    return ", ".join([problem_title(cells[0].problem), *shared]), names


def _draw_ranges(
    figure: Figure, axes: Axes, cells: Sequence[Cell], curves: Sequence[tuple[Array, Array]]
) -> None:
    """Each curve is (x, one row of y for each run)."""
    _, names = _setting_names(cells)
    colours = _coloured(names)
    for cell, name, (x, y) in zip(cells, names, curves, strict=True):
        style = {"linestyle": _dashes(cells)[cell.rule], "color": colours[name]}
        axes.plot(x, y.mean(axis=0), label=_plain(name), **style)
        axes.fill_between(
            x, y.min(axis=0), y.max(axis=0), color=colours[name], alpha=0.15, linewidth=0
        )
    if names == [cell.rule for cell in cells]:
        figure.legend(handles=axes.get_lines(), loc="outside lower center", ncols=2, frameon=False)
    else:
        _legend(figure, colours, cells)


def coverage_figure(runs: Sequence[Run]) -> Figure:
    """A run that has covered the front counts as staying there."""
    cells = by_cell(runs)
    title, _ = _setting_names(list(cells))
    figure, axes = _new(title, "iteration", "share of the front in P_t: mean and range")
    end = max(run.iterations for run in runs)
    t = np.unique(np.linspace(0, end, MAX_POINTS).astype(int))

    def sampled(run: Run) -> Array:
        times, coverage = np.array(run.coverage_changes or [(0, 0)]).T
        shares: Array = coverage[times.searchsorted(t, side="right") - 1] / float(
            run.cell.problem.M
        )
        return shares

    _draw_ranges(
        figure, axes, list(cells), [(t, np.array([*map(sampled, own)])) for own in cells.values()]
    )
    axes.set_ylim(0, 1.03)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return figure


def spread_figure(runs: Sequence[Run]) -> Figure:
    """How many copies each front value has in a run's last population. For two objectives."""
    cells = by_cell(runs)
    title, _ = _setting_names(list(cells))
    figure, axes = _new(
        title, "first objective of a front value", "copies at the end of a run: mean and range"
    )
    curves = []
    for cell, own in cells.items():
        assert isinstance(cell.problem, Problem)  # only our benchmarks record a spread
        f_1 = sorted(int(value[0]) for value in pareto_front(cell.problem))
        spreads = [dict(run.spread) for run in own]
        curves.append(
            (np.array(f_1), np.array([[spread.get(x, 0) for x in f_1] for spread in spreads]))
        )
    _draw_ranges(figure, axes, list(cells), curves)
    axes.set_ylim(bottom=0)
    return figure
