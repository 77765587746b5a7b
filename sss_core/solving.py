"""A solve under way, which can be advanced one iteration at a time."""

import importlib
from collections.abc import Callable, Generator
from dataclasses import dataclass, fields, replace
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .linalg.arrays import ROUNDING_ENERGY, Array, Indices, energy
from .linalg.sensing import Sensing
from .methods import METHODS, Method
from .preprocessing.outliers import find_outliers, without
from .preprocessing.real_form import Form, in_real_form
from .preprocessing.rows import Rows, checked_weights
from .result import Iterations, Result, Step, Trace, converted
from .solvers import adaptive
from .solvers.stepping import Stepper

# An answer that leaves more than this share of b's energy (beyond the noise) has not converged.
_UNEXPLAINED_SHARE = 0.15
_CURVES = [field.name for field in fields(Trace)]
_points_of = attrgetter(*_CURVES)


class Solving(Stepper[Step, Result]):
    """A running solve, which also records the trace of its steps."""

    def __init__(self, iterations: Iterations) -> None:
        self._points: list[float | None] = []  # one value for each curve, step after step
        super().__init__(converted(iterations, self._recorded))

    @property
    def trace(self) -> Trace:
        curves = ([v for v in self._points[i :: len(_CURVES)] if v is not None] for i in range(len(_CURVES)))
        return Trace(**{name: np.array(values) for name, values in zip(_CURVES, curves, strict=True) if values})

    def finish(self, callback: Callable[[Step], None] | None = None) -> Result:
        return replace(super().finish(callback), trace=self.trace, seconds=self.seconds)

    def _recorded(self, step: Step) -> Step:
        if not step.is_prelude:
            self._points += _points_of(step)
        return step


def start(A: Any, b: ArrayLike, method: str, **given: Any) -> Solving:
    """Set up what `solve` does, without running it yet. Options that are None take their defaults."""
    for library in METHODS[checks.one_of("method", method, METHODS)].libraries:
        importlib.import_module(library)
    return Solving(_iterations(A, b, method, given))


@dataclass(frozen=True)
class Preprocessed:
    """The caller's A and b in real form, the change to be made to their rows, and the method's options."""

    sensing: Sensing
    b: Array
    form: Form
    rows: Rows
    options: dict[str, Any]
    outliers: Indices | None = None

    def restored(self, result: Result) -> Result:
        """Convert an answer to the preprocessed problem into an answer to the caller's."""
        offset = self.rows.offset(self.b - self.sensing.forward(result.x)) if self.rows.has_offset else None
        return replace(self.form.result(result), offset=offset, outliers=self.outliers)


def preprocess(
    A: Any, measurements: ArrayLike, method: str, given: dict[str, Any]
) -> Generator[Step, None, Preprocessed]:
    """Check the arguments, and prepare the problem. While it looks for outliers, it yields steps with x = 0."""
    given = dict(given)
    switches = {name: given.pop(name, None) for name in ("offset", "outliers")}
    offset, outliers = (value is not None and checks.switch(name, value) for name, value in switches.items())
    sensing, b, form = in_real_form(A, measurements, bool(given.get("nonnegative")))
    parts = form.parts_of_b
    rows = Rows(checked_weights(given.pop("weights", None), len(b) // parts), offset, parts)
    options = checked_options(method, given, sensing.shape, form)
    left_out = None
    if outliers:
        placeholder = Step(np.zeros(sensing.shape[1], dtype=b.dtype), energy(b))
        finding = find_outliers(sensing, b, rows, adaptive.Options(nonnegative=options.get("nonnegative", False)))
        left_out = yield from converted(finding, lambda _: form.step(placeholder))
        rows = without(rows, left_out)
    return Preprocessed(sensing, b, form, rows, options, left_out)


def _iterations(A: Any, measurements: ArrayLike, name: str, given: dict[str, Any]) -> Iterations:
    problem = yield from converted(
        preprocess(A, measurements, name, given), lambda step: replace(step, is_prelude=True)
    )
    method, (sensing, b) = METHODS[name], problem.rows.changed(problem.sensing, problem.b)
    validated = method.options(**problem.options)
    validated.check_against(sensing.shape)
    if sensing.adjoint(b).any():
        result = yield from converted(method.iterate(sensing, b, validated), problem.form.step)
    else:
        result = _zero_result(method, sensing, b)
    if not method.judges_itself:
        result = _check_residual(result, sensing, b, problem.options.get("sigma", 0.0), method.promises_the_noise)
    return replace(problem.restored(result), method=name)


def checked_options(name: str, given: dict[str, Any], shape: tuple[int, int], form: Form) -> dict[str, Any]:
    """Validate the options, drop those that are None, and convert the rest to the real form, of this `shape`."""
    method = METHODS[checks.one_of("method", name, METHODS)]
    given = {option: value for option, value in given.items() if value is not None}
    if "nonnegative" in given and not checks.switch("nonnegative", given["nonnegative"]):
        del given["nonnegative"]
    for option in given:
        # Refuse an option that the method does not take, so that no argument is silently ignored.
        if not method.takes(option):
            takers = " or ".join(repr(other) for other in METHODS if METHODS[other].takes(option))
            advice = f", or use method {takers}" if takers else ""
            raise ValueError(f"method {name!r} takes no {option}; leave it out{advice}.")
    options = method.options(**given)
    options.check_against((shape[0], shape[1] // form.parts_of_x))
    return form.options({option: getattr(options, option) for option in given}, shape)


def _zero_result(method: Method, sensing: Sensing, b: Array) -> Result:
    x = np.zeros(sensing.shape[1], dtype=b.dtype)
    reason = "no column of A explains any of b" if b.any() else "b is zero, so x is zero"
    optional: dict[str, Any] = {
        "probability": np.zeros(len(x)),
        "sigma_estimate": (energy(b) / len(b)) ** 0.5,
        "x_before_refit": x,
        "x_best": x,
    }
    return Result(x, np.arange(0), not b.any(), reason, **{name: optional[name] for name in method.reports})


def _check_residual(result: Result, sensing: Sensing, b: Array, sigma: float, is_promised: bool) -> Result:
    """Mark a result as not converged if it leaves much of b unexplained, or misses a noise level that it promised."""
    residual, noise = sensing.residual(result.x, b), len(b) * sigma**2
    # The energy of M samples of noise varies by √(2/M) of itself.
    usual_noise = noise * (1.2 + 3 * (2 / len(b)) ** 0.5) + ROUNDING_ENERGY * energy(b)
    if sigma and is_promised and residual > usual_noise:
        missed = f"with a residual {(residual / len(b)) ** 0.5 / sigma:.3g} times the given noise level"
    elif result.converged and residual > _UNEXPLAINED_SHARE * energy(b) + usual_noise:
        missed = f"with {residual / energy(b):.0%} of b's energy unexplained"
    else:
        return result
    return replace(result, converged=False, stop_reason=f"{result.stop_reason}, {missed}")
