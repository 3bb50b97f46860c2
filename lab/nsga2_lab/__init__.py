"""Experiments, files, figures and the `nsga2` command."""

from nsga2_lab.experiments.measure import Measurement, measure
from nsga2_lab.experiments.runs import Run
from nsga2_lab.experiments.statistics import Comparison, Summary

__all__ = ["Comparison", "Measurement", "Run", "Summary", "measure"]
