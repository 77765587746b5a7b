"""Select and Scale on the DCTs of overlapping patches (G. Yu and G. Sapiro, "DCT image denoising", 2011)."""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..linalg.arrays import Array

_THRESHOLD = 2.7  # times the noise
_STRIDE = 2
# Patches are taken a strip at a time, so that the work stays in the processor's cache at any size.
_NUMBERS_IN_A_STRIP = 100_000
# Brightness and two colour differences, which are far sparser than red, green and blue.
_COLOURS = fft.dct(np.eye(3, dtype=np.float32), norm="ortho")


def hard_thresholded(noisy: Array, sigma: float, size: int, shift: int) -> Array:
    """Select: keep the coefficients that stand above the noise. `shift` picks one of four grids of patches."""
    bar = np.float32(_THRESHOLD * sigma)
    return _filtered(noisy, None, size, shift, lambda coefficients: (np.abs(coefficients) > bar).astype(np.float32))


def wiener_filtered(noisy: Array, pilot: Array, sigma: float, size: int, shift: int) -> Array:
    """Scale: shrink each coefficient by how large it is in an earlier estimate, the `pilot`."""
    variance = np.float32(max(sigma**2, 1e-20))

    def gains(coefficients: Array) -> Array:
        power = np.square(coefficients, out=coefficients)
        return np.divide(power, power + variance, out=power)

    return _filtered(noisy, pilot, size, shift, gains)


def _filtered(noisy: Array, pilot: Array | None, size: int, shift: int, gains: Callable[[Array], Array]) -> Array:
    if noisy.ndim == 2:
        return _filtered_channel(noisy, pilot, size, shift, gains)
    channels = np.moveaxis(noisy @ _COLOURS, 2, 0)
    pilots = [None] * 3 if pilot is None else np.moveaxis(pilot @ _COLOURS, 2, 0)
    filtered = [_filtered_channel(c, p, size, shift, gains) for c, p in zip(channels, pilots, strict=True)]
    return np.stack(filtered, axis=2) @ _COLOURS.T


def _filtered_channel(
    noisy: Array, pilot: Array | None, size: int, shift: int, gains: Callable[[Array], Array]
) -> Array:
    transform, steps = _transform(size), size // _STRIDE
    before = (size - _STRIDE + shift % 2, size - _STRIDE + (shift + shift // 2) % 2)
    padding = [(ahead, size - _STRIDE + (side + ahead) % 2) for side, ahead in zip(noisy.shape, before, strict=True)]
    patches, pilots = (None if p is None else _patches(np.pad(p, padding, "symmetric"), steps) for p in (noisy, pilot))
    assert patches is not None
    rows, columns = patches.shape[-2:]
    # Even and odd rows and columns are kept apart, so that patches two pixels apart are neighbours in memory.
    total = np.zeros((_STRIDE, _STRIDE, rows + steps - 1, columns + steps - 1), dtype=np.float32)
    weights = np.empty((rows, columns), dtype=np.float32)
    for strip in _strips(rows, max(_NUMBERS_IN_A_STRIP // (size * size * columns), 1)):
        coefficients = transform @ patches[..., strip, :].reshape(size * size, -1)
        kept = gains(coefficients if pilots is None else transform @ pilots[..., strip, :].reshape(size * size, -1))
        kept[0] = 1  # a patch's mean is never noise
        # A patch that keeps few coefficients lets little noise through, and counts for more.
        weight = 1 / np.einsum("ij,ij->j", kept, kept)
        coefficients *= kept
        coefficients *= weight
        weights[strip] = weight.reshape(-1, columns)
        filtered = (transform.T @ coefficients).reshape(steps, steps, _STRIDE, _STRIDE, -1, columns)
        for i, j in np.ndindex(steps, steps):
            total[:, :, strip.start + i : strip.stop + i, j : j + columns] += filtered[i, j]
    covering = np.zeros(total.shape[2:], dtype=np.float32)
    for i, j in np.ndindex(steps, steps):
        covering[i : i + rows, j : j + columns] += weights
    whole = (total / covering).transpose(2, 0, 3, 1).reshape(_STRIDE * len(covering), -1)
    return whole[before[0] : before[0] + noisy.shape[0], before[1] : before[1] + noisy.shape[1]]


def _patches(padded: Array, steps: int) -> Array:
    """A view, indexed by the 2 × 2 cell within the patch, the pixel within that cell, and the patch."""
    height, width = padded.shape
    phases = np.ascontiguousarray(
        padded.reshape(height // _STRIDE, _STRIDE, width // _STRIDE, _STRIDE).transpose(1, 3, 0, 2)
    )
    return sliding_window_view(phases, (steps, steps), axis=(2, 3)).transpose(4, 5, 0, 1, 2, 3)


@cache
def _transform(size: int) -> Array:
    """The two-dimensional DCT of a patch whose pixels are ordered as `_patches` has them."""
    one = fft.dct(np.eye(size), axis=0, norm="ortho").reshape(size, -1, _STRIDE)
    return np.einsum("uip,vjq->uvijpq", one, one).reshape(size * size, -1).astype(np.float32)


def _strips(rows: int, height: int) -> Iterator[slice]:
    return (slice(first, min(first + height, rows)) for first in range(0, rows, height))
