"""JSON as a sheet: a list of rows or of records, an object of columns, or one row on each line."""

import json
import re
from collections import Counter
from typing import Any

from nsga2_lab.reading.numbers import is_number
from nsga2_lab.reading.sheet import Line, Sheet, check_cells
from nsga2_reference import InputError

_START = re.compile(r"""\s*(\{|\[\s*[\[\]{"\d-])""")


class _Number(str):
    """As it was written, so that no digit is lost to a float."""


def is_json(text: str) -> bool:
    return bool(_START.match(text))


def json_sheet(text: str) -> Sheet:
    check_cells(text.count(",") // 2)
    header, rows = _table_in(_documents(text))
    if not rows or not any(rows):
        raise InputError(
            "it holds no numbers; give one row of objective values for each individual"
        )
    check_cells(len(rows) * len(rows[0]))
    for i, row in enumerate(rows):
        if len(row) != len(header or rows[0]):
            raise InputError(
                f"row {i} has {len(row)} entries, not {len(header or rows[0])}; make all rows alike"
            )
    sheet = Sheet(header, [Line(i, list(map(_text, row))) for i, row in enumerate(rows)], "row")
    if any(type(entry) is str and is_number(entry) for row in rows for entry in row):
        sheet.notes.append("Numbers in quotes count as numbers.")
    return sheet


def _documents(text: str) -> Any:
    """One document, or the list of several."""
    decoder = json.JSONDecoder(
        parse_float=_Number, parse_int=_Number, parse_constant=_Number, object_pairs_hook=_object
    )
    documents, blanks, position = [], re.compile(r"[\s\x1a]*"), 0
    try:
        while (blank := blanks.match(text, position)) and blank.end() < len(text):
            document, position = decoder.raw_decode(text, blank.end())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno} is not JSON ({error.msg}); correct it"
        ) from None
    except RecursionError:
        raise InputError("its JSON is nested too deeply; give a list of rows") from None
    return documents[0] if len(documents) == 1 else documents


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(entries := dict(pairs)) < len(pairs):
        twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"an object has the key {twice!r:.40} twice; keep one")
    return entries


def _table_in(document: Any) -> tuple[list[str] | None, list[list[Any]]]:
    if isinstance(document, dict):
        return _table_in_object(document)
    if all(isinstance(entry, dict) for entry in document):
        records = [_flat(entry) for entry in document]
        header = list(dict.fromkeys(key for record in records for key in record))
        check_cells(len(header) * len(records))
        return header, [[record.get(key) for key in header] for record in records]
    rows = [entry if isinstance(entry, list) else [entry] for entry in document]
    if len(rows) > 1 and all(type(entry) is str and not is_number(entry) for entry in rows[0]):
        return rows[0], rows[1:]
    return None, rows


def _table_in_object(document: dict[str, Any]) -> tuple[list[str] | None, list[list[Any]]]:
    tables = [
        key for key, entry in document.items()
        if isinstance(entry, list) and entry and isinstance(entry[0], list | dict)
    ]  # fmt: skip
    if len(tables) > 1:
        raise InputError(f"it holds several tables ({', '.join(tables):.80}); keep one")
    if tables:
        header, rows = _table_in(document[tables[0]])
        names = document.get("columns")  # pandas' "split" form
        return list(map(_text, names)) if isinstance(names, list) and not header else header, rows
    columns = list(document.values())
    if all(isinstance(column, dict) for column in columns):
        labels = list(dict.fromkeys(label for column in columns for label in column))
        if not all(label.isdigit() for label in labels):  # records by name, not columns
            header, rows = _table_in(columns)
            return ["name", *(header or [])], [
                [key, *row] for key, row in zip(document, rows, strict=True)
            ]
        check_cells(len(labels) * len(columns))
        columns = [[column.get(label) for label in labels] for column in columns]
    if not all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
        raise InputError("its JSON is not a table; give a list of rows, or columns of equal length")
    return list(document), [list(row) for row in zip(*columns, strict=True)]


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """{"f": [1, 2]} gives the columns f.0 and f.1."""
    flat: dict[str, Any] = {}
    for key, entry in record.items():
        if isinstance(entry, list | dict):
            inner = entry.items() if isinstance(entry, dict) else enumerate(entry)
            flat |= {f"{key}.{name}": value for name, value in inner}
        else:
            flat[key] = entry
    return flat


def _text(entry: Any) -> str:
    return entry if isinstance(entry, str) else "" if entry is None else json.dumps(entry)
