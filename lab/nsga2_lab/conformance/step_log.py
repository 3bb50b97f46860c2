"""Logs of selection steps, in the format that docs/protocol.md describes."""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import IO, Any

from nsga2_lab.common.encodings import marked_encoding
from nsga2_reference import InputError, TooLargeError
from nsga2_reference.matrix import exact_matrix
from nsga2_reference.vocabulary import PAPER_RULES, Rule, check_option, checked_keep

FORMAT, VERSION = "nsga2-steps", 1
MAX_LINE = 32 * 2**20  # characters


@dataclass(frozen=True)
class LoggedStep:
    line: int
    values: list[list[Any]]  # as logged, so still to be negated if the log minimises
    keep: int
    fields: dict[str, Any]


@dataclass(frozen=True)
class Log:
    rule: Rule | None
    minimize: bool
    steps: Iterator[LoggedStep]


def log_text(rule: Rule, minimize: bool, steps: list[dict[str, Any]]) -> str:
    header = {"format": FORMAT, "version": VERSION, "rule": rule, "minimize": minimize}
    return "".join(json.dumps(line) + "\n" for line in [header, *steps])


@contextmanager
def open_log(path: Path) -> Iterator[Log]:
    """Steps are read one at a time, so a log may be of any length. "-" is standard input."""
    with open(
        sys.stdin.fileno() if str(path) == "-" else path, "rb", closefd=str(path) != "-"
    ) as raw:
        encoding = marked_encoding(raw.peek(200)) or "utf-8"
        # Only numbers and our own keys matter, so a stray byte in a user's note does no harm.
        lines = _objects(io.TextIOWrapper(raw, encoding, errors="replace"), path)
        _, header = next(lines, (0, {}))
        _check_header(header, path)
        yield Log(header.get("rule"), header.get("minimize", False), _steps(lines, path))


def _objects(text: IO[str], path: Path) -> Iterator[tuple[int, dict[str, Any]]]:
    for number in count(1):
        line = text.readline(MAX_LINE + 1)
        if not line:
            return
        if len(line) > MAX_LINE:
            raise TooLargeError(f"{path}, line {number} is longer than 32 MiB; log smaller steps")
        if not (line := line.strip().strip("\x1a\ufeff")):
            continue
        try:
            entry = json.loads(line)
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "a number is too long, or it is nested too deeply")
            raise InputError(
                f"{path}, line {number} is not JSON ({cause}); write one whole object on each line"
            ) from None
        if not isinstance(entry, dict):
            raise InputError(f"{path}, line {number} is not a JSON object; write one on each line")
        yield number, entry


def _check_header(header: dict[str, Any], path: Path) -> None:
    if header.get("format") != FORMAT:
        raise InputError(
            f"{path} is not a log of steps; start it with the line "
            f'{{"format": "{FORMAT}", "version": {VERSION}}}'
        )
    if header.get("version") != VERSION:
        raise InputError(
            f"{path} has the format version {header.get('version')!r:.20}, and this release reads "
            f"{VERSION}; upgrade balanced-nsga2, or correct the first line"
        )
    if header.get("rule") is not None:
        check_option(f"the rule in {path}", header["rule"], PAPER_RULES)
    if not isinstance(header.get("minimize", False), bool):
        raise InputError(f'{path}: "minimize" is {header["minimize"]!r:.20}; use true or false')


def _steps(lines: Iterator[tuple[int, dict[str, Any]]], path: Path) -> Iterator[LoggedStep]:
    number = None
    for number, entry in lines:
        try:
            if missing := [name for name in ("values", "keep") if name not in entry]:
                raise InputError(f'"{missing[0]}" is missing; each step needs it')
            keep = checked_keep(_whole(entry["keep"]), len(exact_matrix(entry["values"])))
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
        if isinstance(entry.get("survivors"), list):
            entry["survivors"] = [_whole(x) for x in entry["survivors"]]
        yield LoggedStep(
            number, [[_double(x) for x in row] for row in entry["values"]], keep, entry
        )
    if number is None:
        raise InputError(f"{path} holds no steps; add a line for each after the first")


def _whole(number: Any) -> Any:
    return int(number) if isinstance(number, float) and number.is_integer() else number


def _double(number: float) -> float:
    """Many languages print the double 3.0 as 3. An integer that no double equals stays as it is."""
    return float(number) if abs(number) <= 2**53 else number
