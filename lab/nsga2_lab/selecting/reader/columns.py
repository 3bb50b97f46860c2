"""Which columns are the objectives, and in which direction each counts."""

import re
from itertools import pairwise
from typing import NamedTuple

from nsga2_lab.selecting.reader.numbers import is_meant_as_number, is_missing
from nsga2_lab.selecting.reader.sheet import ReadOptions, Sheet, counts_up, is_id_name, no_numbers
from nsga2_reference import InputError, TooLargeError

MAX_OBJECTIVES = 255
_SAYS_MINIMIZE = re.compile(r"Objective\.\d+\.Definition=Minimize")  # the MOEA Framework's comment


class Objective(NamedTuple):
    index: int  # type: ignore[assignment]
    name: str
    minimized: bool


def choose_objectives(sheet: Sheet, options: ReadOptions) -> list[Objective]:
    if options.columns is None:
        indices = _declared(sheet) or _numeric(sheet)
        chosen = [Objective(j, sheet.name(j), options.minimize) for j in indices]
        if _SAYS_MINIMIZE.search("\n".join(sheet.comments)) and not options.minimize:
            sheet.notes.append("The file says that it minimises. To follow it, pass --minimize.")
    else:
        is_one_name = options.columns in (sheet.header or ())  # a name may have a comma
        parts = [options.columns] if is_one_name else options.columns.split(",")
        chosen = [one for part in parts for one in _picked(sheet, part.strip(), options.minimize)]
    if len(chosen) > MAX_OBJECTIVES:
        raise TooLargeError(
            f"it has more than {MAX_OBJECTIVES} objectives; pick some with --columns"
        )
    if len({objective.index for objective in chosen}) < len(chosen):
        raise InputError("--columns gives a column twice; give each once")
    return chosen


def _picked(sheet: Sheet, part: str, minimize: bool) -> list[Objective]:
    """A name, a JSON list's name, a position or a range, and then perhaps :min or :max."""
    names = [name.strip() for name in sheet.header or ()]
    if part not in names and (directed := re.fullmatch(r"(.*):(min|max)(?:imi[sz]e)?", part)):
        part, minimize = directed[1].strip(), directed[2] == "min"
    indices = [j for j, name in enumerate(names) if part and name == part]
    if len(indices) > 1:
        raise InputError(
            f"{len(indices)} columns are named {part!r}; give --columns their positions"
        )
    indices = indices or [j for j, name in enumerate(names) if name.startswith(f"{part}.")]
    span = re.fullmatch(r"([0-9]{1,7})(?:-([0-9]{1,7}))?", part)
    if not indices and span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= sheet.width:
        indices = list(range(int(span[1]) - 1, int(span[2] or span[1])))
    if not indices:
        known = f", or one of: {', '.join(filter(None, names)):.200}" if names else ""
        raise InputError(f"--columns has {part!r}; give a position from 1 to {sheet.width}{known}")
    return [Objective(j, sheet.name(j), minimize) for j in indices]


def _declared(sheet: Sheet) -> list[int]:
    """What the files of Optuna, Deb's C code and the MOEA Framework say of themselves."""
    names = [name.strip() for name in sheet.header or ()]
    if "number" in names and any(name == "state" or name.startswith("params_") for name in names):
        return [j for j, name in enumerate(names) if re.fullmatch(r"value|values?_.*", name)]
    comments = "\n".join(sheet.comments)

    def count(label: str) -> int:
        found = re.search(rf"{label} ?= ?(\d{{1,6}})", comments)
        return int(found[1]) if found else 0

    if 0 < (m := count("# of objectives")) <= sheet.width:
        return list(range(m))
    m, variables = count("NumberOfObjectives"), count("NumberOfVariables")
    if m == 0:
        return []
    for first in (0, variables):  # the variables, if they were saved, come first
        if sheet.width in (first + m, first + m + count("NumberOfConstraints")):
            return list(range(first, first + m))
    return []


def _numeric(sheet: Sheet) -> list[int]:
    """One number is enough to count a column, so that a typing error is refused and not skipped."""
    numeric = [j for j in range(sheet.width) if any(map(is_meant_as_number, sheet.column(j)))]
    if numeric and numeric[0] == 0 and _is_mostly_text(sheet.column(0)):
        numeric = numeric[1:]  # labels, of which one happens to be a number
    if not numeric:
        raise no_numbers()
    header, first_counts_up = sheet.header, numeric[0] == 0 and counts_up(sheet.column(0))
    if header and first_counts_up and not header[0].strip() and len(numeric) > 1:
        numeric = numeric[1:]  # the unnamed index of pandas or R
    suspects = _likely_ids(sheet, numeric, first_counts_up)
    if suspects and (others := [j for j in numeric if j not in suspects]):
        raise InputError(
            f"{sheet.name(suspects[0]):.40} is numeric, but looks like an id; leave it out with "
            f"--columns {_spelled(others)}, or keep it with --columns {_spelled(numeric)}"
        )
    if len(numeric) > 2 and len(sheet.lines) > 4:
        sheet.notes += [
            f"{sheet.name(j)} counts up. If it is an id, leave it out with --columns."
            for j in numeric
            if _rises_by_one(sheet.column(j))
        ]
    return numeric


def _likely_ids(sheet: Sheet, numeric: list[int], first_counts_up: bool) -> list[int]:
    if header := sheet.header:
        if named := [j for j in numeric if is_id_name(header[j]) and (header[j].strip() or j == 0)]:
            return named
        if first_counts_up and header[0] == "X":  # what R's read.csv calls an unnamed index
            return [0]
    elif first_counts_up and len(numeric) > 2 and len(sheet.lines) > 2:
        return [0]
    return [j for j in numeric if re.fullmatch(r"0\d+", sheet.lines[0].cells[j])]  # such as 007


def _is_mostly_text(cells: list[str]) -> bool:
    return 2 * sum(is_meant_as_number(cell) or is_missing(cell) for cell in cells) < len(cells)


def _rises_by_one(cells: list[str]) -> bool:
    try:
        return all(float(b) - float(a) == 1 for a, b in pairwise(cells))
    except ValueError:
        return False


def _spelled(indices: list[int]) -> str:
    return ",".join(str(j + 1) for j in indices)
