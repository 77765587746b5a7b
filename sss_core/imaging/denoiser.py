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
_NUMBERS_IN_A_STRIP = 50_000
# Turns colours into brightness and two colour differences, which are far sparser than red, green and blue.
_COLOURS = fft.dct(np.eye(3, dtype=np.float32), norm="ortho")


def hard_thresholded(noisy: Array, sigma: float, size: int, shift: int) -> Array:
    """Select: keep the coefficients that stand above the noise. `shift` picks one of four grids of patches."""
    threshold = np.float32(_THRESHOLD * sigma)
    return _filtered(
        noisy, None, size, shift, lambda coefficients: (np.abs(coefficients) > threshold).astype(np.float32)
    )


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
    """Multiply each patch's DCT coefficients by their gains, and average the overlapping patches.

    A patch's DCT is done in two passes: along its rows, which the patches above and below share, and then down its
    columns.
    """
    transform, steps = _transform(size), size // _STRIDE
    before = (size - _STRIDE + shift % 2, size - _STRIDE + (shift + shift // 2) % 2)
    padding = [(ahead, size - _STRIDE + (side + ahead) % 2) for side, ahead in zip(noisy.shape, before, strict=True)]
    patches = _along_rows(np.pad(noisy, padding, "symmetric"), size)
    pilots = None if pilot is None else _along_rows(np.pad(pilot, padding, "symmetric"), size)
    rows, columns = len(patches), patches.shape[2] // size
    total = np.zeros((rows + steps - 1, _STRIDE, size * columns), dtype=np.float32)
    weights = np.empty((rows, columns), dtype=np.float32)
    for strip in _strips(rows, max(_NUMBERS_IN_A_STRIP // (size * size * columns), 1)):
        coefficients = (transform @ patches[strip]).reshape(-1, size * size, columns)
        kept = gains(coefficients if pilots is None else (transform @ pilots[strip]).reshape(coefficients.shape))
        kept[:, 0] = 1  # a patch's mean is never noise
        # Give more weight to a patch that keeps few coefficients, since it lets little noise through.
        weights[strip] = 1 / np.einsum("ikj,ikj->ij", kept, kept)
        coefficients *= kept
        coefficients *= weights[strip, None]
        filtered = (transform.T @ coefficients.reshape(-1, size, size * columns)).reshape(-1, steps, *total.shape[1:])
        for i in range(steps):
            total[strip.start + i : strip.stop + i] += filtered[:, i]
    pieces = (transform.T @ total.reshape(-1, size, columns)).reshape(-1, steps, _STRIDE, columns)
    # Even and odd columns are kept apart, so that patches two pixels apart are neighbours in memory.
    summed = _overlap_add([pieces[:, j] for j in range(steps)])
    covering = _overlap_add([_overlap_add([weights] * steps).T] * steps).T
    whole = (summed / np.repeat(covering, _STRIDE, axis=0)[:, None]).transpose(0, 2, 1).reshape(len(summed), -1)
    return whole[before[0] : before[0] + noisy.shape[0], before[1] : before[1] + noisy.shape[1]]


def _along_rows(padded: Array, size: int) -> Array:
    """Return the DCT along the rows of every patch, as a view.

    Its indices are the row of patches, the row within a patch, and then the frequency and the patch together.
    """
    last = padded.shape[1] - size + 1
    pieces = np.stack([padded[:, first : first + last : _STRIDE] for first in range(size)], axis=1)
    spectra = (_transform(size) @ pieces).reshape(len(padded), -1)
    return sliding_window_view(spectra, size, axis=0)[::_STRIDE].transpose(0, 2, 1)


def _overlap_add(layers: list[Array]) -> Array:
    """Add up the layers, with each shifted one place further along the last axis than the one before."""
    *others, length = layers[0].shape
    total = np.zeros((*others, length + len(layers) - 1), dtype=np.float32)
    for offset, layer in enumerate(layers):
        total[..., offset : offset + length] += layer
    return total


@cache
def _transform(size: int) -> Array:
    return fft.dct(np.eye(size), axis=0, norm="ortho").astype(np.float32)


def _strips(rows: int, height: int) -> Iterator[slice]:
    return (slice(first, min(first + height, rows)) for first in range(0, rows, height))
