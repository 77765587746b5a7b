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

__all__ = ["coil_pictures", "filtered_back_projection", "interpolated", "project", "sense", "zero_filled"]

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
    """Fill in missing pixels by linear interpolation, and by the nearest pixel beyond the outermost ones.

    Parameters
    ----------
    measured : MeasuredImage
        From `from_pixels`, or from `measure_image` with the sensor "pixels".

    Returns
    -------
    ndarray
        The whole picture, with the measured pixels unchanged.

    Raises
    ------
    ValueError
        If the measurements are not pixels.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import baselines, from_pixels
    >>> measured = from_pixels([[0, 1, 2], [0, np.nan, 2], [0, 1, 2]])
    >>> baselines.interpolated(measured)[1].round(3).tolist()
    [0.0, 1.0, 2.0]
    """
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
    """Make each coil's own picture, with zero for the samples that were not measured.

    Parameters
    ----------
    measured : MeasuredImage
        From `from_kspace`.

    Returns
    -------
    ndarray, shape (coils, h, w)
        The magnitude of each picture.

    Raises
    ------
    ValueError
        If the measurements are not from `from_kspace`.

    Examples
    --------
    >>> from sss_core.imaging import baselines, from_kspace
    >>> from sss_core.signals.samples import head_kspace
    >>> coarse = head_kspace().kspace[:, 99:131, 74:106]
    >>> baselines.coil_pictures(from_kspace(coarse)).shape
    (8, 32, 32)
    """
    return np.abs(_coils(measured).coil_pictures(measured.b))


def zero_filled(measured: MeasuredImage) -> Array:
    """Make the picture with zero for all that was not measured.

    Parameters
    ----------
    measured : MeasuredImage
        Any measurements.

    Returns
    -------
    ndarray
        The picture. Coils are combined by the root of their sum of squares. For other sensors it is
        `MeasuredImage.zero_filled`.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import baselines, measure_image
    >>> flat = np.ones((16, 16))
    >>> np.allclose(baselines.zero_filled(measure_image(flat, "centre")), flat)
    True
    """
    if isinstance(measured.sensor, Coils):
        return np.linalg.norm(coil_pictures(measured), axis=0)
    return measured.zero_filled()


def sense(measured: MeasuredImage) -> Array:
    """Rebuild an MRI scan by SENSE, which is lightly damped least squares through the coils' maps.

    This is the method of [1]_, solved by conjugate gradients as in [2]_.

    Parameters
    ----------
    measured : MeasuredImage
        From `from_kspace`.

    Returns
    -------
    ndarray, shape (h, w)
        The magnitude of the picture.

    Raises
    ------
    ValueError
        If the measurements are not from `from_kspace`.

    References
    ----------
    .. [1] K. P. Pruessmann, M. Weiger, M. B. Scheidegger and P. Boesiger, "SENSE: Sensitivity Encoding for Fast MRI",
           Magnetic Resonance in Medicine 42(5), 1999.
    .. [2] K. P. Pruessmann, M. Weiger, P. Börnert and P. Boesiger, "Advances in Sensitivity Encoding with Arbitrary
           k-Space Trajectories", Magnetic Resonance in Medicine 46(4), 2001.

    Examples
    --------
    >>> from sss_core.imaging import baselines, from_kspace
    >>> from sss_core.signals.samples import head_kspace
    >>> coarse = head_kspace().kspace[:, 99:131, 74:106]
    >>> baselines.sense(from_kspace(coarse)).shape
    (32, 32)
    """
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
    """Rebuild a CT scan by back-projection with the ramp filter.

    The filter is that of [1]_. All views have equal weight, as suits evenly spaced angles.

    Parameters
    ----------
    measured : MeasuredImage
        From `from_sinogram`.

    Returns
    -------
    ndarray
        The picture, in the same shape, orientation and units as `reconstruct` gives.

    Raises
    ------
    ValueError
        If the measurements are not from `from_sinogram`.

    References
    ----------
    .. [1] G. N. Ramachandran and A. V. Lakshminarayanan, "Three-dimensional Reconstruction from Radiographs and
           Electron Micrographs: Application of Convolutions instead of Fourier Transforms", Proceedings of the National
           Academy of Sciences 68(9), 1971.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import baselines, from_sinogram
    >>> square, angles = np.pad(np.ones((12, 12)), 10), np.arange(0, 180, 4)
    >>> measured = from_sinogram(baselines.project(square, angles), angles)
    >>> print(f"{baselines.filtered_back_projection(measured)[12:20, 12:20].mean():.1f}")
    1.0
    """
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
    """Simulate the parallel-beam sinogram of a picture, in the convention of `from_sinogram`.

    Parameters
    ----------
    picture : array_like, shape (side, side)
        A square grey picture. Only what lies within its circle is seen.
    angles : array_like
        The angle of each view, in degrees.

    Returns
    -------
    ndarray, shape (angles, side)
        The sums along the rays, with a row for each angle. The axis of rotation falls on column ``side // 2``.

    Raises
    ------
    ValueError
        If the picture is not square and grey, there is no angle, or a value is not finite.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging.baselines import project
    >>> block = np.pad(np.ones((4, 2)), ((2, 2), (3, 3)))
    >>> np.allclose(project(block, [0])[0], block.sum(axis=0), atol=1e-4)
    True
    """
    values, degrees = as_finite_numbers("picture", picture), as_finite_numbers("angles", angles).ravel()
    if values.ndim != 2 or values.shape[0] != values.shape[1] or not values.size or not degrees.size:
        raise ValueError(f"project takes a square grey picture and at least one angle; the shape is {values.shape}.")
    return Projector(len(values), degrees, len(values) // 2).forward(values).reshape(len(degrees), -1)
