"""Each coil's map, from the whole centre of k-space, by ESPIRiT (Uecker and others, 2014).

Small windows of the centre of k-space span a subspace of all possible windows. Projecting on that subspace is a
convolution, so at each pixel it is a matrix of coils × coils. The maps are that matrix's eigenvector of eigenvalue 1.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg

from ..linalg.arrays import Array

_WINDOW = 6
# Bounds on the singular value that separates signal from noise, as shares of the largest.
_LOWEST_CUTOFF, _HIGHEST_CUTOFF = 0.02, 0.2
# A pixel is background if its largest eigenvalue is below the first, and its share of the brightest pixel is below the
# second. That second condition is ours: a half echo's eigenvalues can be low inside the body.
_BACKGROUND_EIGENVALUE, _BRIGHT = 0.8, 0.2
_OVERLAP_EIGENVALUE = 0.9  # A second eigenvalue above this means that two parts of the body overlap.
_POWER_STEPS = 6
_NUMBERS_IN_A_STRIP = 200_000


def windows(centre: Array) -> Array:
    """Return every sliding window of the centre, in an array of shape (windows, coils, height, width)."""
    sides = [min(_WINDOW, max(side // 3, 3), side) for side in centre.shape[1:]]
    return np.moveaxis(sliding_window_view(centre, sides, axis=(1, 2)), 0, 2).reshape(-1, len(centre), *sides)


def estimate(taken: Array, blurred: Array, sigma: float) -> tuple[Array, Array]:
    """Return the maps, and a second set that is 0 except where two parts of the body overlap.

    `taken` is the centre's `windows`. `blurred` holds each coil's picture from the centre alone. The maps' phase is
    chosen to make that picture real.
    """
    second = np.zeros(blurred.shape, dtype=np.complex64)
    if len(blurred) == 1:
        return np.exp(1j * np.angle(blurred)).astype(np.complex64), second
    kernel, (coils, height, width) = _kernel(taken, sigma), blurred.shape
    down, across = (_fourier_matrix(side, taps) for side, taps in zip((height, width), kernel.shape[:2], strict=True))
    along_rows = np.einsum("xv,uvcd->ucdx", across, kernel, optimize=True).reshape(len(kernel), -1)
    maps = np.empty(blurred.shape, dtype=np.complex64)
    brightness = np.linalg.norm(blurred, axis=0)
    is_bright = brightness > _BRIGHT * brightness.max()
    rows = max(_NUMBERS_IN_A_STRIP // (coils * coils * width), 1)
    for first in range(0, height, rows):
        strip = slice(first, first + rows)
        matrices = (down[strip] @ along_rows).reshape(-1, coils, coils, width)
        found = _leading_eigenvectors(matrices, np.moveaxis(blurred[:, strip], 0, 1), is_bright[strip, None])
        maps[:, strip], second[:, strip] = (np.moveaxis(vectors, 1, 0) for vectors in found)
    return maps, second


def _leading_eigenvectors(matrices: Array, vectors: Array, is_bright: Array) -> tuple[Array, Array]:
    """Return the two leading eigenvectors at each pixel, by power iteration from `vectors`. The coils are on axis 1.

    No eigenvalue is negative, so the iteration keeps the phase of the vectors that it starts from.
    """
    for _ in range(_POWER_STEPS):
        vectors = (matrices * vectors[:, None]).sum(axis=2)
        values = np.linalg.norm(vectors, axis=1, keepdims=True)
        vectors *= 1 / np.maximum(values, 1e-20)
    # Power iteration cannot separate two large eigenvalues. Solve exactly wherever the sum of all the squared
    # eigenvalues shows that there may be two.
    rows, columns = np.nonzero(
        (matrices * matrices.conj()).real.sum(axis=(1, 2)) - values[:, 0] ** 2 > _OVERLAP_EIGENVALUE**2
    )
    exact_values, exact = np.linalg.eigh(matrices[rows, :, :, columns])
    turns = np.angle((exact[..., -1].conj() * vectors[rows, :, columns]).sum(axis=1, keepdims=True))
    second = np.zeros_like(vectors)
    vectors[rows, :, columns] = exact[..., -1] * np.exp(1j * turns)
    second[rows, :, columns] = exact[..., -2] * (exact_values[:, -2:-1] > _OVERLAP_EIGENVALUE)
    return vectors * ((values > _BACKGROUND_EIGENVALUE) | is_bright), second


def _kernel(taken: Array, sigma: float) -> Array:
    """Return the convolution's kernel, indexed by its two offsets and two coils."""
    count, coils, height, width = taken.shape
    spanning, values, _ = linalg.svd(taken.reshape(count, -1).T.astype(np.complex64), full_matrices=False)
    from_noise = sigma * (count**0.5 + len(spanning) ** 0.5)
    basis = spanning[:, values >= np.clip(from_noise, _LOWEST_CUTOFF * values[0], _HIGHEST_CUTOFF * values[0])]
    projection = (basis @ basis.conj().T).reshape(coils, height, width, coils, height, width)
    kernel = np.zeros((2 * height - 1, 2 * width - 1, coils, coils), dtype=np.complex64)
    for i, j in np.ndindex(height, width):
        kernel[height - 1 - i :, width - 1 - j :][:height, :width] += projection[..., i, j].transpose(1, 2, 0, 3)
    return kernel / (height * width)


def _fourier_matrix(side: int, taps: int) -> Array:
    places, offsets = np.arange(side) - side // 2, np.arange(taps) - taps // 2
    return np.exp(2j * np.pi * np.outer(places, offsets) / side).astype(np.complex64)
