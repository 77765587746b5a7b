"""Rewrite a problem as a real one if it is linear only over the reals, such as a real FFT, or x ≥ 0 with complex b.

A complex b becomes its real parts and then its imaginary parts. So does a complex x.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from ..linalg.arrays import Array, energy
from ..linalg.inputs import as_measurements, as_sensing, is_operator
from ..linalg.sensing import DenseSensing, Sensing
from ..result import Result, Step


@dataclass(frozen=True)
class Form:
    """Which of x and b are split into real and imaginary parts. It converts options one way, and results the other."""

    splits_x: bool = False
    splits_b: bool = False

    @property
    def parts_of_x(self) -> int:
        return 2 if self.splits_x else 1

    @property
    def parts_of_b(self) -> int:
        return 2 if self.splits_b else 1

    def options(self, given: dict[str, Any], shape: tuple[int, int]) -> dict[str, Any]:
        changed = dict(given)
        if self.splits_b and "sigma" in given:
            changed["sigma"] = given["sigma"] / math.sqrt(2)
        if self.splits_x and "k" in given:
            changed["k"] = min(2 * given["k"], *shape)
        if self.splits_x and "groups" in given:
            changed["groups"] = np.tile(given["groups"], 2)
        return changed

    def step(self, step: Step) -> Step:
        return replace(step, x=_joined(step.x), detail={}) if self.splits_x else step

    def result(self, result: Result) -> Result:
        if self.splits_b and result.sigma_estimate:
            result = replace(result, sigma_estimate=result.sigma_estimate * math.sqrt(2))
        if not self.splits_x:
            return result
        joins: dict[str, Callable[[Array], Array]] = dict.fromkeys(("x", "x_before_refit", "x_best"), _joined)
        joins["probability"] = lambda chances: np.maximum(*np.split(chances, 2))
        joins["error_bars"] = lambda bars: np.abs(_joined(bars))
        arrays: dict[str, Any] = {
            name: join(v) for name, join in joins.items() if (v := getattr(result, name)) is not None
        }
        return replace(result, support=np.unique(result.support % (len(result.x) // 2)), **arrays)


def in_real_form(A: Any, measurements: ArrayLike, nonnegative: bool) -> tuple[Sensing, Array, Form]:
    """Check A and b, and return them with one number type, split into real and imaginary parts if need be."""
    operator = aslinearoperator(A) if is_operator(A) else None
    form = _form_of(operator) if operator is not None else Form()
    if operator is not None and form != Form():
        if form.splits_x and nonnegative:
            raise ValueError("nonnegative needs a real x, and the operator A takes a complex one.")
        b = as_measurements(measurements, operator.shape)
        if b.imag.any() and not form.splits_b:
            raise ValueError("b is complex, but the operator A gives real values only.")
        return as_sensing(_split(operator, form)), _stacked_parts(b) if form.splits_b else b.real, form
    sensing = as_sensing(A)
    b = as_measurements(measurements, sensing.shape)
    if not nonnegative or not (sensing.is_complex or np.iscomplexobj(b)):
        return sensing, b.astype(complex) if sensing.is_complex else b, form
    form = Form(splits_b=True)
    if isinstance(sensing, DenseSensing):
        return DenseSensing(_stacked_parts(sensing.matrix)), _stacked_parts(b), form
    return (
        as_sensing(_split(LinearOperator(sensing.shape, sensing.forward, sensing.adjoint, dtype=complex), form)),
        _stacked_parts(b),
        form,
    )


def _form_of(operator: LinearOperator) -> Form:
    """Apply the operator to random vectors, to find which of x and b is complex. Its dtype does not say."""
    random = np.random.default_rng(0)
    y, x = (random.standard_normal(int(length)) for length in operator.shape)
    try:
        image, back = _probed(operator.matvec, x, operator), _probed(operator.rmatvec, y, operator)
    except NotImplementedError:
        return Form()  # `as_sensing` will report the missing product.
    form = Form(splits_x=energy(back.imag) > 1e-12 * energy(back), splits_b=energy(image.imag) > 1e-12 * energy(image))
    if (
        form.splits_x
        and form.splits_b
        and not energy(np.ravel(operator.matvec(1j * x)) - 1j * image) > 1e-10 * energy(image)
    ):
        return Form()
    return form


def _probed(product: Callable[[Array], Array], vector: Array, operator: LinearOperator) -> Array:
    """Apply `product` to `vector` in the operator's dtype, or as real numbers if the operator refuses that."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", np.exceptions.ComplexWarning)
        try:
            return np.ravel(product(vector.astype(np.result_type(operator.dtype, float))))
        except TypeError:
            return np.ravel(product(vector))


def _split(operator: LinearOperator, form: Form) -> LinearOperator:
    def wrapped(product: Callable[[Array], Array], splits_in: bool, splits_out: bool) -> Callable[[Array], Array]:
        def apply(vector: Array) -> Array:
            image = np.ravel(product(_joined(vector.ravel()) if splits_in else vector.ravel()))
            return _stacked_parts(image) if splits_out else image.real

        return apply

    (m, n), (x, b) = operator.shape, (form.splits_x, form.splits_b)
    shape = (m * form.parts_of_b, n * form.parts_of_x)
    return LinearOperator(shape, wrapped(operator.matvec, x, b), wrapped(operator.rmatvec, b, x), dtype=float)


def _stacked_parts(values: Array) -> Array:
    return np.concatenate([values.real, values.imag])


def _joined(parts: Array) -> Array:
    real, imaginary = np.split(parts, 2)
    return real + 1j * imaginary
