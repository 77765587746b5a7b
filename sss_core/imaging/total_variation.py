"""The picture of least total variation that fits the measurements (Rudin, Osher and Fatemi, 1992; Candès, Romberg
and Tao, 2006), by Chambolle and Pock's iteration (2011) with an exact projection on the data."""

from collections.abc import Iterator

import numpy as np

from ..linalg.arrays import Array
from .measuring import MeasuredImage

ITERATIONS = 250
# Long steps first carry brightness across gaps, and short ones then sharpen. They are shares of the contrast.
_FIRST_STEP, _LAST_STEP = 0.5, 0.01
# Fitting a little closer than the noise level keeps more detail than it adds noise.
_OF_THE_NOISE = 0.85


def iterate(measured: MeasuredImage, iterations: int = ITERATIONS) -> Iterator[Array]:
    """Expects a picture of about zero mean and unit contrast."""
    sensor, seen = measured.sensor, measured.zero_filled()
    allowed = _OF_THE_NOISE * measured.sigma * len(measured.b) ** 0.5
    x = ahead = seen
    down, across = np.zeros_like(x), np.zeros_like(x)  # the dual of the gradient
    for step in np.geomspace(_FIRST_STEP, _LAST_STEP, iterations, dtype=np.float32):
        scaled = ahead / (8 * step)
        down[:-1] += scaled[1:] - scaled[:-1]
        across[:, :-1] += scaled[:, 1:] - scaled[:, :-1]
        squares = down * down + across * across
        # The channels of a colour picture share their edges.
        lengths = np.sqrt(np.maximum(squares if x.ndim == 2 else squares @ np.full((3, 3), 1 / 3, np.float32), 1))
        down /= lengths
        across /= lengths

        divergence = down + across
        divergence[1:] -= down[:-1]
        divergence[:, 1:] -= across[:, :-1]
        moved = x + step * divergence
        misfit = seen - sensor.seen_part(moved)
        if allowed:
            misfit *= max(1 - allowed / max(float(np.linalg.norm(misfit)), 1e-30), 0)
        moved += misfit
        x, ahead = moved, 2 * moved - x
        yield x
