"""Masks over k-space, with the zero frequency in the centre, as `numpy.fft.fftshift` leaves it.

A real picture's spectrum at −k is the conjugate of that at k, so every mask is symmetric and a share counts both.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..linalg.arrays import Array

Shape = tuple[int, int]

# Random masks take this share of their samples from the very centre, and thin out from there by this power.
_CENTRE_SHARE = 0.3
_LINES_FALL, _POINTS_FALL = 1.2, 2.0


def mirrored(values: Array) -> Array:
    """Return the values at −k."""
    return np.roll(values[::-1, ::-1], [1 - side % 2 for side in values.shape], axis=(0, 1))


def regular_lines(shape: Shape, share: float, _: Generator) -> Array:
    height = shape[0]
    gap = height / max(round(share * height), 1)
    taken = np.isin(np.abs(_frequencies(height)), np.round(gap * np.arange(height)))
    return np.repeat(taken[:, None], shape[1], axis=1)


def random_lines(shape: Shape, share: float, random: Generator) -> Array:
    rows = _weighted_draw(_radii((shape[0], 1)), share, _LINES_FALL, random)
    # Lines come in pairs about the central one. To reach an even count, add the edge line, which is its own mirror
    # image.
    rows[0] |= shape[0] % 2 == 0 and rows.sum() < round(share * shape[0])
    return np.repeat(rows, shape[1], axis=1)


def random_points(shape: Shape, share: float, random: Generator) -> Array:
    return _weighted_draw(_radii(shape), share, _POINTS_FALL, random)


def centre(shape: Shape, share: float, _: Generator) -> Array:
    return _lowest(_radii(shape), share)


def radial_lines(shape: Shape, share: float, _: Generator) -> Array:
    """Return the mask with the fewest radial lines that cover the share."""
    too_few, enough = 0, 4 * max(shape)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if spokes(shape, middle).mean() >= share else (middle, enough)
    return spokes(shape, enough)


def spokes(shape: Shape, count: int) -> Array:
    """`count` lines through the centre, at equal angles, each from edge to edge."""
    angles = np.pi * np.arange(count)[:, None] / count
    reach = _frequencies(max(shape)) / max(shape) / np.maximum(np.abs(np.sin(angles)), np.abs(np.cos(angles)))
    rows, columns = (
        (np.round(side * reach * part(angles)).astype(int) + side // 2) % side
        for side, part in zip(shape, (np.sin, np.cos), strict=True)
    )
    mask = np.zeros(shape, dtype=bool)
    mask[rows, columns] = True
    return mask | mirrored(mask)


MASKS: dict[str, Callable[[Shape, float, Generator], Array]] = {
    mask.__name__: mask for mask in (regular_lines, random_lines, random_points, radial_lines, centre)
}


def _frequencies(side: int) -> Array:
    return np.arange(side) - side // 2


def _radii(shape: Shape) -> Array:
    return np.hypot(*np.meshgrid(*(_frequencies(side) / side for side in shape), indexing="ij"))


def _weighted_draw(radii: Array, share: float, fall: float, random: Generator) -> Array:
    """Draw a symmetric random mask without replacement, favouring the centre.

    Each sample gets an exponential waiting time, which is longer farther out, and those that wait least are taken.
    """
    waits = random.standard_exponential(radii.shape)
    waits = np.minimum(waits, mirrored(waits)) * radii**fall
    return _lowest(np.where(_lowest(radii, _CENTRE_SHARE * share), 0, waits), share)


def _lowest(values: Array, share: float) -> Array:
    """Return a mask of the lowest `share` of the values.

    Ties, such as a sample and its mirror image, are left out together rather than exceed the share.
    """
    count = max(round(share * values.size), 1)
    if count >= values.size:
        return np.ones(values.shape, dtype=bool)
    return (values < np.partition(values, count, axis=None)[count]) | (values == values.min())
