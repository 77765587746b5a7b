"""Solve, the data-consistency step that every prior uses with every sensor."""

import numpy as np

from ..linalg.arrays import Array, energy
from .measuring import MeasuredImage


class Solve:
    """Finds the x that minimises ‖Ax − b‖² + ρ‖x − guess‖².

    With orthonormal rows that has a closed form. Otherwise each call takes a few steps of conjugate gradients from
    the last call's answer, so a run of calls converges together with the method that makes them.
    """

    def __init__(self, measured: MeasuredImage, start: Array | None = None, steps: int = 3) -> None:
        self._sensor, self._adjoint_b, self._steps = measured.sensor, measured.sensor.adjoint(measured.b), steps
        if not self._sensor.is_orthonormal:
            self._x = np.zeros_like(self._adjoint_b) if start is None else start
            self._misfit = self._adjoint_b if start is None else self._adjoint_b - self._sensor.normal_product(start)

    def __call__(self, guess: Array, rho: float) -> Array:
        if self._sensor.is_orthonormal:
            return guess + np.float32(1 / (1 + rho)) * (self._adjoint_b - self._sensor.normal_product(guess))
        rho = float(rho)
        direction = residual = self._misfit + rho * (guess - self._x)
        size = energy(residual)
        for _ in range(self._steps):
            normal_direction = self._sensor.normal_product(direction)
            damped_direction = normal_direction + rho * direction
            if (curvature := float(np.vdot(direction, damped_direction).real)) <= 1e-30:
                break
            length = size / curvature
            self._x, self._misfit = self._x + length * direction, self._misfit - length * normal_direction
            residual = residual - length * damped_direction
            size, before = energy(residual), size
            direction = residual + size / before * direction
        return self._x
