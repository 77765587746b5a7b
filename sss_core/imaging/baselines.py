"""What a sceptic would try: the simple ways to a picture from as many numbers."""

import numpy as np
from scipy import fft, ndimage

from ..linalg.arrays import Array
from .masks import centre
from .measuring import MeasuredImage
from .sensors import Fourier


def lowest_dct_terms(picture: Array, share: float, sigma: float = 0.0) -> Array:
    """Another sensor, which measures the smoothest patterns and nothing else.

    In colour, brightness is taken to twice the frequency of the colour differences, since it holds the detail.
    """
    height, width = picture.shape[:2]
    frequency = np.hypot(*np.ogrid[0 : 1 : 1 / height, 0 : 1 : 1 / width])[:height, :width]
    if picture.ndim == 3:
        frequency = frequency[..., None] * [1, 2, 2]
    terms = fft.dctn(_with_noise(picture, sigma), norm="ortho")
    terms.flat[np.argsort(frequency, axis=None, kind="stable")[max(round(share * picture.size), 1) :]] = 0
    return fft.idctn(terms, norm="ortho")


def centre_only(picture: Array, like: MeasuredImage) -> Array:
    """Another scan, just as fast, of the centre of k-space alone. It is in whole lines if that one is."""
    assert like.mask is not None
    (height, width), is_in_lines = like.mask.shape, (like.mask == like.mask[:, :1]).all()
    mask = centre((height, 1 if is_in_lines else width), like.share, np.random.default_rng(0))
    return Fourier(picture.shape, np.broadcast_to(mask, (height, width))).seen_part(_with_noise(picture, like.sigma))


def _with_noise(picture: Array, sigma: float) -> Array:
    """These sensors have orthonormal rows, so noise on the picture is the same noise on each measurement."""
    return picture + sigma * np.random.default_rng(0).standard_normal(picture.shape) if sigma else picture


def interpolated(measured: MeasuredImage) -> Array:
    """Linear interpolation between the pixels taken, and the nearest of them beyond their edge."""
    from scipy.interpolate import LinearNDInterpolator
    from scipy.spatial import QhullError

    mask, picture = measured.mask, measured.zero_filled()
    assert mask is not None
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
