"""`solve`: one entry to every method."""

import importlib
import time
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .arrays import Array, energy
from .inputs import as_measurements, as_sensing
from .result import Iterations, Result, Step, Trace
from .sensing import Sensing
from .solvers import adaptive, bp, cosamp, omp, sss_pipeline
from .solvers.sss import Schedule

# The arguments that each method takes. Any other is refused, so that none is silently ignored.
METHOD_ARGUMENTS = {
    "adaptive": ("groups", "max_iterations"),
    "sss": ("sigma", "eta_start", "eta_end", "epsilon", "refit", "normalize"),
    "cosamp": ("k", "max_iterations"),
    "omp": ("k", "sigma"),
    "bp": ("sigma", "max_iterations"),
}
METHODS = tuple(METHOD_ARGUMENTS)
# Slow to import, so loaded on first use, and before the clock starts.
_LIBRARIES = {"omp": ("sklearn.linear_model",), "bp": ("scipy.optimize", "spgl1")}

# An answer that leaves more than this share of b's energy (beyond the noise) has not converged.
_UNEXPLAINED_SHARE = 0.15


def solve(
    A: Any,
    b: ArrayLike,
    method: str = "adaptive",
    *,
    k: int | None = None,
    sigma: float | None = None,
    eta_start: float | None = None,
    eta_end: float | None = None,
    epsilon: float | None = None,
    refit: bool | None = None,
    normalize: bool | None = None,
    groups: ArrayLike | None = None,
    max_iterations: int | None = None,
    callback: Callable[[Step], None] | None = None,
) -> Result:
    """Find a sparse x with Ax ≈ b.

    Parameters
    ----------
    A : M × N array, SciPy sparse matrix or LinearOperator (PyLops too); real or complex.
    b : the M measurements.
    method : "adaptive" (EM-VAMP, by Fletcher and Schniter; told nothing), "sss" (Solve-Select-Scale),
        "cosamp", "omp" or "bp" (ℓ1).
    k : the number of non-zeros. "cosamp" needs it; "omp" needs it or `sigma`.
    sigma : the noise's standard deviation, for "bp", "omp" and the noise stop of "sss".
    eta_start, eta_end, epsilon : the η schedule of "sss"; by default 1, 3e6 and 0.01.
    refit : whether our least-squares refit follows "sss" (by default it does). With False, `x` is the
        paper's final c.
    normalize : whether to rescale the data to the scale that "sss" assumes, and undo that in the result.
        By default this is done only with the refit on, and only when the data is unlike the paper's.
    groups : for "adaptive", a label for each entry of x; each label learns its own prior.
    max_iterations : a cap for "adaptive", "cosamp" and "bp".
    callback : called with each iteration's `Step`. An exception from it ends the solve.

    Raises
    ------
    ValueError : naming the argument at fault and the cure.
    """
    checks.one_of("method", method, METHODS)
    for library in _LIBRARIES.get(method, ()):
        importlib.import_module(library)
    started = time.perf_counter()
    options = {
        "k": k,
        "sigma": sigma,
        "eta_start": eta_start,
        "eta_end": eta_end,
        "epsilon": epsilon,
        "refit": refit,
        "normalize": normalize,
        "groups": groups,
        "max_iterations": max_iterations,
    }
    sensing = as_sensing(A)
    measurements = as_measurements(b, sensing.shape)
    if sensing.is_complex:
        measurements = measurements.astype(complex)
    given = _checked_options(method, {n: v for n, v in options.items() if v is not None}, sensing.shape)

    if not sensing.adjoint(measurements).any():
        result = _zero_result(method, sensing, measurements)
    elif method == "bp":
        result = bp.run(sensing, measurements, given.pop("sigma", None), callback, **given)
    else:
        result = _record(_start(method, sensing, measurements, given), callback)
    if method != "adaptive":
        result = _doubt_if_unexplained(result, sensing, measurements, sigma or 0.0)
    return replace(result, method=method, seconds=time.perf_counter() - started)


def _checked_options(method: str, given: dict[str, Any], shape: tuple[int, int]) -> dict[str, Any]:
    for name in given:
        if name not in METHOD_ARGUMENTS[method]:
            takers = " or ".join(repr(other) for other in METHODS if name in METHOD_ARGUMENTS[other])
            raise ValueError(f"method {method!r} takes no {name}; leave it out, or use method {takers}.")
    if "sigma" in given:
        given["sigma"] = checks.non_negative_number("sigma", given["sigma"])
    if "max_iterations" in given:
        given["max_iterations"] = checks.whole_number("max_iterations", given["max_iterations"], 1)
    if "groups" in given and np.shape(given["groups"]) != (shape[1],):
        raise ValueError(f"groups must hold one label for each of A's {shape[1]} columns.")
    if "k" in given:
        given["k"] = checks.whole_number("k", given["k"], 1)
        if given["k"] > min(shape):
            raise ValueError(
                f"k = {given['k']} is impossible: A has {shape[0]} rows and {shape[1]} columns, "
                f"so k can be at most {min(shape)}."
            )
    elif method == "cosamp" or (method == "omp" and "sigma" not in given):
        raise ValueError(f"method {method!r} needs k, the number of non-zeros. If k is unknown, use method 'adaptive'.")
    if method == "sss":
        given["schedule"] = Schedule(**{f.name: given.pop(f.name) for f in fields(Schedule) if f.name in given})
    return given


def _start(method: str, sensing: Sensing, b: Array, given: dict[str, Any]) -> Iterations:
    if method == "sss":
        return sss_pipeline.iterate(
            sensing,
            b,
            given["schedule"],
            given.get("sigma"),
            given.get("refit", True),
            given.get("normalize"),
        )
    if method == "cosamp":
        return cosamp.iterate(sensing, b, **given)
    if method == "omp":
        return omp.iterate(sensing, b, given.get("k"), given.get("sigma"))
    return adaptive.iterate(sensing, b, **given)


def _record(iterations: Iterations, callback: Callable[[Step], None] | None) -> Result:
    curves: dict[str, list[float]] = {field.name: [] for field in fields(Trace)}
    while True:
        try:
            step = next(iterations)
        except StopIteration as stop:
            trace = Trace(**{name: np.array(values) for name, values in curves.items() if values})
            return replace(stop.value, trace=trace)
        for name, values in curves.items():
            if (value := getattr(step, name)) is not None:
                values.append(value)
        if callback:
            callback(step)


def _zero_result(method: str, sensing: Sensing, b: Array) -> Result:
    x = np.zeros(sensing.shape[1], dtype=b.dtype)
    reason = "no column of A explains any of b" if b.any() else "b is zero, so x is zero"
    result = Result(x, np.arange(0), not b.any(), reason)
    if method == "adaptive":
        return replace(result, probability=np.zeros(len(x)), sigma_estimate=(energy(b) / len(b)) ** 0.5)
    return replace(result, x_before_refit=x) if method == "sss" else result


def _doubt_if_unexplained(result: Result, sensing: Sensing, b: Array, sigma: float) -> Result:
    residual = sensing.residual(result.x, b)
    if not result.converged or residual <= _UNEXPLAINED_SHARE * energy(b) + 1.2 * len(b) * sigma**2:
        return result
    reason = f"{result.stop_reason}, with {residual / energy(b):.0%} of b's energy unexplained"
    return replace(result, converged=False, stop_reason=reason)
