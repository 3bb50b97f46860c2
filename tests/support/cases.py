"""The independent answers in tests/cases/."""

import csv
import json
from fractions import Fraction
from itertools import product
from pathlib import Path

from nsga2_reference.vocabulary import RULES, TIES

FOLDER = Path(__file__).parents[1] / "cases"
VARIANTS = list(product(RULES, TIES))

SELECTIONS = [json.loads(line) for line in (FOLDER / "selection.jsonl").read_text().splitlines()]
RUNTIMES = list(csv.DictReader((FOLDER / "runtimes.csv").read_text().splitlines()))
LARGE_RUNTIMES = list(csv.DictReader((FOLDER / "runtimes-large.csv").read_text().splitlines()))


def law_of(case, rule, ties):
    return {frozenset(rows): Fraction(p) for rows, p in case["law"][rule][ties]}
