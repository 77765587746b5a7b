"""The picture of least total variation that fits the measurements (Rudin, Osher and Fatemi, 1992; Candès, Romberg
and Tao, 2006), by Chambolle and Pock's iteration (2011) with an exact projection on the data."""

from collections.abc import Iterator

import numpy as np

from ..linalg.arrays import Array
from .measuring import MeasuredImage
from .solve import Solve

ITERATIONS = 250
# Step sizes, as shares of the contrast. Long steps first carry brightness across gaps, and short ones then sharpen.
_FIRST_STEP, _LAST_STEP = 0.5, 0.01
# Fit to this share of the noise level. Fitting a little closer than the noise keeps more detail than it adds noise.
_NOISE_FACTOR = 0.85
_SMOOTHING_STEPS = 5


def iterate(measured: MeasuredImage, iterations: int = ITERATIONS) -> Iterator[Array]:
    """Yield each step's estimate. Expects orthonormal rows, and a picture of about zero mean and unit contrast."""
    solve, allowed = Solve(measured), _NOISE_FACTOR * measured.sigma * len(measured.b) ** 0.5
    x = extrapolated = measured.zero_filled()
    dual = _DualField(x)
    for step in np.geomspace(_FIRST_STEP, _LAST_STEP, iterations, dtype=np.float32):
        moved = x + step * dual.divergence(extrapolated / (8 * step))
        fitted = solve(moved, 0)
        if allowed:
            fitted += (moved - fitted) * min(allowed / max(float(np.linalg.norm(fitted - moved)), 1e-30), 1)
        x, extrapolated = fitted, 2 * fitted - x
        yield x


class Smoother:
    """Denoises by total variation (Chambolle, 2004). Each call takes a few steps from the last call's dual variable."""

    def __init__(self, like: Array) -> None:
        self._dual, self._divergence = _DualField(like), np.zeros_like(like)

    def __call__(self, noisy: Array, weight: float) -> Array:
        scaled = noisy * (1 / weight)
        for _ in range(_SMOOTHING_STEPS):
            self._divergence = self._dual.divergence((scaled + self._divergence) * 0.24)
        return noisy + weight * self._divergence


class _DualField:
    """The dual variable of the gradient: at each pixel, a vector no longer than 1."""

    def __init__(self, like: Array) -> None:
        self._down, self._across = np.zeros(like.shape, like.dtype), np.zeros(like.shape, like.dtype)

    def divergence(self, picture: Array) -> Array:
        """Step along this picture's gradient, clip each vector to length 1, and return the divergence."""
        down, across = self._down, self._across
        down[:-1] += picture[1:] - picture[:-1]
        # Take differences along the flattened rows, since contiguous memory is far quicker than a slice of each row.
        _in_one_row(across)[:-1] += _in_one_row(picture)[1:] - _in_one_row(picture)[:-1]
        across[:, -1] = 0
        squares = (down * down.conj() + across * across.conj()).real
        # The channels of a colour picture share their edges.
        shrink = 1 / np.sqrt(np.maximum(squares if down.ndim == 2 else squares @ np.full((3, 3), 1 / 3, np.float32), 1))
        down *= shrink
        across *= shrink
        divergence = down + across
        divergence[1:] -= down[:-1]
        _in_one_row(divergence)[1:] -= _in_one_row(across)[:-1]
        return divergence


def _in_one_row(picture: Array) -> Array:
    return picture.reshape(-1, *picture.shape[2:])
