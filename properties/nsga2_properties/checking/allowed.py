"""Every legal answer to a small input."""

from itertools import combinations
from math import comb

from nsga2_properties.checking.target import Case
from nsga2_properties.judging.judge import judge
from nsga2_reference.vocabulary import Rows, Rule

MAX_ROWS = 40
MAX_SUBSETS = 140
MAX_SUBSETS_FOR_Z3 = 36  # with three or more objectives and a tie, a verdict may need it


def legal_answers(case: Case, rule: Rule, tolerance: float) -> list[Rows] | None:
    """Those that rounding explains are included. None if there are too many sets to try."""
    rows, columns = len(case.values), list(zip(*case.values, strict=True))
    is_hard = len(columns) > 2 and any(len(set(column)) < rows for column in columns)
    if rows > MAX_ROWS or comb(rows, case.keep) > (MAX_SUBSETS_FOR_Z3 if is_hard else MAX_SUBSETS):
        return None
    legal = []
    for kept in combinations(range(rows), case.keep):
        status = judge(
            case.values, case.keep, kept, rule=rule, tolerance=tolerance, seconds=5
        ).status
        if status == "undecided":
            return None
        if status == "legal":
            legal.append(kept)
    return legal
