"""Solve, the one step through which every prior meets every sensor."""

import numpy as np

from ..linalg.arrays import Array, energy
from .measuring import MeasuredImage


class Solve:
    """The x of least ‖Ax − b‖² + ρ‖x − guess‖².

    With orthonormal rows that has a closed form. Otherwise each call takes a few steps of conjugate gradients from
    the last call's answer, so a run of calls converges together with the method that makes them.
    """

    def __init__(self, measured: MeasuredImage, start: Array | None = None, steps: int = 3) -> None:
        self._sensor, self._seen, self._steps = measured.sensor, measured.zero_filled(), steps
        if not self._sensor.is_orthonormal:
            self._x = np.zeros_like(self._seen) if start is None else start
            self._misfit = self._seen if start is None else self._seen - self._sensor.seen_part(start)

    def __call__(self, guess: Array, rho: float) -> Array:
        if self._sensor.is_orthonormal:
            return guess + np.float32(1 / (1 + rho)) * (self._seen - self._sensor.seen_part(guess))
        rho = float(rho)
        direction = residual = self._misfit + rho * (guess - self._x)
        size = energy(residual)
        for _ in range(self._steps):
            seen = self._sensor.seen_part(direction)
            curved = seen + rho * direction
            if (curvature := float(np.vdot(direction, curved).real)) <= 1e-30:
                break
            length = size / curvature
            self._x, self._misfit = self._x + length * direction, self._misfit - length * seen
            residual = residual - length * curved
            size, before = energy(residual), size
            direction = residual + size / before * direction
        return self._x
