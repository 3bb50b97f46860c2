from dataclasses import replace

import pytest

from nsga2_lab import Measurement, measure, plot_runtimes
from nsga2_lab.runtimes.plots import coverage_figure
from nsga2_reference import InputError


def colours(axes):
    return [line.get_color() for line in axes.lines]


def test_tie_orders_have_panels_and_rules_have_colours():
    runs = [
        run
        for ties in ("random", "stable")
        for run in measure("omm", 4, "4M", runs=2, ties=ties, trace=True).runs
    ]
    panels = {axes.get_title(): colours(axes) for axes in coverage_figure(runs).axes}
    assert panels == {
        "random tie order": ["#D55E00", "#0072B2"],
        "stable tie order": ["#D55E00", "#0072B2"],
    }


def test_one_problem_size_is_drawn_against_the_population_size():
    result = measure("omm", 4, ["4M", "8M"], runs=2, rule="balanced")
    (axes,) = plot_runtimes(result).axes
    assert axes.lines[0].get_xydata().tolist() == [[s.cell.N, s.mean] for s in result.summaries()]


@pytest.mark.thorough
def test_unfinished_runs_are_marked_as_a_lower_bound():
    figure = plot_runtimes(measure("omm", 30, "2M", runs=2, rule="classic", max_iterations=1))
    assert figure.axes[0].lines[-1].get_marker() == "^"
    assert "lower bound" in figure.legends[0].get_texts()[-1].get_text()


@pytest.mark.thorough
def test_a_users_rule_has_a_further_colour_and_its_name_stays_text():
    runs = measure("omm", 4, "4M", runs=2).runs
    own = tuple(replace(run, cell=replace(run.cell, rule=r"_$\nothing$")) for run in runs[:2])
    figure = plot_runtimes(Measurement(1, 0, own + runs))
    assert colours(figure.axes[0]) == ["#009E73", "#D55E00", "#0072B2"]
    assert len(figure.legends[0].get_texts()) == 3
    assert figure._repr_png_().startswith(b"\x89PNG")  # as a formula, the name would raise


def test_no_runs_are_refused():
    with pytest.raises(InputError, match="no runs to draw"):
        plot_runtimes(Measurement(1, 0, ()))
