"""Find the column of a sinogram on which the axis of rotation falls."""

import numpy as np
from scipy import ndimage, signal

from ..linalg.arrays import Array

_SHADOW_THRESHOLD = 0.05  # A column is in shadow above this share of the deepest shadow.
_OPPOSITE_DEGREES = 5  # Two views count as opposite if they are within this many degrees of half a turn apart.


def find_axis(views: Array, angles: Array, sigma: float) -> float:
    """Estimate the column of the axis. Return the middle column if the views do not determine it."""
    columns = views.shape[1]
    smooth = ndimage.uniform_filter1d(views, 5, axis=1)
    air = min(np.median(smooth[:, 0]), np.median(smooth[:, -1]), key=abs)
    depths = np.abs(smooth - air)
    shaded = depths > max(_SHADOW_THRESHOLD * depths.max(), 2.5 * sigma)
    is_cut_off = shaded[:, [0, -1]].mean() > 0.02 or abs(air) > 0.5 * depths.max()
    axis = _by_opposite_views(views, angles) if is_cut_off else None
    if axis is None:
        # Use only the columns near the object. Air would add nothing to a centre of mass but noise and any offset.
        near = ndimage.binary_dilation(shaded.any(axis=0), iterations=max(columns // 25, 3))
        offset = np.mean(views[:, ~near]) if (~near).sum() >= 4 else 0
        axis = _by_centres_of_mass((views - offset) * near, angles)
    return float(axis) if axis is not None and 0 <= axis <= columns - 1 else columns // 2


def _by_centres_of_mass(views: Array, angles: Array) -> float | None:
    """Fit a sine to the views' centres of mass, which swing about the axis. Return None if the fit does not show it."""
    turns, middle, masses = np.radians(angles), views.shape[1] // 2, views.sum(axis=1)
    if (np.abs(masses) <= 0.1 * np.abs(views).sum(axis=1)).any():
        return None
    centres = views @ (np.arange(views.shape[1]) - middle) / masses
    waves = np.stack([np.ones_like(turns), np.cos(turns), np.sin(turns)], axis=1)
    inverse = np.linalg.pinv(waves, 1e-8)
    if (inverse @ waves)[0, 0] < 0.999:  # too few directions to tell the axis from the swing
        return None
    fitted = inverse @ centres
    standard_error = (
        np.linalg.norm(inverse[0]) * np.linalg.norm(centres - waves @ fitted) / max(len(turns) - 3, 1) ** 0.5
    )
    return middle + fitted[0] if abs(fitted[0]) > 2 * standard_error else None


def _by_opposite_views(views: Array, angles: Array) -> float | None:
    """Find the axis about which views half a turn apart mirror each other. Return None if there are no such views.

    This works even if the object is wider than the detector.
    """
    directions = angles % 360
    order = np.argsort(directions)
    opposite = order[np.searchsorted(directions[order], (directions + 180 - 1e-6) % 360) % len(order)]
    apart = np.abs((directions[opposite] - directions) % 360 - 180)
    if apart.min() > _OPPOSITE_DEGREES:
        return None
    pairs, columns = apart <= apart.min() + 0.5, views.shape[1]
    one, other = views[pairs] - views.mean(), views[opposite[pairs]] - views.mean()

    def convolved(first: Array, second: Array) -> Array:
        return signal.fftconvolve(first, second, axes=1).sum(axis=0)

    # Entry i compares column j with column i − j, as an axis at i / 2 would. Only shifts at which the two views share a
    # quarter of their columns are considered.
    sizes = convolved(one**2 + other**2, np.ones_like(one))
    misfit = (1 - 2 * convolved(one, other) / np.maximum(sizes, 1e-300))[columns // 4 : -(columns // 4)]
    best = int(misfit[1:-1].argmin()) + 1
    before, at, after = misfit[best - 1 : best + 2]
    return (columns // 4 + best + np.clip((before - after) / max(2 * (before - 2 * at + after), 1e-30), -1, 1)) / 2
