"""Find the column of a sinogram on which the axis of rotation falls."""

import numpy as np
from scipy import ndimage, signal

from ..linalg.arrays import Array

_SHADOW_THRESHOLD = 0.05  # A column is in shadow above this share of the deepest shadow.
_OPPOSITE_DEGREES = 5  # Two views count as opposite if they are within this many degrees of half a turn apart.
_WIDEST_STEP = 20  # A view is interpolated between two that are at most this many degrees apart.
_MUCH_CUT_OFF = 0.4  # of the deepest shadow, at the ends of the detector
_FEWEST_SHARED = 4  # the columns that opposite views of a whole turn must share


def find_axis(views: Array, angles: Array, sigma: float, middle: int) -> float:
    """Estimate the column of the axis. Return `middle` if the views do not determine it."""
    columns = views.shape[1]
    smooth = ndimage.uniform_filter1d(views, 5, axis=1)
    air = min(np.median(smooth[:, 0]), np.median(smooth[:, -1]), key=abs)
    depths = np.abs(smooth - air)
    shaded = depths > max(_SHADOW_THRESHOLD * depths.max(), 2.5 * sigma)
    is_cut_off = shaded[:, [0, -1]].mean() > 0.02 or abs(air) > 0.5 * depths.max()
    axis = None
    if is_cut_off:
        axis = _by_opposite_views(views, angles, middle)
    # Centres of mass mislead if much of the shadow is cut off at both ends.
    if axis is None and np.median(np.abs(smooth[:, [0, -1]]).min(axis=1)) < _MUCH_CUT_OFF * np.abs(smooth).max():
        # Use only the columns near the object. Air would add nothing to a centre of mass but noise and any offset.
        near = ndimage.binary_dilation(shaded.any(axis=0), iterations=max(columns // 25, 3))
        offset = np.mean(views[:, ~near]) if (~near).sum() >= 4 else 0
        axis = _by_centres_of_mass((views - offset) * near, angles)
    return float(axis) if axis is not None and 0 <= axis <= columns - 1 else middle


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


def opposite_views(views: Array, angles: Array) -> tuple[Array, Array]:
    """Return the view half a turn from each, interpolated between its neighbours, and whether it has near ones."""
    order = np.argsort(angles % 360)
    directions, wanted = angles[order] % 360, (angles + 180) % 360
    after = np.searchsorted(directions, wanted) % len(order)
    ahead, behind = (directions[after] - wanted) % 360, (wanted - directions[after - 1]) % 360
    share = (ahead / np.maximum(ahead + behind, 1e-9))[:, None]
    is_near = (ahead + behind <= _WIDEST_STEP) | (np.minimum(ahead, behind) < 0.01)
    return (1 - share) * views[order[after]] + share * views[order[after - 1]], is_near


def has_opposite_views(angles: Array) -> bool:
    """Whether any two views are within a degree of half a turn apart, which shows the axis closely."""
    return bool(_nearest_opposites(angles)[1].min() <= 1.01)


def _nearest_opposites(angles: Array) -> tuple[Array, Array]:
    """Return the first view that is at least half a turn on from each, and by how many degrees it is further."""
    directions = angles % 360
    order = np.argsort(directions)
    nearest = order[np.searchsorted(directions[order], (directions + 180 - 1e-6) % 360) % len(order)]
    return nearest, np.abs((directions[nearest] - directions) % 360 - 180)


def _by_opposite_views(views: Array, angles: Array, middle: int) -> float | None:
    """Find the axis about which views half a turn apart mirror each other. Return None if there are no such views.

    This works even if the object is wider than the detector.
    """
    columns, (opposite, has_opposite) = views.shape[1], opposite_views(views, angles)
    if has_opposite.sum() >= max(len(views) / 2, 4):
        return _mirror_axis(views[has_opposite], opposite[has_opposite], _FEWEST_SHARED)
    nearest, apart = _nearest_opposites(angles)
    if apart.min() > _OPPOSITE_DEGREES:
        return None
    pairs = apart <= apart.min() + 0.5
    axis = _mirror_axis(views[pairs], views[nearest[pairs]], columns // 4 + 1)
    # The object turns between views that are not quite opposite, and that alone moves the estimate by up to this much.
    return middle if abs(axis - middle) <= np.radians(apart.min()) * columns / 4 else axis


def _mirror_axis(one: Array, other: Array, fewest_shared: int) -> float:
    """Return the column about which the rows of `one` best mirror those of `other`, with enough columns shared."""
    scale = max(np.abs(one).max(), 1e-300)
    one, other, ones = one / scale, other / scale, np.ones_like(one)

    def convolved(first: Array, second: Array) -> Array:
        return signal.fftconvolve(first, second, axes=1).sum(axis=0)

    # Entry i compares column j with column i − j, as an axis at i / 2 would. The difference is measured against the
    # variation in the shared columns, so that air does not count as a match for air.
    counts = convolved(ones, ones)
    squares, sums = convolved(one**2 + other**2, ones), convolved(one + other, ones)
    floor = 1e-6 * counts
    misfit = (squares - 2 * convolved(one, other) + floor) / (squares - sums**2 / (2 * counts) + floor)
    best = int(misfit[fewest_shared:-fewest_shared].argmin()) + fewest_shared
    before, at, after = ((squares - 2 * convolved(one, other)) / counts)[best - 1 : best + 2]
    return (best + np.clip((before - after) / max(2 * (before - 2 * at + after), 1e-30), -1, 1)) / 2
