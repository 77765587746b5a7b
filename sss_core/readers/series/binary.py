"""A signal from a NumPy array."""

import numpy as np

from ...limits import Limits
from ..array import read_array
from ..errors import ReadError, dimensions
from ..source import Source
from .loaded import LoadedSignal


def read_npy(source: Source, limits: Limits | None) -> LoadedSignal:
    array = read_array(source, limits)
    if np.iscomplexobj(array):
        raise ReadError(f"{source.name} holds complex numbers. Save the real and the imaginary part one at a time.")
    if array.ndim == 1:
        return LoadedSignal(array, None, ("NumPy .npy file.",))
    if array.ndim != 2 or 2 not in array.shape:
        raise ReadError(
            f"{source.name} is {dimensions(array.shape or (1, 1))}. Save one row or column of values, or two with the "
            "times first."
        )
    (times, values), noun = (array.T, "column") if array.shape[1] == 2 else (array, "row")
    return LoadedSignal(values, times, (f"NumPy .npy file: times in the first {noun}, values in the second.",))
