"""Read from a sinogram's shadows how wide its picture is, and how wide a grid holds all that the rays cross."""

import numpy as np
from numpy.polynomial import polynomial
from scipy import ndimage

from ..linalg.arrays import Array

_SHADOW_THRESHOLD = 0.05  # A reading is in shadow above this share of the deepest shadow.
_FEWEST_SHADED = 0.02  # A column counts as in shadow if it is so in more than this share of the views.
_SLACK = 1.5  # An object may pass the picture's circle by this many pixels without a wider grid.
_OFF_MIDDLE = 0.1  # The picture grows only if the axis is this share of the detector away from its middle.
# A wider grid's radius is this many times the object's, within these multiples of the detector's reach from the axis.
_MARGIN, _LEAST_RADIUS, _MOST_RADIUS = 1.1, 1.2, 3.0


def sides(views: Array, axis: float, sigma: float, columns: int) -> tuple[int, int]:
    """Return the side of the picture and the side of the grid. Both are `columns` if that holds the object.

    `views` and `axis` leave out any columns at the detector's ends that have no readings.
    """
    depths, places = np.abs(ndimage.median_filter(views, (1, 3), mode="nearest")), np.arange(views.shape[1]) - axis
    shaded = depths > max(_SHADOW_THRESHOLD * depths.max(), 3 * sigma)
    in_shadow, reach = shaded.mean(axis=0) > _FEWEST_SHADED, np.abs(places).max()
    radius, picture, ends = np.abs(places[in_shadow]).max(initial=0), columns, [0, -1]
    if abs(axis - views.shape[1] / 2) > _OFF_MIDDLE * views.shape[1]:
        if radius > columns // 2 + _SLACK:
            picture = max(2 * round(max(axis, views.shape[1] - axis)), columns)
        ends = [0 if axis > views.shape[1] / 2 else -1]  # What passes the near end comes round to the far one.
    for end in ends:
        if in_shadow[end]:
            cut_off, outwards = depths[shaded[:, end]] / depths.max(), places if end else -places
            radius = max(radius, _shadow_end(cut_off, outwards))
    if radius <= picture // 2 + _SLACK:
        return picture, picture
    radius = np.clip(_MARGIN * radius, _LEAST_RADIUS * reach, _MOST_RADIUS * reach)
    return picture, picture + 2 * max(int(np.ceil(radius - picture // 2)), 0)


def _shadow_end(depths: Array, places: Array) -> float:
    """Estimate how far from the axis these cut-off shadows end. It is infinite if they do not fade.

    The square of a uniform ellipse's shadow is a parabola, so one is fitted to each view and followed to 0.
    """
    level, slope, bend = polynomial.polyfit(places, (depths**2).T, 2)
    root = np.sqrt(np.maximum(slope**2 - 4 * bend * level, 0))
    ends = np.divide(slope + root, -2 * bend, out=np.full(len(bend), np.inf), where=bend < 0)
    return float(np.quantile(ends, 0.5, method="lower"))
