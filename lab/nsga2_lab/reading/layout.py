"""Finding the table in a text file: its title, its header, and where each set of rows starts."""

import re
import statistics
from collections.abc import Sequence

from nsga2_lab.reading.numbers import is_meant_as_number, is_missing, is_number
from nsga2_lab.reading.sheet import (
    Delimiter,
    Line,
    ReadOptions,
    Sheet,
    check_cells,
    counts_up,
    is_id_name,
)
from nsga2_lab.reading.splitting import SAMPLE, Record, find_delimiter, records, text_lines
from nsga2_reference import InputError

_SET_COMMENT = re.compile(r"#+\s*($|(set|run|gen|generation|front)\b\W*\d)", re.IGNORECASE)
_SUMMARY_LABEL = re.compile(r"(grand )?total:?|sum:?|mean:?|average:?", re.IGNORECASE)


def text_sheet(text: str, options: ReadOptions) -> Sheet:
    lines = text_lines(text)
    delimiter = options.delimiter or find_delimiter(lines)
    everything = list(records(lines, delimiter))
    filled = [record for record in everything if record.cells and not record.comment]
    with_numbers = [r.cells for r in filled[:SAMPLE] if any(map(is_meant_as_number, r.cells))]
    if not with_numbers:
        raise InputError(
            "it holds no numbers; give one row of objective values for each individual"
        )
    width = statistics.mode(map(len, reversed(with_numbers)))
    usual = [cells for cells in with_numbers if len(cells) == width]
    numeric = [
        j for j in range(width) if 2 * sum(is_meant_as_number(c[j]) for c in usual) >= len(usual)
    ]

    header, start = _find_header(filled, width, numeric, delimiter, options.header)
    if start == len(filled):
        raise InputError("it has a header and no rows; add rows, or pass --no-header")
    notes = [f"Line {r.number} was skipped as a title." for r in filled[: start - bool(header)]]
    comments = [record for record in everything if record.comment]
    first = filled[start - bool(header)].number
    names = header.cells if header else None
    if not header and options.header is not False:
        names = _commented_header([r for r in comments if r.number == first - 1], width)

    def is_labelled_row(record: Record) -> bool:
        """Where the first column holds labels, "#7" is one of them."""
        cells = record.cells
        fits = len(cells) == width and all(is_number(cells[j]) for j in numeric)
        return (
            fits and 0 not in numeric and bool(re.match(r"#\w", cells[0])) and record.number > first
        )

    body = [
        r
        for r in everything
        if r.number >= filled[start].number or (r.comment and is_labelled_row(r))
    ]
    body = [r._replace(comment=None) if r.comment and is_labelled_row(r) else r for r in body]
    if skipped := [r.number for r in body if r.comment and any(map(is_number, r.cells))]:
        notes.append(
            f"Comment lines with numbers were skipped: {len(skipped)}, from line {skipped[0]} on."
        )
    rows = _chosen_set(body, header, delimiter, options.which_set, notes)
    sheet = _rectangle(names, rows, width, delimiter)
    sheet.comments, sheet.notes = [r.comment or "" for r in comments[:1000]], notes
    return sheet


