"""Each coil's map, from the whole centre of k-space, by ESPIRiT (Uecker and others, 2014).

Small windows of the centre span only a part of all that windows could hold. Projecting on that part is a
convolution, so at each pixel it is a matrix of coils × coils, and the maps are its eigenvector of eigenvalue 1.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg

from ..linalg.arrays import Array

_WINDOW = 6
_SIGNAL = 0.02  # of the largest singular value
_NOTHING_THERE = 0.8  # an eigenvalue below this
_POWER_STEPS = 6
_NUMBERS_IN_A_STRIP = 200_000


def windows(centre: Array) -> Array:
    """Of shape (windows, coils, height, width)."""
    sides = [min(_WINDOW, max(side // 3, min(side, 3))) for side in centre.shape[1:]]
    return np.moveaxis(sliding_window_view(centre, sides, axis=(1, 2)), 0, 2).reshape(-1, len(centre), *sides)


def estimate(centre: Array, blurred: Array) -> Array:
    """`blurred` holds each coil's picture from the centre alone. The maps are turned to make that picture real."""
    if len(centre) == 1:
        return np.exp(1j * np.angle(blurred)).astype(np.complex64)
    kernel, (coils, height, width) = _kernel(windows(centre)), blurred.shape
    down, across = (_waves(side, taps) for side, taps in zip((height, width), kernel.shape[:2], strict=True))
    along_rows = np.einsum("xv,uvcd->ucdx", across, kernel, optimize=True).reshape(len(kernel), -1)
    maps = np.empty(blurred.shape, dtype=np.complex64)
    rows = max(_NUMBERS_IN_A_STRIP // (coils * coils * width), 1)
    for first in range(0, height, rows):
        strip = slice(first, first + rows)
        matrices = (down[strip] @ along_rows).reshape(-1, coils, coils, width)
        # The matrices have no negative eigenvalue, so their powers keep the phase of the picture that they start from.
        vectors = np.moveaxis(blurred[:, strip], 0, 1).astype(np.complex64)
        for _ in range(_POWER_STEPS):
            vectors = (matrices * vectors[:, None]).sum(axis=2)
            values = np.linalg.norm(vectors, axis=1, keepdims=True)
            vectors *= 1 / np.maximum(values, 1e-20)
        maps[:, strip] = np.moveaxis(vectors * (values > _NOTHING_THERE), 1, 0)
    return maps


def _kernel(taken: Array) -> Array:
    """The convolution, indexed by its two offsets and two coils."""
    count, coils, height, width = taken.shape
    spanning, values, _ = linalg.svd(taken.reshape(count, -1).T.astype(np.complex64), full_matrices=False)
    basis = spanning[:, values > _SIGNAL * values[0]]
    projection = (basis @ basis.conj().T).reshape(coils, height, width, coils, height, width)
    kernel = np.zeros((2 * height - 1, 2 * width - 1, coils, coils), dtype=np.complex64)
    for i, j in np.ndindex(height, width):
        kernel[height - 1 - i :, width - 1 - j :][:height, :width] += projection[..., i, j].transpose(1, 2, 0, 3)
    return kernel / (height * width)


def _waves(side: int, taps: int) -> Array:
    places, offsets = np.arange(side) - side // 2, np.arange(taps) - taps // 2
    return np.exp(2j * np.pi * np.outer(places, offsets) / side).astype(np.complex64)
