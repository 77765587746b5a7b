"""Read one array of up to three dimensions, such as k-space or a sinogram, in which NaN marks a gap."""

import math

import numpy as np
from scipy import sparse

from ..limits import Limits
from .errors import ReadError, dimensions, listing, quote, shorten
from .formats import open_parts
from .guard import Guard
from .options import ReadOptions
from .parts import Part
from .source import Source

# A name with a dot in it makes the MATLAB and Octave readers open structs, whatever else the file holds.
_INTO_STRUCTS = ReadOptions(a_name=".")


def read_array(source: Source, limits: Limits | None = None, name: str | None = None) -> np.ndarray:
    """Read one array as float64 or complex128. Axes of length 1 are dropped, so a row or a column becomes a vector.

    `name` picks a variable or a sheet. Without a name, the file must hold only one array, or only one that is not a
    vector. Raises only `ReadError`.
    """
    guard = Guard(source.name, limits, allows_gaps=True, most_dimensions=3)
    part = _chosen(open_parts(source, _INTO_STRUCTS, guard), name, source.name)
    guard = guard.within(quote(part.name)) if part.name else guard
    values = min(part.read(guard), key=lambda reading: reading.is_last_resort).values
    if sparse.issparse(values):
        guard.check_dense(values.shape)
        values = values.toarray()
    return np.ascontiguousarray(np.squeeze(values))


def _chosen(parts: list[Part], name: str | None, where: str) -> Part:
    if not parts:
        raise ReadError(f"{where} holds no array of numbers. Save it again with its values.")
    if name is not None:
        fitting = [part for part in parts if part.name == name]
    else:
        arrays = [part for part in parts if part.is_sheet or math.prod(part.shape or ()) > 1] or parts
        fitting = [part for part in arrays if sum(side > 1 for side in part.shape or ()) > 1] or arrays
    if len(fitting) == 1:
        return fitting[0]
    names = [shorten(part.name) + (f" ({dimensions(part.shape)})" if part.shape else "") for part in parts if part.name]
    if name is None:
        raise ReadError(f"{where} holds several arrays: {listing(names)}. Name one, or save it in a file of its own.")
    found = f"It holds {listing(names)}; name one of those." if names else "It holds one array, which needs no name."
    raise ReadError(f"{where} has no array named {quote(name)}. {found}")
