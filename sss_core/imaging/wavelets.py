"""The general solvers of `solve`, on a picture's wavelet coefficients."""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from typing import Any

from scipy.sparse.linalg import LinearOperator

from ..linalg.arrays import Array
from ..signals.bases import make_basis
from ..signals.measuring import Measured, fair_options
from ..solving import start
from .measuring import MeasuredImage
from .results import ImageStep


def in_wavelets(measured: MeasuredImage, wavelet: str) -> Measured:
    sensor, basis = measured.sensor, make_basis(wavelet, measured.shape)
    A = LinearOperator(
        (len(measured.b), basis.size),
        lambda x: sensor.forward(basis.synthesise(x.ravel())),
        lambda y: basis.analyse(sensor.adjoint(y.ravel())),
        dtype=float,
    )
    return Measured(A, measured.b, basis)


def iterate(measured: MeasuredImage, method: str, wavelet: str, k: int | None) -> Generator[ImageStep, None, Array]:
    problem = in_wavelets(measured, wavelet)
    told: dict[str, Any] = fair_options(problem, method, k, measured.sigma)
    with closing(start(problem.A, problem.b, method, **told)) as solving:
        while step := solving.advance():
            yield ImageStep(partial(problem.basis.synthesise, step.x))
        return problem.basis.synthesise(solving.finish().x)
