"""CoSaMP.

D. Needell and J. A. Tropp, "CoSaMP: Iterative signal recovery from incomplete and inaccurate
samples", 2009. `as_published` is their algorithm alone. To give it its best, `iterate` weighs columns by
their length, keeps the best iterate, and finishes with least squares on the best support.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy import linalg

from ..linalg.arrays import ROUNDING_ENERGY, Array, Indices, energy, largest
from ..linalg.sensing import DenseSensing, Fitter, Sensing
from ..result import Iterations, Result, Step
from .exact_fit import without_round_off
from .options import Count, OptionsWithK, needs_k

# It stops after this many steps without progress. Near its limit, dozens can pass before the residual falls.
_PATIENCE = 40
_MERGED_SHARE = 0.7
# With an operator, each least-squares fit takes this many warm-started steps. The authors show that a few suffice.
_INNER_STEPS = 10


@dataclass(frozen=True)
class Options(OptionsWithK):
    max_iterations: Count = 200

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.k is None:
            raise needs_k("cosamp")


def _steps(sensing: Sensing, b: Array, k: int, most_merged: int, norms: Array, fit_on: Fitter) -> Iterator[Step]:
    """Yield CoSaMP's iterations, until b is fitted or x stops changing."""
    x, misfit = np.zeros(sensing.shape[1], dtype=b.dtype), b
    while True:
        support = np.flatnonzero(x)
        proxy = np.abs(sensing.adjoint(misfit)) / norms  # Identify
        merged = np.union1d(support, largest(proxy, min(2 * k, most_merged - len(support))))  # Merge
        fit = fit_on(merged, x)  # Estimate
        kept = largest(np.abs(fit) * norms, k)  # Prune
        previous, x = x, np.zeros_like(fit)
        x[kept] = fit[kept]
        x = without_round_off(x, norms)
        misfit = b - sensing.forward(x)  # Update

        detail = {"proxy": proxy, "merged": merged, "fit": fit}
        yield Step(x, energy(misfit), rho=len(np.flatnonzero(x)), detail=detail)
        if energy(misfit) <= ROUNDING_ENERGY * energy(b) or energy(x - previous) <= ROUNDING_ENERGY * energy(x):
            return


def iterate(sensing: Sensing, b: Array, options: Options) -> Iterations:
    assert options.k is not None
    m, k, norms = sensing.shape[0], options.k, sensing.column_norms
    # If 3k exceeds M, merge well under M columns, because least squares on more than M has no unique answer.
    most_merged = 3 * k if 3 * k <= m else max(int(_MERGED_SHARE * m), k + max((m - k) // 3, 1))
    best, best_residual, stale = np.zeros(0), np.inf, 0
    converged, reason = True, "the residual stopped falling"

    steps = _steps(sensing, b, k, most_merged, norms, sensing.repeated_least_squares(b, _INNER_STEPS))
    for count, step in enumerate(steps, 1):
        yield step
        if step.residual <= ROUNDING_ENERGY * energy(b):
            return Result(step.x, np.flatnonzero(step.x), True, "it fits b to rounding error")
        stale = 0 if step.residual < 0.999 * best_residual else stale + 1
        if step.residual < best_residual:
            best, best_residual = step.x, step.residual
        if stale >= _PATIENCE:
            break
        if count == options.max_iterations:
            converged, reason = False, "it reached the iteration limit"
            break

    x = without_round_off(sensing.least_squares(np.flatnonzero(best), b, start=best), norms)
    yield Step(x, sensing.residual(x, b), rho=len(np.flatnonzero(x)))
    return Result(x, np.flatnonzero(x), converged, reason)


def as_published(A: Array, b: Array, k: int, iterations: int = 30) -> Iterations:
    """Run CoSaMP without our changes: merge all 3k columns, fit by the pseudoinverse, and return the last iterate."""

    def pseudoinverse(merged: Indices, _: Array) -> Array:
        fit = np.zeros(A.shape[1])
        fit[merged] = linalg.lstsq(A[:, merged], b, lapack_driver="gelsy", check_finite=False)[0]
        return fit

    count = 0
    for step in islice(_steps(DenseSensing(A), b, k, 3 * k, np.ones(A.shape[1]), pseudoinverse), iterations):
        count += 1
        yield step
    halted = count < iterations
    return Result(step.x, np.flatnonzero(step.x), halted, "x stood still" if halted else "it ran its iterations")
