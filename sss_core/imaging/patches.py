"""The patch prior, by plug-and-play ADMM (Venkatakrishnan, Bouman and Wohlberg, 2013).

Solve moves the estimate towards the measurements, and Select and Scale denoise it. The noise level that the denoisers
assume falls step by step, which plays the part of SSS's growing η.
"""

from collections.abc import Iterator

import numpy as np

from ..linalg.arrays import Array
from .denoiser import hard_thresholded, wiener_filtered
from .measuring import MeasuredImage
from .solve import Solve

ITERATIONS = 44
_FIRST_NOISE, LAST_NOISE = 0.22, 0.05  # shares of the contrast
# The patches' size and grid change at each step, and the last steps are averaged, to hide the seams between patches.
_SELECT_SIZES, _SCALE_SIZES = (8, 4, 6), (4, 6, 8)
_SELECT_ONLY, _AVERAGED = 12, 9


def iterate(
    measured: MeasuredImage, start: Array, first: float = _FIRST_NOISE, last: float = LAST_NOISE
) -> Iterator[Array]:
    """Yield each step's estimate. Expects orthonormal rows, and a picture of about zero mean and unit contrast."""
    solve, sensor_noise = Solve(measured), measured.sigma
    clean, dual, mean = start, np.zeros_like(start), start
    last_noise = max(last, sensor_noise)
    for step, noise in enumerate(np.geomspace(max(first, last_noise), last_noise, ITERATIONS)):
        noisy = solve(clean - dual, (sensor_noise / noise) ** 2) + dual
        clean = hard_thresholded(noisy, noise, _SELECT_SIZES[step % 3], step)
        if step >= _SELECT_ONLY:
            clean = wiener_filtered(noisy, clean, noise, _SCALE_SIZES[step % 3], step + 1)
        dual = noisy - clean
        mean = mean + (clean - mean) / max(step - (ITERATIONS - _AVERAGED) + 1, 1)
        yield solve(mean, (sensor_noise / last) ** 2)
