"""`from_sinogram`: check a CT scan, choose how to read it, and find its axis, its width and its noise."""

from dataclasses import replace
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ..linalg.arrays import Array
from ..linalg.inputs import as_finite_numbers
from . import field_of_view, misfit, noise
from .axis import find_axis
from .gaps import filled_along_rows, with_gaps
from .measuring import MeasuredImage
from .projector import Projector
from .reconstruction import rebuild
from .results import Doubt

_FEWEST_COLUMNS = 8
# Readings are compared on a small copy of the scan, with at most so many views and columns.
_TRIAL_VIEWS, _TRIAL_COLUMNS = 64, 64
# The usual reading stands if it leaves less than this unexplained, or unless another leaves less than this share of it.
_WELL_EXPLAINED, _CLEARLY_BETTER = 0.01, 0.6
_TURNED = "The sinogram has a column for each angle, so it was turned to have a row for each."
_RADIANS = "The angles were taken as radians, since the views fit that reading."


def from_sinogram(views: ArrayLike, angles: ArrayLike, axis: float | None = None) -> MeasuredImage:
    """Take a parallel-beam CT scan of one slice. Its picture is oriented and scaled as scikit-image's `iradon`.

    The result's `notes` say where the scan was not read in the usual way.

    Parameters
    ----------
    views : a row for each angle, of attenuation: −log of the share of the beam that came through. NaN, infinity or a
        masked entry was not measured. A column for each angle is recognised.
    angles : in degrees, in any order and over any range. Radians are recognised.
    axis : the column, counted from 0, on which the axis of rotation falls. By default it is found from the views.

    Raises
    ------
    ValueError : with a message that names the argument at fault and says how to fix it.
    """
    given = _checked_angles(angles)
    values, seen = _checked_views(views, len(given))
    layouts = [(values, seen, ()), (values.T, seen.T, (_TURNED,))]
    units = [(given, ()), (np.degrees(given), (_RADIANS,))]
    if len(given) > 1 and np.ptp(given) <= 2 * np.pi + 1e-3:
        units.reverse()
    elif (given == np.round(given)).all():
        units.pop()
    readings = [
        _read(table, marks, degrees, axis, (*layout, *unit))
        for table, marks, layout in layouts
        for degrees, unit in units
        if len(table) == len(given)
    ]
    chosen = _best(readings)
    return replace(chosen, notes=(*chosen.notes, *_check_for_counts(chosen)))


