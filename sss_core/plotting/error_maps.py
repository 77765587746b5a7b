"""The map of where a picture is wrong, from black through red to pale yellow."""

import numpy as np

from ..linalg.arrays import Array

# An error of this share of the brightness range is drawn at full strength.
FULL_ERROR = 0.25
_RAMP = np.array([[0, 0, 4], [87, 16, 110], [188, 55, 84], [249, 142, 9], [252, 255, 164]])
_PALETTE = np.column_stack([np.interp(np.linspace(0, 4, 256), range(5), band) for band in _RAMP.T]).astype(np.uint8)


def error_map(errors: Array) -> Array:
    """Return red, green and blue bytes for the sizes of a picture's errors, where the brightness runs from 0 to 1."""
    levels = np.minimum((errors.mean(axis=2) if errors.ndim == 3 else errors) / FULL_ERROR, 1)
    return _PALETTE.take((255 * levels).astype(np.uint8), axis=0)
