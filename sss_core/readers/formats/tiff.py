"""TIFF files, of one page or a stack. A child process reads only the pages that are asked for."""

from typing import Any

from ..errors import ReadError, decoding
from ..guard import Guard
from ..parts import Index, Part, stored_part
from .converters import convert

TIFF_MAGIC = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def tiff_part(content: bytes | str, guard: Guard) -> Part:
    def ask(index: Index | None) -> Any:
        with decoding(guard.where, "a TIFF file"):
            return convert("tiff_file", content, guard, "Save one slice, or a smaller picture.", index)

    found = ask(None)
    if found["fault"]:
        raise ReadError(f"{guard.where} {found['fault']}")
    return stored_part(None, found["shape"], ask, "TIFF file.", found["attributes"])
