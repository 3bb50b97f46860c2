"""Experiments, files, figures and the `nsga2` command."""

from nsga2_lab.runtimes.measure import measure
from nsga2_lab.runtimes.results import Run
from nsga2_lab.runtimes.statistics import Comparison, Measurement, Summary

__all__ = ["Comparison", "Measurement", "Run", "Summary", "measure"]
