"""Read a weight for each measurement, from a file like b's."""

import numpy as np

from ..limits import Limits
from .errors import ReadError, count
from .options import ReadOptions
from .parts import Reading
from .picking.vectors import read_vector_file
from .source import Source


def read_weights(source: Source, rows: int, limits: Limits | None = None) -> np.ndarray:
    """Read a weight for each measurement, for the `weights` of `sss_core.solve`.

    Parameters
    ----------
    source : Source
        A file with one row or column of numbers, in any format that b may have. `ReadOptions` do not apply to it.
    rows : int
        The number of measurements.
    limits : sss_core.limits.Limits, optional
        Caps on the sizes. By default there are none.

    Returns
    -------
    ndarray, shape (rows,)
        The weights as written. `sss_core.solve` checks their values.

    Raises
    ------
    ReadError
        If the file cannot be read, or does not hold `rows` values.

    Examples
    --------
    >>> from sss_core.readers import Source, read_weights
    >>> read_weights(Source("weights.txt", b"1 0.25 0"), rows=3).tolist()
    [1.0, 0.25, 0.0]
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
