"""Count a text's rows and cells without parsing them, so that a file past the limits is refused at once."""

import math

import numpy as np

from ..options import ReadOptions
from .encoding import Text

_CHUNK = 2**20
_FILLERS = b',;|" \t\x0b\x0c\x1a'
_OPENS_A_ROW = np.ones(256, bool)
_OPENS_A_ROW[list(b"\n#%/`")] = False


def count_rows(text: Text, options: ReadOptions) -> int:
    """Count the lines in the chosen range that are neither empty nor comments."""
    (first, last), rows = options.line_range, 0
    fillers = _FILLERS + (options.delimiter or "").encode("ascii", "ignore")
    for number, block in text.blocks():
        if number > last:
            break
        # Refuse early if there are too many lines, even allowing for every other one to be empty.
        text.guard.check_sides([number // 2 - 4096])
        squeezed = np.frombuffer(b"\n" + block.encode("ascii", "ignore").translate(None, fillers), np.uint8)
        openings = squeezed[1:][squeezed[:-1] == ord("\n")]
        rows += int(_OPENS_A_ROW[openings[max(first - number, 0) : last - number + 1]].sum())
    return rows


def count_cells(line: str, marks: str = "", enough: float = math.inf) -> int:
    """Count the filled cells between the usual separators and `marks`. Stop once the count is past `enough`."""
    is_filled, cells = np.ones(256, bool), 0
    is_filled[list(b",;| \t\r\n" + marks.encode("ascii", "ignore"))] = False
    for start in range(0, len(line), _CHUNK):
        chunk = (line[start - 1] if start else " ") + line[start : start + _CHUNK]
        filled = is_filled[np.frombuffer(chunk.encode("ascii", "replace"), np.uint8)]
        cells += int(np.count_nonzero(filled[1:] > filled[:-1]))
        if cells > enough:
            break
    return cells
