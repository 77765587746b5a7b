"""Arrays in which NaN stands for what was not measured."""

from typing import Any

import numpy as np

from ..linalg.arrays import Array
from ..linalg.inputs import as_finite_numbers


def with_gaps(name: str, values: Any, infinity_is_gap: bool = False) -> tuple[Array, Array]:
    """Check the numbers. Return them with 0 in each gap, and a mask of the gaps. A masked entry is a gap too."""
    if np.ma.isMaskedArray(values):
        numbers, gaps = with_gaps(name, values.filled(0), infinity_is_gap)
        return numbers, gaps | np.ma.getmaskarray(values)
    try:
        gaps = np.asarray(~np.isfinite(values) if infinity_is_gap else np.isnan(values))
    except (TypeError, ValueError):  # This is not an array of numbers, and the check below says why.
        numbers = as_finite_numbers(name, values)
        return numbers, np.zeros(numbers.shape, dtype=bool)
    return as_finite_numbers(name, np.where(gaps, 0, values)), gaps


def filled_along_rows(values: Array, seen: Array) -> Array:
    """Fill each row's gaps by linear interpolation. Every row must have an entry that is `seen`."""
    filled = values.copy()
    for row in np.flatnonzero(~seen.all(axis=1)):
        filled[row] = np.interp(np.arange(values.shape[1]), np.flatnonzero(seen[row]), values[row, seen[row]])
    return filled
