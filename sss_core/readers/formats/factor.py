"""Find and apply the common factor, such as `1.0e-03 *`, that MATLAB and Octave print above a matrix."""

import re
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..errors import ReadError
from ..options import ReadOptions
from ..parts import Reading
from .encoding import Text

_FACTOR = re.compile(
    r"\s*(?:(1(?:\.0*)?e[+-]\d{1,3})\s*\*|Common scale factor is\s+(\d+(?:\.\d*)?(?:e[+-]\d{1,3})?))\s*"
)
_NUMBERS = re.compile(r"\s*-?\d+(?:\.\d+)?(?:\s|$)")
_NEXT_VARIABLE = re.compile(r"\s*\w+ =\s*")
_LINES_ABOVE = 5_000


class Factor(NamedTuple):
    value: float
    line: int


def find_factor(text: Text, options: ReadOptions) -> Factor | None:
    """Find the factor above the first numbers that are read. A factor applies even if its own line is skipped."""
    (first, last), factor = options.line_range, None
    for number, line in islice(text.lines(max(first - _LINES_ABOVE, 1), last), 2 * _LINES_ABOVE):
        if found := _FACTOR.fullmatch(line):
            factor = Factor(float(found[1] or found[2]), number)
        elif _NEXT_VARIABLE.fullmatch(line):
            factor = None
        elif number >= first and (_NUMBERS.match(line) or len(line) > 200 or number > first + 120):
            break
    return factor


def scaled(reading: Reading, factor: Factor) -> Reading:
    with np.errstate(all="ignore"):
        values = reading.values * factor.value
    if (np.isfinite(reading.values) & ~np.isfinite(values)).any():
        raise ReadError(f"{reading.where}, line {factor.line}: the factor makes the values infinite. Correct it.")
    noted = reading.with_notes(f"Multiplied by {factor.value:g}, the factor on line {factor.line}.")
    return replace(noted, values=values, grid=replace(reading.grid, factor=factor.value))
