"""The noise on real measurements, read from where their signal is weakest. Each estimate errs on the high side."""

import numpy as np

from ..linalg.arrays import Array

_MEDIAN_OF_NORMAL = 0.6745  # of its absolute value


def in_kspace(kspace: Array, mask: Array, centre: Array) -> float:
    """The root mean square of the complex noise, from the outermost samples."""
    radii = np.hypot(*((places - side // 2) / side for places, side in zip(np.nonzero(mask), mask.shape, strict=True)))
    outer = kspace[:, mask][:, radii >= np.quantile(radii, 0.9)]
    return float(np.median(np.abs(outer)) / np.log(2) ** 0.5)


def in_views(views: Array) -> float:
    """From fourth differences along the detector, which a smooth shadow hardly has."""
    return float(np.median(np.abs(np.diff(views, 4, axis=1))) / _MEDIAN_OF_NORMAL / 70**0.5)
