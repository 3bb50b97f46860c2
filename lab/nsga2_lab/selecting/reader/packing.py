"""Unpacking gzip, bzip2 and xz, without ever holding more than the size limit."""

import io
import re
import zlib
from typing import Any

from nsga2_lab.selecting.reader.sheet import MAX_BYTES, check_bytes
from nsga2_reference import InputError

_STARTS = {"gzip": rb"\x1f\x8b", "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "xz": rb"\xfd7zXZ\0"}
_CHUNK = 2**14


def packing_of(raw: bytes) -> str | None:
    return next((name for name, start in _STARTS.items() if re.match(start, raw)), None)


def unpacked(raw: bytes, packing: str) -> bytes:
    """A file may hold several streams. `bz2.open` and `lzma.open` drop a damaged one in silence."""
    source, content = io.BytesIO(raw), bytearray()
    stream, damage = _new_stream(packing)
    try:
        while chunk := source.read(_CHUNK):
            while chunk:
                if stream.eof:
                    chunk = chunk.lstrip(b"\0")  # padding between streams
                    if not chunk:
                        break
                    stream, _ = _new_stream(packing)
                content += stream.decompress(chunk, MAX_BYTES + 1 - len(content))
                check_bytes(len(content), " when unpacked")
                chunk = stream.unused_data
    except damage as error:
        raise InputError(f"its {packing} data is damaged ({error}); get a new copy") from None
    if not stream.eof:
        raise InputError(f"its {packing} data is cut short; get a new copy")
    return bytes(content)


def _new_stream(packing: str) -> tuple[Any, type[Exception]]:
    """A decompressor, and the error that it raises. Python may be built without bz2 or lzma."""
    try:
        if packing == "bzip2":
            import bz2

            return bz2.BZ2Decompressor(), OSError
        if packing == "xz":
            import lzma

            return lzma.LZMADecompressor(memlimit=4 * MAX_BYTES), lzma.LZMAError
    except ImportError:
        raise InputError(f"this Python cannot read {packing}; unpack the file first") from None
    return zlib.decompressobj(wbits=16 + zlib.MAX_WBITS), zlib.error  # 16 asks for gzip's frame
