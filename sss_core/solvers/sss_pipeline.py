"""What we put around published SSS: preparing foreign data before it, and the refit after it."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated

import numpy as np

from .. import checks
from ..linalg.arrays import Array, energy
from ..linalg.sensing import Sensing
from ..linalg.systems import minimum_norm_solution
from ..result import Iterations, Result, Step, converted
from . import sss
from .options import NonNegative, Switch
from .refit import refit_and_solve_again

# Data within these ranges is on the paper's scale already.
_USUAL_RMS = (0.7, 1.4)
_USUAL_PEAK = (0.4, 8.0)


@dataclass(frozen=True)
class _Normalized:
    sensing: Sensing
    b: Array
    x_unit: Array | float
    b_unit: float


@dataclass(frozen=True)
class Options(sss.Schedule):
    sigma: NonNegative | None = None
    refit: Switch = True
    normalize: Switch | None = None
    scaling: Annotated[str, partial(checks.one_of, choices=sss.SCALINGS)] = "entrywise"


def iterate(sensing: Sensing, b: Array, options: Options) -> Iterations:
    wanted = options.refit if options.normalize is None else options.normalize
    normalized = _normalized(sensing, b, always=bool(options.normalize)) if wanted else None
    steps = (
        _in_callers_units(normalized, options)
        if normalized
        else sss.iterate(sensing, b, options, options.sigma, options.scaling)
    )
    result = yield from _keeping_the_best(steps)
    assert result.x_best is not None
    x = refit_and_solve_again(sensing, b, result.x_best) if options.refit else result.x
    return replace(result, x=x, support=np.flatnonzero(x), x_before_refit=result.x)


def _keeping_the_best(steps: Iterations) -> Iterations:
    best: list[Step] = []

    def remember(step: Step) -> Step:
        if not best or step.residual < best[0].residual:
            best[:] = [step]
        return step

    result = yield from converted(steps, remember)
    return replace(result, x_best=best[0].x if best else result.x)


def without_refit(result: Result) -> Result:
    """The published algorithm's own answer."""
    assert result.x_before_refit is not None
    return replace(result, x=result.x_before_refit, support=np.flatnonzero(result.x_before_refit))


def misses_the_start(sensing: Sensing) -> bool:
    """Whether A maps the all-ones start nearly to zero, as a DCT without its constant row does. ρ then collapses."""
    m, n = sensing.shape
    return energy(sensing.forward(np.ones(n))) < 0.01 * m * n * sensing.rms**2


def _normalized(sensing: Sensing, b: Array, always: bool) -> _Normalized | None:
    """An equivalent problem that looks like the paper's, or None when this one already does."""
    m, n = sensing.shape
    centred, b = sensing.without_common_mean(b)
    rms = centred.rms
    # Estimate the tallest spike from least squares, which leaves each spike about M/N of its height.
    peak = float(np.abs(minimum_norm_solution(centred, b)).max()) * n / min(m, n) or 1.0
    flip = misses_the_start(centred)
    on_scale = _USUAL_RMS[0] <= rms <= _USUAL_RMS[1] and _USUAL_PEAK[0] <= peak <= _USUAL_PEAK[1]
    if on_scale and centred is sensing and not flip and not always:
        return None
    signs = np.random.default_rng(0).choice([-1.0, 1.0], n) if flip else 1.0
    return _Normalized(centred.scale_columns(signs / rms), b / (rms * peak), signs * peak, rms * peak)


def _in_callers_units(problem: _Normalized, options: Options) -> Iterations:
    """Run SSS on the normalised problem, and convert estimates and residuals back. η and the cost stay as they are."""

    def convert(step: Step) -> Step:
        residual, solve_residual = (value * problem.b_unit**2 for value in (step.residual, step.solve_residual or 0.0))
        return replace(step, x=step.x * problem.x_unit, residual=residual, solve_residual=solve_residual)

    sigma = options.sigma and options.sigma / problem.b_unit
    result = yield from converted(sss.iterate(problem.sensing, problem.b, options, sigma, options.scaling), convert)
    return replace(
        result, x=result.x * problem.x_unit, stop_reason=f"{result.stop_reason} (A and b were normalised first)"
    )
