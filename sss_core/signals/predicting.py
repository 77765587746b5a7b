"""Two ways to predict the NaNs of an evenly sampled signal: interpolation, and few coefficients in a basis."""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import CubicSpline

from ..linalg.arrays import Array
from .frames import Frame

INTERPOLATIONS = ("linear", "cubic")

_LAST_THRESHOLD = 1e-4  # as a share of the largest coefficient
_MOMENTUM = 0.8
_FADE = 64  # The first guess fades to zero over this many samples past each end, so that it has no step there.


def interpolate(values: Array, kind: str) -> Array:
    """Fill the NaNs by linear or cubic interpolation.

    Before the first known sample and after the last, the result stays level, since a cubic would diverge there.
    """
    known, every = np.flatnonzero(~np.isnan(values)), np.arange(len(values))
    if kind == "linear":
        return np.interp(every, known, values[known])
    return CubicSpline(known, values[known], bc_type="natural")(np.clip(every, known[0], known[-1]))


def sparse_fit(values: Array, frame: Frame, tick: Callable[[], None]) -> Array:
    """Fill the NaNs by iterative thresholding.

    Each step shrinks the coefficients, puts the known samples back, and lowers the threshold.
    """
    n, known = len(values), np.flatnonzero(~np.isnan(values))
    trend = np.polynomial.Polynomial.fit(known, values[known], 1)(np.arange(n))
    rest = values - trend
    x = np.zeros(frame.size, np.float32)
    x[:n] = interpolate(rest, "linear")
    edge = min(_FADE, (frame.size - n) // 2)
    fade = np.linspace(1, 0, edge)
    x[n : n + edge], x[-edge:] = x[n - 1] * fade, x[0] * fade[::-1]
    given, extrapolated = x[known], x
    largest = float(np.abs(frame.analyse(x)).max())
    if largest < 1e-12:
        return trend
    for threshold in np.geomspace(frame.first_threshold, _LAST_THRESHOLD, frame.steps) * largest:
        coefficients = frame.analyse(extrapolated)
        # The garrote: unlike soft thresholding, it leaves large coefficients nearly whole.
        square = np.float32(threshold**2)
        coefficients *= 1 - square / np.maximum(np.abs(coefficients) ** 2, square)
        new = frame.synthesise(coefficients)
        new[known] = given
        x, extrapolated = new, new + _MOMENTUM * (new - x)
        tick()
    return x[:n] + trend
