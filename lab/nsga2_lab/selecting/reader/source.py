"""From a file's bytes to a sheet. The content decides the format, whatever the file is called."""

import sys
from pathlib import Path

from nsga2_lab.common.encodings import marked_encoding
from nsga2_lab.selecting.reader.json_sheet import is_json, json_sheet
from nsga2_lab.selecting.reader.layout import text_sheet
from nsga2_lab.selecting.reader.sheet import ReadOptions, Sheet
from nsga2_reference import InputError, TooLargeError

MAX_BYTES = 64 * 2**20
NOT_READ = {  # by the bytes that such a file starts with
    b"PK\x03\x04": "a zip archive, such as .xlsx or .npz",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "compressed with gzip",
    b"PAR1\x15": "a Parquet file",
    **{bytes([0x80, protocol]): "a pickle, which is never loaded" for protocol in range(2, 6)},
}


def read_sheet(path: Path, options: ReadOptions) -> Sheet:
    if str(path) == "-":
        raw = sys.stdin.buffer.read(MAX_BYTES + 1)
    else:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    if len(raw) > MAX_BYTES:
        raise TooLargeError(
            f"it is larger than {MAX_BYTES >> 20} MiB; split it, or use the Python API"
        )
    for start, kind in NOT_READ.items():
        if raw.startswith(start):
            raise InputError(f"it is {kind}; save the table as CSV, JSON or .npy")
    if raw.startswith(b"\x93NUMPY"):
        from nsga2_lab.selecting.reader.npy_sheet import npy_sheet

        return npy_sheet(raw)
    text, notes = _decoded(raw, options.encoding)
    if is_json(text) and not options.delimiter:
        sheet = json_sheet(text, options)
    else:
        sheet = text_sheet(text, options)
    sheet.notes[:0] = notes
    return sheet


def _decoded(raw: bytes, given: str | None) -> tuple[str, list[str]]:
    encoding, notes = given or marked_encoding(raw), []
    try:
        text = raw.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"--encoding is {given!r}; give one such as utf-8 or cp1250") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(
                f"it is not valid {encoding} ({error}); name another with --encoding"
            ) from None
        # The code pages agree on digits, so only the labels depend on this guess.
        text = raw.decode("cp1252", errors="backslashreplace")
        notes.append(
            "It is not UTF-8, and was read as cp1252. If labels look wrong, use --encoding."
        )
    if "\0" in text.rstrip("\0"):
        raise InputError("it is not text; save the table as CSV, JSON or .npy")
    return text.replace("\ufeff", ""), notes
