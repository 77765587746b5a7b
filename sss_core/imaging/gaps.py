"""Arrays in which NaN stands for what was not measured."""

from typing import Any

import numpy as np

from ..linalg.arrays import Array
from ..linalg.inputs import as_finite_numbers


def with_gaps(name: str, values: Any) -> tuple[Array, Array]:
    """The checked numbers, with 0 in each gap, and where the gaps are. A masked entry is a gap too."""
    if np.ma.isMaskedArray(values):
        numbers, gaps = with_gaps(name, values.filled(0))
        return numbers, gaps | np.ma.getmaskarray(values)
    try:
        gaps = np.isnan(values)
    except (TypeError, ValueError):  # not an array of numbers, which the check below puts into words
        numbers = as_finite_numbers(name, values)
        return numbers, np.zeros(numbers.shape, dtype=bool)
    return as_finite_numbers(name, np.where(gaps, 0, values)), gaps
