"""`from_sinogram`: check a CT scan, and read its axis and its noise from it."""

from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ..linalg.arrays import Array
from ..linalg.inputs import as_finite_numbers
from . import noise
from .axis import find_axis
from .measuring import MeasuredImage
from .projector import Projector

_FEWEST_COLUMNS = 8


def from_sinogram(views: ArrayLike, angles: ArrayLike, axis: float | None = None) -> MeasuredImage:
    """Take a parallel-beam CT scan of one slice. Its picture is oriented and scaled as scikit-image's `iradon`.

    Parameters
    ----------
    views : a row for each angle, of attenuation: −log of the share of the beam that came through.
    angles : in degrees, in any order and over any range.
    axis : the column, counted from 0, on which the axis of rotation falls. By default it is found from the views.

    Raises
    ------
    ValueError : with a message that names the argument at fault and says how to fix it.
    """
    degrees = _checked_angles(angles)
    values = _checked_views(views, len(degrees))
    columns, sigma = values.shape[1], noise.in_views(values, degrees)
    if axis is None:
        axis = find_axis(values, degrees, sigma)
    elif isinstance(axis, bool) or not isinstance(axis, Real) or not 0 <= float(axis) <= columns - 1:
        raise ValueError(f"axis must be a column between 0 and {columns - 1}, not {axis!r}; leave it out to find it.")
    # Require a non-negative picture unless some views are far below zero, as in a difference of two scans.
    is_nonnegative = bool(np.quantile(values, 0.01) > -3 * sigma - 0.05 * values.max())
    return MeasuredImage(Projector(columns, degrees, float(axis), is_nonnegative), values.flatten(), sigma)


def _checked_angles(angles: ArrayLike) -> Array:
    values = as_finite_numbers("angles", angles)
    if np.iscomplexobj(values) or values.size == 0 or values.size != max(values.shape, default=1):
        raise ValueError(f"angles must be one list of real numbers, in degrees; it has shape {values.shape}.")
    if values.size > 1 and np.ptp(values) <= 2 * np.pi + 1e-3:
        raise ValueError(
            f"angles run only from {values.min():.3g} to {values.max():.3g}, so they look like radians; "
            "pass degrees: np.degrees(angles)."
        )
    return values.flatten()


def _checked_views(views: ArrayLike, count: int) -> Array:
    values = as_finite_numbers("views", views)
    if np.iscomplexobj(values):
        raise ValueError("views is complex; a sinogram holds real numbers.")
    if values.ndim != 2:
        raise ValueError(f"views has shape {values.shape}; it must be (angles, columns). Pass one slice at a time.")
    if len(values) != count:
        is_transposed = values.shape[1] == count
        hint = " It looks transposed, as scikit-image's radon gives it: pass views.T." if is_transposed else ""
        raise ValueError(f"views has {len(values)} rows and there are {count} angles; each needs a row.{hint}")
    if values.shape[1] < _FEWEST_COLUMNS:
        raise ValueError(f"views has {values.shape[1]} columns; a picture needs at least {_FEWEST_COLUMNS}.")
    if not values.any():
        raise ValueError("views is empty: every entry is 0. Pass the measured attenuation.")
    edges, (darkest, brightest) = np.quantile(values[:, [0, -1]], 0.25), np.quantile(values, [0.02, 0.9])
    if darkest >= 0 and edges - darkest > max(0.75 * (brightest - darkest), 5 * noise.roughness(values)):
        raise ValueError(
            "views is brightest at its edges, so it looks like the beam that came through; pass the attenuation, "
            "-np.log((counts - dark) / (white - dark))."
        )
    return values
