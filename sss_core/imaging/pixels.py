"""`from_pixels`: check a picture that has gaps, and read its noise from it."""

import numpy as np
from numpy.typing import ArrayLike

from . import noise
from .gaps import with_gaps
from .measuring import MeasuredImage, checked_mask, checked_picture
from .sensors import Pixels


def from_pixels(picture: ArrayLike, mask: ArrayLike | None = None) -> MeasuredImage:
    """Take a picture of which some pixels are missing.

    Parameters
    ----------
    picture : of shape (h, w) or (h, w, 3), on any scale, with NaN where a pixel is missing.
    mask : booleans of shape (h, w), True where a pixel was measured, as for `measure_image`.

    Raises
    ------
    ValueError : with a message that names the argument at fault and says how to fix it.
    """
    numbers, gaps = with_gaps("picture", picture)
    values = checked_picture(numbers)
    taken = np.asarray(~np.atleast_3d(gaps).any(axis=2))
    if mask is not None:
        taken &= checked_mask(mask, taken.shape)
    if not taken.any():
        raise ValueError("picture has no measured pixel: each is NaN, or False in the mask. At least one is needed.")
    sensor = Pixels(values.shape, taken)
    return MeasuredImage(sensor, sensor.forward(values), noise.in_pixels(values, taken))
