"""Read a weight for each measurement, from a file like b's."""

import numpy as np

from ..limits import Limits
from .errors import ReadError, count
from .options import ReadOptions
from .parts import Reading
from .picking.vectors import read_vector_file
from .source import Source


def read_weights(source: Source, rows: int, limits: Limits | None = None) -> np.ndarray:
    """Read one weight per measurement. Raises `ReadError` unless the file holds `rows` values.

    The error names no option, because `ReadOptions` do not apply to this file.
    """
    try:
        readings = read_vector_file(
            source, "b", [Reading(np.empty((rows, 0)), "", ())], ReadOptions(), None, limits, {}
        )
    except ReadError as error:
        raise ReadError(f"The weights must be one plain column of numbers. {error}") from None
    fitting = [reading for reading in readings if reading.length == rows]
    if len(fitting) != 1:
        found = " or ".join(count(reading.length or 0, "value") for reading in readings)
        raise ReadError(f"{source.name} holds {found}, and must hold one weight for each of the {rows:,} measurements.")
    return fitting[0].flat
