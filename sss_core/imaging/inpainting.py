"""Fill in missing pixels with the patch prior.

The prior starts from a thin-plate spline, because patches cannot see across wide gaps.
"""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from ..linalg.arrays import Array
from . import patches, thin_plate
from .measuring import MeasuredImage

# The first noise level, as a share of the spline's RMS Laplacian at the measured pixels, or of the contrast if that is
# less.
_FIRST_NOISE = 0.55
_SMALL_CHANGE, _WINDOW = 0.035, 9  # a share of the contrast, and a width in pixels


def iterate(measured: MeasuredImage) -> Iterator[Array]:
    """Yield each step's estimate. Expects a picture of about zero mean and unit contrast."""
    seen, mask = measured.zero_filled(), measured.mask
    assert mask is not None
    darkest, brightest = seen[mask].min(axis=0), seen[mask].max(axis=0)
    for surface in thin_plate.iterate(seen, mask):
        spline = np.clip(surface, darkest, brightest)
        yield spline
    size = float(np.clip(np.sqrt(np.mean(thin_plate.laplacian(spline)[mask] ** 2)), 1e-3, 1))
    for estimate in patches.iterate(measured, spline, _FIRST_NOISE * size, patches.LAST_NOISE * size):
        # Keep the spline where the two barely differ, because thresholding flattens gentle slopes that it has right.
        change = estimate - spline
        power = ndimage.uniform_filter(change * change, _WINDOW, axes=(0, 1)).clip(0)
        yield spline + change * power / (power + _SMALL_CHANGE**2)
