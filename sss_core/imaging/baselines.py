"""Baselines: the simple ways to get a picture from the same number of measurements."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, ndimage

from ..linalg.arrays import Array
from ..linalg.inputs import as_finite_numbers
from .axis import opposite_views
from .coils import Coils
from .masks import centre
from .measuring import MeasuredImage
from .projector import Projector
from .sensors import Fourier, Pixels
from .solve import Solve

_SENSE_STEPS, _SENSE_DAMPING = 20, 0.01


def lowest_dct_terms(picture: Array, share: float, sigma: float = 0.0) -> Array:
    """Return the picture as rebuilt from its lowest DCT terms, as a sensor of only the smoothest patterns would give
    it.

    In colour, brightness is taken to twice the frequency of the colour differences, since it holds the detail.
    """
    terms = fft.dctn(_with_noise(picture, sigma), norm="ortho")
    terms.flat[_smoothest_first(picture.shape)[max(round(share * picture.size), 1) :]] = 0
    return fft.idctn(terms, norm="ortho")


@lru_cache(maxsize=2)
def _smoothest_first(shape: tuple[int, ...]) -> Array:
    height, width = shape[:2]
    frequency = np.hypot(*np.ogrid[0 : 1 : 1 / height, 0 : 1 : 1 / width])[:height, :width]
    return np.argsort(frequency[..., None] * [1, 2, 2] if len(shape) == 3 else frequency, axis=None, kind="stable")


def centre_only(picture: Array, like: MeasuredImage) -> Array:
    """Return the picture from a scan of only the centre of k-space, with the same share of samples as `like`.

    If `like` was scanned in whole lines, so is this scan.
    """
    assert like.mask is not None
    (height, width), is_in_lines = like.mask.shape, (like.mask == like.mask[:, :1]).all()
    mask = centre((height, 1 if is_in_lines else width), like.share, np.random.default_rng(0))
    return Fourier(picture.shape, np.broadcast_to(mask, (height, width))).normal_product(
        _with_noise(picture, like.sigma)
    )


def _with_noise(picture: Array, sigma: float) -> Array:
    """Add noise to the picture. These sensors have orthonormal rows, so that is the same noise on each measurement."""
    return picture + sigma * np.random.default_rng(0).standard_normal(picture.shape) if sigma else picture


def interpolated(measured: MeasuredImage) -> Array:
    """Linear interpolation between the pixels taken, and the nearest of them beyond their edge."""
    from scipy.interpolate import LinearNDInterpolator
    from scipy.spatial import QhullError

    if not isinstance(measured.sensor, Pixels):
        raise ValueError("Interpolation needs pixels; pass what from_pixels returns.")
    mask, picture = measured.sensor.mask, measured.zero_filled()
    filled = picture[tuple(ndimage.distance_transform_edt(~mask, return_distances=False, return_indices=True))]
    # Only pixels that touch a gap can be corners of a triangle over it.
    corners, gaps = mask & ndimage.binary_dilation(~mask, np.ones((3, 3))), np.argwhere(~mask)
    if corners.sum() < 3:
        return filled
    try:
        between = LinearNDInterpolator(np.argwhere(corners), picture[corners])(gaps)
    except QhullError:  # they all lie on one line
        return filled
    filled[~mask] = np.where(np.isnan(between), filled[~mask], between)
    return filled


def coil_pictures(measured: MeasuredImage) -> Array:
    """The magnitude of each coil's zero-filled picture, of shape (coils, h, w)."""
    return np.abs(_coils(measured).coil_pictures(measured.b))


def zero_filled(measured: MeasuredImage) -> Array:
    """Return the picture with zero for all that was not measured. Coils are combined by root sum of squares."""
    if isinstance(measured.sensor, Coils):
        return np.linalg.norm(coil_pictures(measured), axis=0)
    return measured.zero_filled()


def sense(measured: MeasuredImage) -> Array:
    """The magnitude of lightly damped least squares through the coils' maps (Pruessmann and others, 1999 and 2001)."""
    return np.abs(complex_sense(measured))


