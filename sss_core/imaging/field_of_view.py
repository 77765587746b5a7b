"""Read from a sinogram's shadows how wide its picture is, and how wide a grid holds all that the rays cross."""

import numpy as np
from scipy import ndimage

from ..linalg.arrays import Array

_SHADOW_THRESHOLD = 0.05  # A reading is in shadow above this share of the deepest shadow.
_SLACK = 1.5  # An object may pass the picture's circle by this many pixels without a wider grid.
_OFF_MIDDLE = 0.1  # The picture grows only if the axis is this share of the detector away from its middle.
# Beyond the detector, the grid allows this many times the object's estimated overhang, within these shares of the
# detector's own reach from the axis.
_MARGIN, _LEAST_OVERHANG, _MOST_OVERHANG = 1.5, 0.25, 1.0


def sides(views: Array, axis: float, sigma: float, columns: int) -> tuple[int, int]:
    """Return the side of the picture and the side of the grid. Both are `columns` if that holds the object.

    `views` and `axis` leave out any columns at the detector's ends that have no readings.
    """
    depths = np.abs(views)
    threshold = max(_SHADOW_THRESHOLD * depths.max(), 3 * sigma)
    shaded = np.flatnonzero((np.abs(ndimage.median_filter(views, (1, 3))) > threshold).mean(axis=0) > 0.02)
    if not shaded.size:
        return columns, columns
    ends = ((axis, _overhang(depths, threshold)), (views.shape[1] - 1 - axis, _overhang(depths[:, ::-1], threshold)))
    shadow, (reach, overhang) = np.abs(shaded - axis).max(), max(ends)
    is_off_middle = abs(axis - views.shape[1] / 2) > _OFF_MIDDLE * views.shape[1]
    if not is_off_middle:
        overhang = max(distance + beyond for distance, beyond in ends if beyond or distance == reach) - reach
    picture = columns
    if is_off_middle and shadow > columns // 2 + _SLACK:
        picture = max(2 * round(max(axis, views.shape[1] - axis)), columns)
    if (reach + overhang if overhang else shadow) <= picture // 2 + _SLACK:
        return picture, picture
    radius = reach + np.clip(_MARGIN * overhang, _LEAST_OVERHANG * reach, _MOST_OVERHANG * reach)
    return picture, picture + 2 * max(int(np.ceil(radius - picture // 2)), 0)


def _overhang(depths: Array, threshold: float) -> float:
    """Estimate how many columns the shadow goes on before column 0. It is infinite if it does not fade there.

    Near a round object's edge, the square of its shadow falls along a straight line, which is extended to 0.
    """
    step = max(depths.shape[1] // 20, 1)
    edge, inner = depths[:, 0] ** 2, depths[:, step] ** 2
    beyond = np.divide(step * edge, inner - edge, out=np.full(len(edge), np.inf), where=inner > edge)
    return float(np.quantile(np.where(depths[:, 0] > threshold, beyond, 0), 0.9, method="lower"))
