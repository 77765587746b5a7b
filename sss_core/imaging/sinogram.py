"""`from_sinogram`: check a CT scan, choose how to read it, and find its axis, its width and its noise."""

from dataclasses import replace
from functools import partial
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ..linalg.arrays import Array
from ..linalg.inputs import as_finite_numbers
from . import attenuation, field_of_view, noise, trials
from .axis import find_axis, has_opposite_views
from .gaps import filled_along_rows, with_gaps
from .measuring import MeasuredImage
from .projector import Projector

_FEWEST_COLUMNS = 8
_TURNED = "The sinogram has a column for each angle, so it was turned to have a row for each."
_RADIANS = "The angles were taken as radians, since the views fit that reading."


def from_sinogram(views: ArrayLike, angles: ArrayLike, axis: float | None = None) -> MeasuredImage:
    """Take a parallel-beam CT scan of one slice, and estimate its noise and its axis of rotation.

    Parameters
    ----------
    views : array_like, shape (angles, columns)
        Attenuation, which is −log of the share of the beam that came through, with a row for each angle and at least 8
        columns. NaN, infinity or a masked entry was not measured.
    angles : array_like
        The angle of each view in degrees, in any order and over any range.
    axis : float, optional
        The column, counted from 0, on which the axis of rotation falls. By default it is found from the views. Give it
        if they span under about 60°, or if the object is wider than the detector and the views are few or span under
        180°.

    Returns
    -------
    MeasuredImage
        The measurements, for `reconstruct`, with their `sigma` and `axis`. Its `notes` say if the scan was not read in
        the usual way.

    Raises
    ------
    ValueError
        If the shapes do not match, the angles are all equal, `axis` is off the detector, or nothing was measured.
        Counts in place of attenuation are refused too, if the detector's ends see air.

    See Also
    --------
    sss_core.readers.read_scan : Read `views` and `angles` from a file.
    sss_core.imaging.baselines.project : Simulate a sinogram.

    Notes
    -----
    The picture is oriented and scaled as by scikit-image's ``iradon``. Row 0 is at the top, and the axis of rotation is
    at pixel (side // 2, side // 2). At 0° the rays run down the picture's columns, and the detector's columns follow
    the picture's. At 90° they count from its bottom to its top.

    The picture is as wide as the detector, and 0 outside its circle. If the axis is near one end of the detector and
    the object needs the room, the picture is twice as wide as the detector's longer side. It is kept non-negative,
    unless the shadows go well below 0.

    An object that is wider than the detector is solved on a grid up to three times as wide. That is the result's
    `wide_image`, and `image` is its middle. Such a scan does not fix the overall level. The picture can be far off,
    with no warning, if the detector sees less than about half of the object's width.

    A column for each angle, and angles in radians, are recognised by which reading a picture explains, on a small copy
    of the scan. Shadows that are all negative, and air that does not read 0, get a warning in `notes`, which
    `reconstruct` gives as a `UserWarning`.

    The projector keeps 16 bytes for each pixel in each view, up to 640 MB. Past that it works them out anew at each
    step, which is far slower.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import from_sinogram, psnr, reconstruct
    >>> from sss_core.imaging.baselines import project
    >>> square = np.pad(np.ones((12, 12)), 10)
    >>> angles = np.arange(0, 180, 15)
    >>> measured = from_sinogram(project(square, angles), angles)
    >>> round(measured.axis), psnr(reconstruct(measured).image, square) > 25
    (16, True)
    """
    given = _checked_angles(angles)
    values, seen = _checked_views(views, len(given))
    layouts = [(values, seen, ()), (values.T, seen.T, (_TURNED,))]
    units = [(given, ()), (np.degrees(given), (_RADIANS,))]
    if len(given) > 1 and np.ptp(given) <= 2 * np.pi + 1e-3:
        units.reverse()
    elif (given == np.round(given)).all():
        units.pop()
    ways = [
        partial(_read, table, marks, degrees, (*layout, *unit))
        for table, marks, layout in layouts
        for degrees, unit in units
        if len(table) == len(given)
    ]
    readings = [read(axis) for read in ways]
    index = trials.best(readings)
    chosen = _with_width(readings[index])
    sensor = chosen.sensor
    assert isinstance(sensor, Projector)
    if axis is None and sensor.shape != chosen.shape and not has_opposite_views(sensor.angles):
        # Cut-off shadows do not show the axis by themselves.
        found = trials.best_axis(chosen)
        chosen = chosen if found == sensor.axis else _with_width(ways[index](found))
    return replace(chosen, notes=(*chosen.notes, *attenuation.doubts(chosen)))


def _read(values: Array, seen: Array, degrees: Array, notes: tuple[str, ...], axis: float | None) -> MeasuredImage:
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
    if grid > columns:
        sigma = min(
            sigma, noise.in_cut_off_views(live, degrees), noise.between_opposite_views(live, degrees, axis - first)
        )
    # Require a non-negative picture unless some views are far below zero, as in a difference of two scans.
    is_nonnegative = bool(np.quantile(live, 0.01) > -3 * sigma - 0.05 * live.max())
    return MeasuredImage(Projector(grid, degrees, axis, is_nonnegative, seen, picture), values[seen], sigma, notes)


def _with_width(measured: MeasuredImage) -> MeasuredImage:
    """Drop a grid that is wider than the picture if the scan is explained without it, and note the width."""
    sensor, notes = measured.sensor, measured.notes
    assert isinstance(sensor, Projector)
    grid, picture = sensor.shape[0], sensor.picture_side
    if picture > sensor.columns:
        notes += (f"The axis is near one end of the detector, so the picture is {picture} pixels wide.",)
    narrow = Projector(picture, sensor.angles, sensor.axis, sensor.is_nonnegative, sensor.seen)
    if grid == picture or trials.best([replace(measured, sensor=narrow), measured]) == 0:
        return replace(measured, sensor=narrow, notes=notes)
    note = (
        f"The object reaches beyond the detector, so a grid of {grid} pixels was solved, and its middle {picture} are "
        "shown. Such a scan does not fix their overall level, or their corners."
    )
    return replace(measured, notes=(*notes, note))


def with_own_noise(measured: MeasuredImage) -> MeasuredImage:
    """Estimate the noise again for some of a scan's views, as if they were all that had been measured.

    A scan with gaps or a cut-off shadow keeps its estimate, since a few such views say too little of their noise.
    """
    sensor = measured.sensor
    assert isinstance(sensor, Projector)
    if sensor.shape[0] > sensor.columns or not sensor.seen.all():
        return measured
    return replace(measured, sigma=noise.in_views(sensor.views(measured.b), sensor.angles, sensor.seen))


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
