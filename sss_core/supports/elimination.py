"""Backward elimination, for the search and for SSS's refit. The caller supplies the least squares and the score."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..linalg.arrays import Array, Indices, largest
from .problem import Fit

_BATCH_KEEPS = 0.85


def pruned(
    fit: Fit,
    fit_on: Callable[[Indices], Fit],
    covariance_of: Callable[[Indices], Array],
    score: Callable[[float, int], float],
    one_at_a_time: int,
) -> Fit:
    """Drop entries from `fit` until one is left, and return the best fit on the way. Columns have unit length.

    Dropping entries one at a time costs the cube of their number, so above `one_at_a_time` they go in batches.
    """
    best = fit
    while len(fit.support) > one_at_a_time:
        fit = fit_on(fit.support[largest(np.abs(fit.values), int(_BATCH_KEEPS * len(fit.support)))])
        if fit.score > best.score + len(best.support):
            return best
        best = min(best, fit, key=Fit.by_score)
    while len(fit.support) > 1:
        drops, rises = zip(*backward_path(covariance_of(fit.support), fit.values), strict=True)
        left = [score(rss, len(fit.support) - i) for i, rss in enumerate(fit.rss + np.cumsum(rises), 1)]
        best = min(best, fit_on(np.delete(fit.support, drops[: int(np.argmin(left)) + 1])), key=Fit.by_score)
        fit = fit_on(np.delete(fit.support, drops))
        best = min(best, fit, key=Fit.by_score)
    return best


def backward_path(covariance: Array, values: Array) -> Iterator[tuple[int, float]]:
    """Drop the least useful entry until one is left. Yield each, and the rise in the residual.

    It ends early if rounding has made the variances meaningless, as happens when columns are nearly dependent.
    """
    variances = covariance.diagonal().real.copy()
    least, is_gone = 1e-9 * variances, np.zeros(len(values), dtype=bool)
    # Each drop subtracts an outer product from the covariance. Store its vector, and update only the column in use.
    losses = np.empty(covariance.shape, covariance.dtype)
    for count in range(len(values) - 1):
        if np.count_nonzero(variances < least):
            return
        pivots = np.maximum(variances, 1e-12)
        rises = np.abs(values) ** 2 / pivots
        rises[is_gone] = np.inf
        drop = int(rises.argmin())
        root = math.sqrt(pivots[drop])
        loss = losses[count] = (covariance[:, drop] - losses[:count, drop].conj() @ losses[:count]) / root
        values = values - loss * (values[drop] / root)
        variances -= (loss * loss.conj()).real
        is_gone[drop], least[drop] = True, -np.inf
        yield drop, float(rises[drop])
