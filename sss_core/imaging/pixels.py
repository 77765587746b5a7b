"""`from_pixels`: check a picture that has gaps, and read its noise from it."""

import numpy as np
from numpy.typing import ArrayLike

from ..linalg.arrays import Array
from . import noise
from .gaps import with_gaps
from .measuring import MeasuredImage, checked_mask, checked_picture
from .results import Doubt
from .sensors import Pixels


def from_pixels(picture: ArrayLike, mask: ArrayLike | None = None) -> MeasuredImage:
    """Take a picture of which some pixels are missing.

    Parameters
    ----------
    picture : array_like, shape (h, w) or (h, w, 3)
        Real values on any scale, with NaN, infinity or a masked entry where a pixel is missing.
    mask : array_like of bool, shape (h, w), optional
        True where a pixel was measured. A pixel is missing if either `picture` or `mask` says so.

    Returns
    -------
    MeasuredImage
        The measurements, for `reconstruct`. Its `sigma` is estimated if the noise is plain to see. Otherwise it is 0,
        and the measured pixels are kept as they are. Its `notes` warn of a mask that looks reversed.

    Raises
    ------
    ValueError
        If a shape is wrong, the mask holds other values than 0 and 1, or no pixel was measured.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import from_pixels, reconstruct
    >>> ramp = np.tile(np.linspace(0, 1, 32), (32, 1))
    >>> damaged = ramp.copy()
    >>> damaged[10:14, 10:14] = np.nan
    >>> np.allclose(reconstruct(from_pixels(damaged)).image, ramp, atol=0.05)
    True
    """
    numbers, gaps = with_gaps("picture", picture, infinity_is_gap=True)
    values = checked_picture(numbers)
    taken = np.asarray(~np.atleast_3d(gaps).any(axis=2))
    if mask is not None:
        taken &= checked_mask(mask, taken.shape)
    if not taken.any():
        raise ValueError(
            "picture has no measured pixel: each is NaN, infinite, or False in the mask. At least one is needed."
        )
    sensor = Pixels(values.shape, taken)
    return MeasuredImage(sensor, sensor.forward(values), noise.in_pixels(values, taken), _check_mask(values, taken))


def _check_mask(values: Array, taken: Array) -> tuple[Doubt, ...]:
    """Warn if the pixels that count as measured are all alike, while those that count as missing are not."""
    if taken.all() or np.ptp(values[taken], axis=0).any() or not np.ptp(values[~taken], axis=0).any():
        return ()
    doubt = Doubt(
        "The mask looks reversed: every pixel that it marks as measured has the same value, and the others vary. It "
        "must be 1 or white where a pixel was measured, and 0 or black in the holes."
    )
    return (doubt,)
