"""The picture of least total variation that fits the measurements (Rudin, Osher and Fatemi, 1992; Candès, Romberg
and Tao, 2006), by Chambolle and Pock's iteration (2011) with an exact projection on the data."""

from collections.abc import Iterator

import numpy as np

from ..linalg.arrays import Array
from .measuring import MeasuredImage
from .solve import Solve

ITERATIONS = 250
# Long steps first carry brightness across gaps, and short ones then sharpen. They are shares of the contrast.
_FIRST_STEP, _LAST_STEP = 0.5, 0.01
# Fitting a little closer than the noise level keeps more detail than it adds noise.
_OF_THE_NOISE = 0.85
_SMOOTHING_STEPS = 5


def iterate(measured: MeasuredImage, iterations: int = ITERATIONS) -> Iterator[Array]:
    """Expects orthonormal rows, and a picture of about zero mean and unit contrast."""
    solve, allowed = Solve(measured), _OF_THE_NOISE * measured.sigma * len(measured.b) ** 0.5
    x = ahead = measured.zero_filled()
    edges = _Edges(x)
    for step in np.geomspace(_FIRST_STEP, _LAST_STEP, iterations, dtype=np.float32):
        moved = x + step * edges.divergence(ahead / (8 * step))
        fitted = solve(moved, 0)
        if allowed:
            fitted += (moved - fitted) * min(allowed / max(float(np.linalg.norm(fitted - moved)), 1e-30), 1)
        x, ahead = fitted, 2 * fitted - x
        yield x


class Smoother:
    """Denoises by total variation (Chambolle, 2004): a few steps a call, from the edges that the last call found."""

    def __init__(self, like: Array) -> None:
        self._edges, self._divergence = _Edges(like), np.zeros_like(like)

    def __call__(self, noisy: Array, weight: float) -> Array:
        scaled = noisy * (1 / weight)
        for _ in range(_SMOOTHING_STEPS):
            self._divergence = self._edges.divergence((scaled + self._divergence) * 0.24)
        return noisy + weight * self._divergence


class _Edges:
    """The dual of the gradient: at each pixel, a vector no longer than 1."""

    def __init__(self, like: Array) -> None:
        self._down, self._across = np.zeros(like.shape, like.dtype), np.zeros(like.shape, like.dtype)

    def divergence(self, picture: Array) -> Array:
        """After a step along this picture's gradient."""
        down, across = self._down, self._across
        down[:-1] += picture[1:] - picture[:-1]
        # The rows laid end to end are one run of memory, which is far quicker than a slice of each.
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
