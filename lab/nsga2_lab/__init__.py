"""Experiments, files, figures and the `nsga2` command."""

from typing import TYPE_CHECKING

from nsga2_lab.runtimes.measure import measure
from nsga2_lab.runtimes.results import Run
from nsga2_lab.runtimes.statistics import Comparison, Measurement, Summary
from nsga2_lab.teaching.step_figure_input import plot_step
from nsga2_reference import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Comparison", "Measurement", "Run", "Summary", "measure", "plot_runtimes", "plot_step"]


def plot_runtimes(measurement: Measurement) -> "Figure":
    """Draw each rule's mean runtime with its 95% interval, from what `measure` returned.

    The result is a matplotlib Figure, which Jupyter shows and `savefig` writes.
    """
    from nsga2_lab.runtimes.plots import runtime_figure  # matplotlib is slow to import

    if not isinstance(measurement, Measurement) or not measurement.runs:
        raise InputError("there are no runs to draw; give the Measurement that measure returns")
    return runtime_figure(measurement.summaries())
