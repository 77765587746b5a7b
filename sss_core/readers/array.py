"""Read one array of up to three dimensions, such as k-space or a sinogram, in which NaN or infinity marks a gap."""

from dataclasses import replace

import numpy as np

from ..limits import Limits
from .array_file import open_arrays, without_table_options
from .source import Source


@without_table_options()
def read_array(source: Source, limits: Limits | None = None, name: str | None = None) -> np.ndarray:
    """Read one array as float64 or complex128. Axes of length 1 are dropped, so a row or a column becomes a vector.

    `name` picks a variable, a dataset or a sheet. Without a name, the file must hold only one array, or only one that
    is not a vector. Raises only `ReadError`.
    """
    file = open_arrays(source, limits)
    part = file.choose(name)
    return np.ascontiguousarray(np.squeeze(file.read(part, replace(file.guard_of(part), most_dimensions=3))))