def _find_header(
    filled: Sequence[Record],
    width: int,
    numeric: list[int],
    delimiter: Delimiter,
    forced: bool | None,
) -> tuple[Record | None, int]:
    """The header if there is one, and the index of the first row of data."""

    def is_whole_row(record: Record) -> bool:
        return len(record.cells) >= width and all(
            is_meant_as_number(record.cells[j]) for j in numeric
        )

    def is_header(record: Record) -> bool:
        cells = [""] * (len(record.cells) == width - 1 > 1) + record.cells  # R leaves out one name
        fits = len(cells) == width or (len(cells) > width and delimiter != "space")
        names = [cells[j].strip() for j in numeric if j or cells[j].strip()] if fits else [""]
        return all(names) and not any(map(is_number, names)) and not all(map(is_missing, names))

    def is_title(record: Record) -> bool:
        cells = record.cells
        if delimiter == "space":
            return not is_number(cells[0]) and (
                len(cells) != width or not any(map(is_number, cells))
            )
        return len(cells) == 1 < width and not is_meant_as_number(cells[0])

    whole = next((i for i, record in enumerate(filled) if is_whole_row(record)), len(filled))
    above = next((i for i in reversed(range(whole)) if is_header(filled[i])), None)
    if above is not None and forced is not False:
        if stray := [r for r in filled[:above] if all(map(is_number, r.cells))]:
            raise InputError(
                f"line {stray[0].number} has numbers above the header; remove it, or start it "
                "with #"
            )
        return filled[above], above + 1
    start = next((i for i, record in enumerate(filled) if not is_title(record)), 0)
    cells = filled[start].cells
    # Numbers can be names too, as in "name,2023,2024" or pandas' ",0,1".
    has_numbers_as_names = len(cells) > 1 and (
        is_id_name(cells[0]) if cells[0].strip() else counts_up(cells[1:]) and len(cells) > 2
    )
    if forced or (forced is None and has_numbers_as_names and len(filled) > start + 1):
        return filled[start], start + 1
    return None, start


def _commented_header(comments: Sequence[Record], width: int) -> list[str] | None:
    """numpy's savetxt writes the header as a comment."""
    for record in comments:
        first, *others = record.cells
        names = [first.strip().lstrip("#").strip(), *others]
        if len(names) == width + 1 and not names[0]:
            names = others
        if len(names) == width and not any(is_number(name) or "=" in name for name in names):
            return names
    return None


def _chosen_set(
    body: Sequence[Record],
    header: Record | None,
    delimiter: Delimiter,
    which: str | None,
    notes: list[str],
) -> list[Record]:
    sets: list[list[Record]] = [[]]
    repeats_header = False
    for record in body:
        is_header = bool(header and record.cells == header.cells)
        repeats_header |= is_header
        if is_header or not record.cells or _SET_COMMENT.match(record.comment or "-"):
            sets.append([])
        elif not record.comment:
            sets[-1].append(record)
    sets = [rows for rows in sets if rows]
    if which not in (None, "all"):
        if which not in map(str, range(1, len(sets) + 1)):
            raise InputError(f"--set is {which!r}; give all, or a number from 1 to {len(sets)}")
        notes.append(f"Only set {which} of {len(sets)} was read.")
        return sets[int(which) - 1]
    if len(sets) > 1 and which is None:
        # Tools that divide sets by empty lines write plain columns of numbers.
        is_plain = not header and delimiter in ("space", "tab")
        if repeats_header or (is_plain and statistics.median_low(map(len, sets)) > 1):
            raise InputError(
                f"it seems to hold {len(sets)} sets, the second from line {sets[1][0].number}; "
                "pick one with --set 1, or merge them with --set all"
            )
        notes.append("Empty rows were skipped. If they divide sets, pick one with --set.")
    return [record for rows in sets for record in rows]


def _rectangle(
    names: list[str] | None, rows: Sequence[Record], usual: int, delimiter: Delimiter
) -> Sheet:
    if names and len(names) == usual - 1:
        first = [record.cells[0] for record in rows]
        if not counts_up(first) and any(map(is_number, first)):
            raise InputError(
                f"the header has {len(names)} names, and line {rows[0].number} has {usual} cells; "
                "name every column, or start a title with #"
            )
        names = ["", *names]
    width = max(usual, len(names or ()))
    check_cells(width * len(rows))
    for number, cells, _ in rows:
        # Between blanks, nothing shows which cell is the missing one.
        if len(cells) > width or (len(cells) < width and (delimiter == "space" or not names)):
            gap = f", so column {len(cells) + 1} is empty" * (len(cells) < width)
            raise InputError(
                f"line {number} has {len(cells)} cells where others have {width}{gap}; "
                "complete it, or start it with # to skip it"
            )
    if _SUMMARY_LABEL.fullmatch(rows[-1].cells[0].strip()):
        raise InputError(
            f"line {rows[-1].number} looks like a total, not an individual; remove or rename it"
        )
    lines = [Line(number, cells + [""] * (width - len(cells))) for number, cells, _ in rows]
    return Sheet(names and names + [""] * (width - len(names)), lines, delimiter=delimiter)
