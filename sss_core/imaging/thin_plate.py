"""The surface that bends least through the measured pixels (Duchon, 1977), by conjugate gradients, coarse to fine."""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from ..linalg.arrays import Array, energy

ITERATIONS = 150


def iterate(picture: Array, mask: Array) -> Iterator[Array]:
    """Yield ever smoother surfaces through the measured pixels. `picture` must be 0 in the gaps."""
    gaps = (~mask).astype(picture.dtype).reshape(mask.shape + (1,) * (picture.ndim - 2))
    x = picture + gaps * _coarse_guess(picture, mask) if gaps.any() else picture
    yield x
    direction = residual = -gaps * laplacian(laplacian(x))
    size = energy(residual)
    for _ in range(ITERATIONS - 1):
        if size <= 1e-14:
            return
        bent = laplacian(direction)
        length = size / energy(bent)
        x, residual = x + length * direction, residual - length * gaps * laplacian(bent)
        size, before = energy(residual), size
        direction = residual + size / before * direction
        yield x


def laplacian(picture: Array) -> Array:
    """Return the discrete Laplacian, with the picture mirrored at its edges."""
    down, across, total = picture[1:] - picture[:-1], picture[:, 1:] - picture[:, :-1], np.zeros_like(picture)
    total[:-1] = down
    total[1:] -= down
    total[:, :-1] += across
    total[:, 1:] -= across
    return total


def _coarse_guess(picture: Array, mask: Array) -> Array:
    """Solve at half the size, and enlarge that as a first guess. Conjugate gradients are slow to cross a wide hole."""

    def summed(values: Array) -> Array:
        for axis in (0, 1):
            values = np.add.reduceat(values, np.arange(0, values.shape[axis], 2), axis)
        return values

    counts = summed(mask.astype(picture.dtype))
    means = (summed(picture).T / np.maximum(counts, 1).T).T
    for coarse in iterate(means, counts > 0):  # noqa: B007
        pass
    doubled = ndimage.zoom(coarse, (2, 2, 1)[: picture.ndim], order=1, mode="nearest", grid_mode=True)
    return doubled[: mask.shape[0], : mask.shape[1]]
