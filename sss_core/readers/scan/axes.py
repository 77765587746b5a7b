"""Decide which axes of a stored array are its picture, its coils and its slices."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..array_file import ArrayFile, last_name
from ..errors import ReadError, dimensions
from ..parts import Part

# These are the bounds of `sss_core.imaging`, so an order that breaks them cannot be the one that was meant.
_SMALLEST_SIDE, _MOST_COILS = 8, 64
_BART_COILS = 3
_MOST_OF_POWER = 0.6


@dataclass(frozen=True)
class Axes:
    """Each is an axis of the stored array, counted from 0, or None if it has no such axis."""

    slices: int | None = None
    coils: int | None = None
    planes: int | None = None  # It holds the real and the imaginary part.
    note: str = ""


def checked_axis(option: str, axis: int | None, shape: Sequence[int], where: str) -> int | None:
    if axis is not None and not -len(shape) <= axis < len(shape):
        raise ReadError(
            f"{where} is {dimensions(shape)}, so the {option.replace('_', ' ')} must be from 0 to {len(shape) - 1}, "
            f"not {axis}.",
            option,
        )
    return None if axis is None else axis % len(shape)


def kspace_axes(file: ArrayFile, part: Part, given: Axes, wants_slice: bool) -> Axes:
    """The picture is the largest two neighbouring axes. Of two others, the later holds the coils."""
    shape, where = part.shape or (), file.guard_of(part).where
    free = _free_axes(shape, given)
    if file.format == "BART":
        return _bart_axes(shape, given, free, where)
    if len(free) <= 2:
        return given
    is_fastmri = file.format == "HDF5" and last_name(part) == "kspace"
    planes = None
    if sum(side > 1 for side in shape) > 3 and shape[free[-1]] == 2 and not _is_complex(file, part):
        planes = free.pop()
    if len(free) == 3:
        is_one_slice = given == Axes() and not wants_slice and planes is None
        others = [_coils_by_values(file, part, free) if is_one_slice else _coils_by_sizes(shape, free)]
    else:
        picture = max(reversed(list(pairwise(free))), key=lambda pair: min(shape[axis] for axis in pair))
        others = [axis for axis in free if axis not in picture]
    if len(others) > (given.slices is None) + (given.coils is None):
        raise _too_many_axes(where, shape, "rows, columns, coils and slices")
    if not others:
        return Axes(given.slices, given.coils, planes)
    if given.coils is not None:
        return Axes(others[0], given.coils, planes)
    if is_fastmri and others == [0, 1]:
        return Axes(0, 1, planes)
    if len(others) == 2:
        note = f"Of {dimensions(shape)}, axis {others[0]} is taken as the slices and axis {others[1]} as the coils."
        return Axes(others[0], others[1], planes, f"{note} If that is wrong, set the coil axis.")
    (other,) = others
    if given.slices is None and is_fastmri and other == 0:
        note = "As in fastMRI, axis 0 is taken as the slices. If it holds coils, set the coil axis to 0."
        return Axes(other, None, planes, note if len(shape) == 3 else "")
    has_one_slice = 1 in shape[:other]
    if given.slices is None and wants_slice and not has_one_slice:
        return Axes(other, None, planes)
    is_plain = other == free[0] and shape[other] < min(shape[axis] for axis in free[1:])
    note = f"Of {dimensions(shape)}, axis {other} is taken as the coils. If that is wrong, set the coil axis."
    return Axes(given.slices, other, planes, "" if is_plain else note)


def _coils_by_sizes(shape: Sequence[int], axes: list[int]) -> int:
    """The coils come first, unless a later axis is much the shortest, as the last is in MATLAB."""
    first, middle, last = (shape[axis] for axis in axes)
    if last < min(first, middle) and (first > _MOST_COILS or first >= 2 * last or last < _SMALLEST_SIDE):
        return axes[2]
    if middle < min(first, last) and (first > _MOST_COILS or middle < _SMALLEST_SIDE):
        return axes[1]
    return axes[0]


def _coils_by_values(file: ArrayFile, part: Part, axes: list[int]) -> int:
    """Settle sizes that are alike. Along rows and columns, most of k-space's power lies in the middle quarter."""
    shape = part.shape or ()
    by_sizes, sides = _coils_by_sizes(shape, axes), sorted(shape[axis] for axis in axes)
    if sides[0] < _SMALLEST_SIDE or sides[1] > _MOST_COILS or 2 * shape[by_sizes] <= sides[1]:
        return by_sizes
    sizes = np.abs(file.as_numbers(file.load(part, {})))
    sizes[~np.isfinite(sizes)] = 0
    power, spread_out = (sizes / (sizes.max() or 1)) ** 2, []
    for place, axis in enumerate(axes):
        profile, side = np.moveaxis(power, place, 0).sum(axis=(1, 2)), shape[axis]
        if profile[abs(np.arange(side) - side // 2) <= side / 8].sum() <= _MOST_OF_POWER * profile.sum():
            spread_out.append(axis)
    return spread_out[0] if len(spread_out) == 1 else by_sizes


def _is_complex(file: ArrayFile, part: Part) -> bool:
    return file.load(part, dict.fromkeys(range(len(part.shape or ())), 0)).dtype.kind == "c"


def _bart_axes(shape: Sequence[int], given: Axes, free: list[int], where: str) -> Axes:
    """BART's first three axes are space and its fourth is the coils. One further axis may hold the slices."""
    coils = _BART_COILS if given.coils is None and _BART_COILS in free else given.coils
    space, others = ([a for a in free if a != coils and (a < _BART_COILS) == is_space] for is_space in (True, False))
    if len(space) == 3:
        raise ReadError(
            f"{where} is {dimensions(shape)}, which in BART is a 3-D scan, and only 2-D k-space is supported. "
            "Transform it along the readout, with `bart fft -i 1`, and set the slice axis to 0. If one of its axes "
            "already holds slices or coils, set that as the slice axis or the coil axis."
        )
    if len(others) > (given.slices is None):
        raise _too_many_axes(where, shape, "rows, columns, coils and slices")
    return Axes(others[0] if others else given.slices, coils)


def sinogram_axes(file: ArrayFile, part: Part, given: Axes, views: int | None) -> Axes:
    """In a stack, the views lie along the axis with as many entries as there are angles, which is `views`."""
    shape, where = part.shape or (), file.guard_of(part).where
    free = _free_axes(shape, given)
    if len(free) <= 2:
        return given
    if len(free) > 3 or given.slices is not None:
        raise _too_many_axes(where, shape, "views, columns and slices")
    labels = part.attributes.get("axes", "theta:y:x" if part.name == "exchange/data" else "").split(":")
    if len(labels) == len(shape) and "y" in labels:
        return Axes(labels.index("y"))
    of_views = [axis for axis in free if shape[axis] == views]
    others = [axis for axis in free if axis not in of_views] if len(of_views) < 3 else free
    shortest = min(others, key=lambda axis: shape[axis])
    # A stack of sinograms and a stack of projections both have the slices before the columns, except in MATLAB.
    is_in_order = len(of_views) == 1 and file.format != "MATLAB" and shape[others[-1]] >= _SMALLEST_SIDE
    slices = others[0] if is_in_order else shortest
    if len(of_views) == 2 and slices == free[-1] and shape[slices] >= _SMALLEST_SIDE and file.format != "MATLAB":
        raise ReadError(
            f"{where} is {dimensions(shape)}, and two of its axes match the {views:,} angles. "
            "Set the slice axis: 0 for a stack of sinograms, or 1 for a stack of projections.",
            "slice_axis",
        )
    note = f"Of {dimensions(shape)}, axis {slices} is taken as the slices. If that is wrong, set the slice axis."
    return Axes(slices, note=note)


def picture_axes(file: ArrayFile, part: Part, given: Axes) -> Axes:
    """A last axis of 3 or 4 is colour. The slices come first, or in MATLAB last."""
    shape = part.shape or ()
    free = _free_axes(shape, given)
    if len(free) > 2 and ("colour" in part.attributes or shape[free[-1]] in (3, 4)):
        free.pop()
    if len(free) <= 2:
        return given
    if len(free) > 3 or given.slices is not None:
        raise _too_many_axes(file.guard_of(part).where, shape, "rows, columns, colours and slices")
    is_last = file.format == "MATLAB" or shape[free[-1]] < min(_SMALLEST_SIDE, shape[free[0]])
    return Axes(free[-1] if is_last else free[0])


def _free_axes(shape: Sequence[int], given: Axes) -> list[int]:
    return [axis for axis, side in enumerate(shape) if side != 1 and axis not in (given.slices, given.coils)]


def _too_many_axes(where: str, shape: Sequence[int], roles: str) -> ReadError:
    return ReadError(f"{where} is {dimensions(shape)}, which is more axes than {roles}. Save one slice of it.")
