"""BART's pair of files: a .cfl of complex values in column-major order, and a .hdr that gives their dimensions."""

import codecs
import io
import math
import re
from collections.abc import Callable
from typing import IO

import numpy as np

from ..errors import ReadError, decoding, dimensions
from ..parts import Index, Part, stored_part
from ..source import Source
from .raw import read_raw

_TYPE = np.dtype("<c8")
_DIMENSIONS = re.compile(rb"^# *Dimensions *\r?\n *((?:[1-9]\d{0,11}[ \t]*\b){1,32})\s*?$", re.MULTILINE)


def bart_part(name: str, open_values: Callable[[], IO[bytes]], header: Source) -> Part:
    # Only the dimensions are read. A header can also name another file of values, which is never opened.
    found = _DIMENSIONS.search(header.data[: 2**16].removeprefix(codecs.BOM_UTF8))
    if not found:
        raise ReadError(f'{header.name} is not a BART header: it needs the line "# Dimensions", and then the sizes.')
    sides = [int(side) for side in found[1].split()]
    while len(sides) > 2 and sides[-1] == 1:
        sides.pop()
    shape, needed = tuple(sides), math.prod(sides) * _TYPE.itemsize
    with open_values() as stream:
        size = stream.seek(0, io.SEEK_END)
    if size != needed:
        raise ReadError(
            f"{name} has {size:,} bytes, but the {dimensions(shape)} values that {header.name} gives take {needed:,}. "
            "It is cut short, or the two files do not belong together."
        )

    def load(index: Index) -> np.ndarray:
        with decoding(name, "a BART file"), open_values() as stream:
            return read_raw(stream, shape, _TYPE, True, index)

    return stored_part(None, shape, load, "BART file.")