def complex_sense(measured: MeasuredImage) -> Array:
    _coils(measured)
    scale = np.abs(measured.b).max()
    solve = Solve(replace(measured, b=(measured.b / scale).astype(np.complex64)), steps=_SENSE_STEPS)
    return scale * solve(np.zeros(measured.shape, dtype=np.complex64), _SENSE_DAMPING).astype(complex)


def _coils(measured: MeasuredImage) -> Coils:
    if not isinstance(measured.sensor, Coils):
        raise ValueError("This baseline needs a scan's coils; pass what from_kspace returns.")
    return measured.sensor


def filtered_back_projection(measured: MeasuredImage) -> Array:
    """Back-project with the ramp filter of Ramachandran and Lakshminarayanan (1971). All views have equal weight."""
    return measured.cropped(back_projected_on_grid(measured))


def back_projected_on_grid(measured: MeasuredImage) -> Array:
    """Return the filtered back-projection on the sensor's whole grid, which may be wider than the picture."""
    sensor, side = measured.sensor, measured.sensor.shape[0]
    if not isinstance(sensor, Projector):
        raise ValueError("Filtered back-projection needs views; pass what from_sinogram returns.")
    length = 2 * fft.next_fast_len(2 * side, real=True)
    offsets = np.minimum(np.arange(length), length - np.arange(length))
    ramp = np.where(offsets == 0, 0.25, -(offsets % 2) / (np.pi * np.maximum(offsets, 1)) ** 2)
    # Pad the views, because the filter spreads them beyond the detector, and pixels fall there if the axis is off the
    # middle.
    views = np.pad(sensor.views(measured.b), ((0, 0), (side, 2 * side - sensor.columns)))
    if side > sensor.columns or not sensor.seen[:, [0, -1]].any(axis=0).all():
        views = _continued(views, sensor, side)
    filtered = fft.irfft(fft.rfft(views, length) * fft.rfft(ramp), length)
    # Interpolate linearly between columns. Each segment is stored as its slope and its height at column 0.
    slopes = np.diff(filtered, axis=1, append=0)
    heights = filtered - slopes * np.arange(length)
    total, picture = np.zeros(np.count_nonzero(sensor.circle)), np.zeros(sensor.shape)
    for angle, height, slope in zip(sensor.angles, heights, slopes, strict=True):
        places = sensor.detector_columns(angle[None]).ravel().astype(float)
        places += side
        columns = places.astype(np.intp)
        places *= slope.take(columns)
        total += places
        total += height.take(columns)
    picture[sensor.circle] = total * np.pi / len(views)
    return picture


def _continued(views: Array, sensor: Projector, padding: int) -> Array:
    """Continue padded views beyond the detector, since the ramp filter would turn a cut-off shadow into a bright ring.

    A ray that the opposite view measured is taken from there. Any other fades to 0 at the edge of the grid.
    """
    first, last = padding + np.flatnonzero(sensor.seen.any(axis=0))[[0, -1]]
    axis, places, radius = padding + sensor.axis, np.arange(views.shape[1]), sensor.shape[0] / 2
    opposite, has_opposite = opposite_views(views, sensor.angles)
    continued = np.zeros_like(views)
    for row, view in enumerate(views):
        known, values = places[first : last + 1].astype(float), view[first : last + 1]
        if has_opposite[row]:
            mirrored = 2 * axis - known
            beyond = (mirrored < first) | (mirrored > last)
            known, values = np.r_[known, mirrored[beyond]], np.r_[values, opposite[row, first : last + 1][beyond]]
        known = np.r_[known, min(axis - radius, known.min() - 1), max(axis + radius, known.max() + 1)]
        order = np.argsort(known)
        continued[row] = np.interp(places, known[order], np.r_[values, 0, 0][order])
    return continued


def project(picture: ArrayLike, angles: ArrayLike) -> Array:
    """The sinogram of what lies within a square picture's circle, with a row for each angle, in degrees."""
    values, degrees = as_finite_numbers("picture", picture), as_finite_numbers("angles", angles).ravel()
    if values.ndim != 2 or values.shape[0] != values.shape[1] or not values.size or not degrees.size:
        raise ValueError(f"project takes a square grey picture and at least one angle; the shape is {values.shape}.")
    return Projector(len(values), degrees, len(values) // 2).forward(values).reshape(len(degrees), -1)
