"""The patch prior on missing pixels. Patches cannot see across wide gaps, so it starts from a thin plate."""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from ..linalg.arrays import Array
from . import patches, thin_plate
from .measuring import MeasuredImage

_FIRST_NOISE = 0.55  # of the bending at the measured pixels, or of the contrast if that is less
_FAINT, _NEARBY = 0.035, 9  # a share of the contrast, and a width in pixels


def iterate(measured: MeasuredImage) -> Iterator[Array]:
    """Expects a picture of about zero mean and unit contrast."""
    seen, mask = measured.zero_filled(), measured.mask
    assert mask is not None
    darkest, brightest = seen[mask].min(axis=0), seen[mask].max(axis=0)
    for bent in thin_plate.iterate(seen, mask):
        plate = np.clip(bent, darkest, brightest)
        yield plate
    size = float(np.clip(np.sqrt(np.mean(thin_plate.laplacian(plate)[mask] ** 2)), 1e-3, 1))
    for estimate in patches.iterate(measured, plate, _FIRST_NOISE * size, patches.LAST_NOISE * size):
        # Thresholds flatten gentle slopes, which the plate has right. So where the two barely differ, it stands.
        change = estimate - plate
        power = ndimage.uniform_filter(change * change, _NEARBY, axes=(0, 1)).clip(0)
        yield plate + change * power / (power + _FAINT**2)
