"""Read one array of up to three dimensions, such as k-space or a sinogram, in which NaN or infinity marks a gap."""

from dataclasses import replace

import numpy as np

from ..limits import Limits
from .array_file import open_arrays, without_table_options
from .source import Source


@without_table_options()
def read_array(source: Source, limits: Limits | None = None, name: str | None = None) -> np.ndarray:
    """Read one whole array of up to three dimensions, real or complex, in which NaN and infinity are allowed.

    Parameters
    ----------
    source : Source
        A file in any format that `read_problem` takes, or HDF5 or TIFF.
    limits : sss_core.limits.Limits, optional
        Caps on the sizes. By default there are none.
    name : str, optional
        The variable, dataset or sheet to read. Without it, the file must hold only one array, or only one that is not a
        vector.

    Returns
    -------
    ndarray
        The values as float64 or complex128. Axes of length 1 are dropped, so a row or a column becomes a vector.

    Raises
    ------
    ReadError
        If the file is damaged or too large, or it is not clear which array to read.

    See Also
    --------
    read_scan : Read one slice of a stack, with its angles or its mask.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.readers import Source, read_array
    >>> np.savez("two.npz", first=np.eye(2), second=np.ones((2, 3, 4)))
    >>> read_array(Source.from_path("two.npz"), name="second").shape
    (2, 3, 4)
    """
    file = open_arrays(source, limits)
    part = file.choose(name)
    return np.ascontiguousarray(np.squeeze(file.read(part, replace(file.guard_of(part), most_dimensions=3))))
