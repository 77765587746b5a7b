"""Our addition after SSS: least squares on its best iterate's support, pruned by the extended BIC.

It needs neither K nor σ. It takes at most one more Solve, because repeating that would be a different solver.
"""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..linalg.arrays import ROUNDING_ENERGY, Array, Indices, energy, indicator, largest, log_choose
from ..linalg.sensing import Sensing
from ..linalg.systems import minimum_norm_solution
from ..supports.elimination import pruned
from ..supports.problem import Fit
from .exact_fit import fits_exactly

_ONE_AT_A_TIME = 600
_WELL_DETERMINED = 1e4


def refit_and_solve_again(sensing: Sensing, b: Array, c: Array) -> Array:
    first = refit(sensing, b, c)
    if fits_exactly(sensing, first, b):
        return first
    criterion = extended_bic(sensing.shape, b)
    candidates = (first, solve_and_refit(sensing, b, first))
    return min(candidates, key=lambda x: criterion(sensing.residual(x, b), len(np.flatnonzero(x))))


def solve_and_refit(sensing: Sensing, b: Array, c: Array) -> Array:
    """SSS's Solve as η → 0, which spreads what c leaves of b over all entries; then a refit of the M/2 largest."""
    x = c + minimum_norm_solution(sensing, b - sensing.forward(c))
    kept = indicator(largest(np.abs(x) * sensing.column_norms, max(len(b) // 2, 1)), len(x))
    return refit(sensing, b, x * kept)


def refit(sensing: Sensing, b: Array, c: Array) -> Array:
    """Fit b on the support of c, and prune that support by the extended BIC. No entry is added."""
    criterion, norms = extended_bic(sensing.shape, b), sensing.column_norms
    # Drop the entries on zero columns. Neither SSS nor an operator's least squares would move them from their start.
    traces = np.abs(sensing.adjoint(np.random.default_rng(0).standard_normal(len(b))))
    x = np.where(traces > 1e-14 * traces.max(), c, 0)

    def fit_on(support: Indices) -> Fit:
        nonlocal x
        x = sensing.least_squares(support, b, start=x)
        support, rss = np.flatnonzero(x), sensing.residual(x, b)
        return Fit(support, x[support] * norms[support], rss, criterion(rss, len(support)))

    def covariance_of(support: Indices) -> Array:
        return _inverse(sensing.gram(support) / np.outer(norms[support], norms[support]))

    # Start from at most 0.75 M columns. Nearly M columns can fit anything, and the criterion then means nothing.
    first = fit_on(largest(np.abs(x), min(len(np.flatnonzero(x)), math.ceil(0.75 * len(b)))))
    return pruned(first, fit_on, covariance_of, criterion, _ONE_AT_A_TIME).spread(len(c)) / norms


def _inverse(cosines: Array) -> Array:
    """Invert a Gram matrix. Use the slower pseudoinverse only if its columns nearly depend on each other."""
    with suppress(np.linalg.LinAlgError):
        if np.abs(inverse := np.linalg.inv(cosines)).max() < _WELL_DETERMINED:
            return inverse
    return np.linalg.pinv(cosines, rtol=len(cosines) * np.finfo(float).eps, hermitian=True)


def extended_bic(shape: tuple[int, int], b: Array) -> Callable[[float, int], float]:
    """Return Chen and Chen's (2008) criterion, as a function of the residual's energy and k. Lower is better."""
    m, n = shape
    least_rss = ROUNDING_ENERGY * energy(b) + np.finfo(float).tiny
    return lambda rss, k: m * math.log(max(rss, least_rss)) + k * math.log(m) + 2 * log_choose(n, k)
