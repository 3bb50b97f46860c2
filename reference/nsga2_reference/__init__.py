"""Doerr, Ivan and Krejca (AAAI 2025), transcribed: standard library only, exact arithmetic.

Read `selection.py` and then `algorithm.py` beside the paper's Algorithm 1.
"""

from nsga2_reference.algorithm import Generation, generations
from nsga2_reference.benchmarks import evaluate, pareto_front
from nsga2_reference.choices import Choices, RecordedChoices, ReplayedChoices, SeededChoices
from nsga2_reference.law import selection_law
from nsga2_reference.optimization import optimize
from nsga2_reference.problem import Problem
from nsga2_reference.result import Result
from nsga2_reference.selection import Step, select, selection_step
from nsga2_reference.vocabulary import InputError, TooLargeError

__all__ = [
    "Choices",
    "Generation",
    "InputError",
    "Problem",
    "RecordedChoices",
    "ReplayedChoices",
    "Result",
    "SeededChoices",
    "Step",
    "TooLargeError",
    "evaluate",
    "generations",
    "optimize",
    "pareto_front",
    "select",
    "selection_law",
    "selection_step",
]
