"""Choose among ways to read a CT scan, by rebuilding a small copy of each and seeing which explains its views."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..linalg.arrays import Array, energy
from . import misfit
from .measuring import MeasuredImage
from .projector import Projector
from .reconstruction import rebuild

_MOST_VIEWS, _MOST_COLUMNS = 64, 64
# The usual reading stands if it leaves less than this unexplained, or unless another leaves less than this share of it.
_WELL_EXPLAINED, _CLEARLY_BETTER = 0.01, 0.6
# The axis is sought within this share of the detector on either side, in steps that are halved so many times.
_AXIS_RANGE, _HALVINGS, _AXIS_ITERATIONS = 0.12, 4, 20


def best(readings: Sequence[MeasuredImage]) -> int:
    """Return 0, for the usual reading, unless another explains the scan clearly better."""

    def unexplained(reading: MeasuredImage) -> float:
        small = small_copy(reading)
        return misfit.unexplained(small, rebuild(small).solution)

    if len(readings) == 1 or (usual := unexplained(readings[0])) < _WELL_EXPLAINED:
        return 0
    return int(np.argmin([_CLEARLY_BETTER * usual, *map(unexplained, readings[1:])]))


def best_axis(measured: MeasuredImage) -> float:
    """Return the scan's own axis, unless a column near it lets a picture fit the views clearly better."""
    sensor = measured.sensor
    assert isinstance(sensor, Projector)

    def residual(axis: float) -> float:
        moved = Projector(sensor.shape[0], sensor.angles, axis, sensor.is_nonnegative, sensor.seen)
        small = small_copy(replace(measured, sensor=moved))
        return energy(small.sensor.forward(rebuild(small, max_iterations=_AXIS_ITERATIONS).solution) - small.b)

    tried, axis, step = {sensor.axis: residual(sensor.axis)}, sensor.axis, _AXIS_RANGE * sensor.columns / 2
    for _ in range(_HALVINGS + 1):
        tried |= {each: residual(each) for each in (axis - step, axis + step) if 0 <= each <= sensor.columns - 1}
        axis, step = min(tried, key=tried.__getitem__), step / 2
    return axis if tried[axis] < _CLEARLY_BETTER * tried[sensor.axis] else sensor.axis


def small_copy(measured: MeasuredImage) -> MeasuredImage:
    """Return a CT scan with few enough views and columns to be rebuilt in a moment."""
    sensor = measured.sensor
    assert isinstance(sensor, Projector)
    width, count = -(-sensor.columns // _MOST_COLUMNS), min(len(sensor.angles), _MOST_VIEWS)
    rows = np.argsort(sensor.angles)[np.arange(count) * len(sensor.angles) // count]

    def binned(table: Array) -> Array:
        return table[rows, : sensor.columns // width * width].reshape(count, -1, width)

    views, seen = binned(sensor.views(measured.b)).mean(axis=2), np.asarray(binned(sensor.seen).any(axis=2))
    side, axis = -(-sensor.shape[0] // width), (sensor.axis - (width - 1) / 2) / width
    small = Projector(side, sensor.angles[rows], axis, sensor.is_nonnegative, seen)
    return MeasuredImage(small, views[seen], measured.sigma / width**0.5, measured.notes)