def _read(values: Array, seen: Array, degrees: Array, axis: float | None, notes: tuple[str, ...]) -> MeasuredImage:
    """Make a scan of one reading of the arrays, with a row for each angle."""
    columns = values.shape[1]
    if columns < _FEWEST_COLUMNS:
        raise ValueError(f"views has {columns} columns; a picture needs at least {_FEWEST_COLUMNS}.")
    if axis is not None and (isinstance(axis, bool) or not isinstance(axis, Real) or not 0 <= axis <= columns - 1):
        raise ValueError(f"axis must be a column between 0 and {columns - 1}, not {axis!r}; leave it out to find it.")
    if not seen.all():
        notes += (f"Of {seen.size:,} readings, {(~seen).sum():,} were left out as NaN, infinite or masked.",)
    values, degrees, seen = (each[seen.any(axis=1)] for each in (values, degrees, seen))
    first, last = np.flatnonzero(seen.any(axis=0))[[0, -1]].tolist()
    if last - first + 1 < _FEWEST_COLUMNS:
        first, last = 0, columns - 1
    live = filled_along_rows(values, seen)[:, first : last + 1]
    sigma = noise.in_views(live, degrees, seen[:, first : last + 1])
    axis = first + find_axis(live, degrees, sigma, columns // 2 - first) if axis is None else float(axis)
    picture, grid = field_of_view.sides(live, axis - first, sigma, columns)
    if picture > columns:
        notes += (f"The axis is near one end of the detector, so the picture is {picture} pixels wide.",)
    if grid > picture:
        notes += (
            f"The object reaches beyond the detector, so a grid of {grid} pixels was solved, and its middle {picture} "
            "are shown. Their overall level and their corners are less sure than in a whole scan.",
        )
    # Require a non-negative picture unless some views are far below zero, as in a difference of two scans.
    is_nonnegative = bool(np.quantile(live, 0.01) > -3 * sigma - 0.05 * live.max())
    return MeasuredImage(Projector(grid, degrees, axis, is_nonnegative, seen, picture), values[seen], sigma, notes)


def _best(readings: list[MeasuredImage]) -> MeasuredImage:
    """Return the first reading, which is the usual one, unless another explains the scan clearly better."""

    def unexplained(reading: MeasuredImage) -> float:
        small = small_copy(reading)
        return misfit.unexplained(small, rebuild(small).solution)

    if len(readings) == 1 or (usual := unexplained(readings[0])) < _WELL_EXPLAINED:
        return readings[0]
    return readings[int(np.argmin([_CLEARLY_BETTER * usual, *map(unexplained, readings[1:])]))]


def with_own_noise(measured: MeasuredImage) -> MeasuredImage:
    """Estimate the noise again for some of a scan's views, as if they were all that had been measured."""
    sensor = measured.sensor
    assert isinstance(sensor, Projector)
    return replace(measured, sigma=noise.in_views(sensor.views(measured.b), sensor.angles, sensor.seen))


def small_copy(measured: MeasuredImage) -> MeasuredImage:
    """Return a CT scan with few enough views and columns to be rebuilt in a moment."""
    sensor = measured.sensor
    assert isinstance(sensor, Projector)
    width, count = -(-sensor.columns // _TRIAL_COLUMNS), min(len(sensor.angles), _TRIAL_VIEWS)
    rows = np.argsort(sensor.angles)[np.arange(count) * len(sensor.angles) // count]

    def binned(table: Array) -> Array:
        return table[rows, : sensor.columns // width * width].reshape(count, -1, width)

    views, seen = binned(sensor.views(measured.b)).mean(axis=2), binned(sensor.seen).any(axis=2)
    side, axis = -(-sensor.shape[0] // width), (sensor.axis - (width - 1) / 2) / width
    small = Projector(side, sensor.angles[rows], axis, sensor.is_nonnegative, seen)
    return MeasuredImage(small, views[seen], measured.sigma / width**0.5, measured.notes)


def _check_for_counts(measured: MeasuredImage) -> tuple[str, ...]:
    """Refuse the beam that came through, given in place of the attenuation.

    The misfit cannot tell, because a wide object with a hollow in it would explain such readings. They are highest at
    the detector's ends, as a wide pipe's are. But they are level there, where the beam meets only air.
    """
    assert isinstance(measured.sensor, Projector)
    views = measured.sensor.views(measured.b)
    edges, (lowest, highest) = np.quantile(views[:, [0, -1]], 0.25), np.quantile(views, [0.02, 0.9])
    if lowest < 0 or edges - lowest <= max(0.75 * (highest - lowest), 5 * noise.roughness(views)):
        return ()
    cure = "Give the attenuation, which is −log((counts − dark) ÷ (white − dark))."
    profile, outer = np.median(views[:, measured.sensor.seen.any(axis=0)], axis=0), max(views.shape[1] // 20, 3)
    if min(np.ptp(profile[:outer]), np.ptp(profile[-outer:])) < 0.03 * (highest - lowest):
        raise ValueError(f"views is brightest at its edges, so it looks like the beam that came through. {cure}")
    doubt = Doubt(
        "The readings are highest at the detector's ends, which is right for a wide pipe. If they are instead the beam "
        f"that came through, the picture is wrong. {cure}"
    )
    return (doubt,)


def _checked_angles(angles: ArrayLike) -> Array:
    values = as_finite_numbers("angles", angles)
    if np.iscomplexobj(values) or values.size == 0 or values.size != max(values.shape, default=1):
        raise ValueError(f"angles must be one list of real numbers, in degrees; it has shape {values.shape}.")
    if values.size > 1 and not np.ptp(values):
        raise ValueError(f"angles are all {values.flat[0]:g}; give the angle of each view.")
    return values.flatten()


def _checked_views(views: ArrayLike, count: int) -> tuple[Array, Array]:
    """Return the readings, and a mask of those that were measured."""
    values, gaps = with_gaps("views", views, infinity_is_gap=True)
    if np.iscomplexobj(values):
        raise ValueError("views is complex; a sinogram holds real numbers.")
    if values.ndim != 2:
        raise ValueError(f"views has shape {values.shape}; it must be (angles, columns). Give one slice at a time.")
    if count not in values.shape:
        raise ValueError(f"views has {len(values)} rows and there are {count} angles; each needs a row.")
    if not values.any():
        raise ValueError("views is empty: every entry is 0, or was not measured. Give the measured attenuation.")
    return values, ~gaps
