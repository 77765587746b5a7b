"""The general solvers of `solve`, on a picture's wavelet coefficients."""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ..linalg.arrays import Array
from ..signals.bases import make_basis
from ..signals.measuring import Measured, fair_options, in_basis
from ..solving import start
from .measuring import MeasuredImage
from .results import ImageStep


def iterate(measured: MeasuredImage, method: str, wavelet: str, k: int | None) -> Generator[ImageStep, None, Array]:
    sensor = measured.sensor
    problem = _in_parts(measured, wavelet) if sensor.is_complex else in_basis(sensor, measured.b, wavelet)
    told: dict[str, Any] = fair_options(problem, method, k, measured.sigma / (1 + sensor.is_complex) ** 0.5)

    def picture(x: Array) -> Array:
        return sensor.possible(problem.basis.synthesise(x))

    with closing(start(problem.A, problem.b, method, **told)) as solving:
        while step := solving.advance():
            yield ImageStep(partial(picture, step.x))
        return picture(solving.finish().x)


class _Parts:
    """A complex picture's real coefficients, and then its imaginary ones, which are far smaller."""

    def __init__(self, wavelet: str, shape: tuple[int, ...]) -> None:
        self._basis = basis = make_basis(wavelet, shape)
        assert basis.groups is not None
        self.shape, self.size = shape, 2 * basis.size
        self.groups: Array | None = np.concatenate([basis.groups, basis.groups + basis.groups.max() + 1])

    def analyse(self, signal: Array) -> Array:
        return np.concatenate([self._basis.analyse(signal.real), self._basis.analyse(signal.imag)])

    def synthesise(self, coefficients: Array) -> Array:
        real, imaginary = np.split(coefficients, 2)
        return self._basis.synthesise(real) + 1j * self._basis.synthesise(imaginary)


def _in_parts(measured: MeasuredImage, wavelet: str) -> Measured:
    sensor, basis = measured.sensor, _Parts(wavelet, measured.shape)
    A = LinearOperator(
        (2 * len(measured.b), basis.size),
        lambda x: sensor.forward(basis.synthesise(x.ravel())).view(float),
        lambda y: basis.analyse(sensor.adjoint(np.ascontiguousarray(y.ravel(), float).view(complex))),
        dtype=float,
    )
    return Measured(A, measured.b.view(float), basis)
