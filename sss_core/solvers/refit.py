"""Our addition after SSS: least squares on its best iterate's support, pruned by the extended BIC.

It needs neither K nor σ. It may take one more Solve, and no more: repeated, that is a solver of its own.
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
    """It only drops entries of c."""
    criterion, norms = extended_bic(sensing.shape, b), sensing.column_norms
    # On a zero column SSS keeps its start for ever, and an operator's least squares leaves that be.
    traces = np.abs(sensing.adjoint(np.random.default_rng(0).standard_normal(len(b))))
    x = c * (traces > 1e-14 * traces.max())

    def fit_on(support: Indices) -> Fit:
        nonlocal x
        x = sensing.least_squares(support, b, start=x)
        support, rss = np.flatnonzero(x), sensing.residual(x, b)
        return Fit(support, x[support] * norms[support], rss, criterion(rss, len(support)))

    def covariance_of(support: Indices) -> Array:
        return _inverse(sensing.gram(support) / np.outer(norms[support], norms[support]))

    # With nearly M columns anything can be fitted, and the criterion means nothing.
    first = fit_on(largest(np.abs(x), min(len(np.flatnonzero(x)), math.ceil(0.75 * len(b)))))
    return pruned(first, fit_on, covariance_of, criterion, _ONE_AT_A_TIME).spread(len(c)) / norms


def _inverse(cosines: Array) -> Array:
    """The pseudoinverse is several times slower, and differs only where columns nearly depend on each other."""
    with suppress(np.linalg.LinAlgError):
        if np.abs(inverse := np.linalg.inv(cosines)).max() < _WELL_DETERMINED:
            return inverse
    return np.linalg.pinv(cosines, rtol=len(cosines) * np.finfo(float).eps, hermitian=True)


def extended_bic(shape: tuple[int, int], b: Array) -> Callable[[float, int], float]:
    """Chen and Chen's (2008), as a function of the residual's energy and the support's size. Lower is better."""
    m, n = shape
    floor = ROUNDING_ENERGY * energy(b) + np.finfo(float).tiny
    return lambda rss, k: m * math.log(max(rss, floor)) + k * math.log(m) + 2 * log_choose(n, k)
