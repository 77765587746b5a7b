"""The general solvers of `solve`, on a picture's wavelet coefficients."""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from typing import Any

from ..linalg.arrays import Array
from ..signals.measuring import fair_options, in_basis
from ..solving import start
from .measuring import MeasuredImage
from .results import ImageStep


def iterate(measured: MeasuredImage, method: str, wavelet: str, k: int | None) -> Generator[ImageStep, None, Array]:
    problem = in_basis(measured.sensor, measured.b, wavelet)
    options: dict[str, Any] = fair_options(problem, method, k, measured.sigma)
    with closing(start(problem.A, problem.b, method, **options)) as solving:
        while step := solving.advance():
            yield ImageStep(partial(problem.basis.synthesise, step.x))
        return problem.basis.synthesise(solving.finish().x)
