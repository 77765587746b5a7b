"""Our addition after SSS: least squares on its best iterate's support, pruned by the extended BIC.

It needs neither K nor σ. It may take one more Solve, and no more: repeated, that is a solver of its own.
"""

import math
from collections.abc import Callable

import numpy as np

from ..linalg.arrays import ROUNDING_ENERGY, Array, Indices, energy, indicator, largest, log_choose
from ..linalg.sensing import Sensing
from ..linalg.systems import minimum_norm_solution
from ..supports.moves import backward_path
from .exact_fit import fits_exactly

# Dropping entries one at a time costs the cube of their number, so larger supports shrink in batches.
_ONE_AT_A_TIME = 600
_BATCH_KEEPS = 0.8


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
    m, criterion = len(b), extended_bic(sensing.shape, b)
    # With nearly M columns anything can be fitted, and the criterion means nothing.
    size = min(len(np.flatnonzero(c)), math.ceil(0.75 * m))
    x = sensing.least_squares(largest(np.abs(c), size), b, start=c)
    candidates = []
    while len(support := np.flatnonzero(x)) > _ONE_AT_A_TIME:
        candidates.append((criterion(sensing.residual(x, b), len(support)), support))
        kept = largest(np.abs(x) * sensing.column_norms, int(_BATCH_KEEPS * len(support)))
        x = sensing.least_squares(kept, b, start=x)
    if not len(support):
        return x
    candidates += [(criterion(rss, len(kept)), kept) for rss, kept in _eliminate(sensing, b, x, support)]
    _, best = min(candidates, key=lambda candidate: candidate[0])
    return sensing.least_squares(best, b, start=x)


def _eliminate(sensing: Sensing, b: Array, x: Array, support: Indices) -> list[tuple[float, Indices]]:
    """The residual and the support after each removal of the entry that is missed least."""
    gram = sensing.gram(support)
    # On a zero column SSS keeps its start for ever, and an operator's least squares leaves that be.
    seen = gram.diagonal().real > 1e-20 * gram.diagonal().real.max()
    support, norms = support[seen], sensing.column_norms[support[seen]]
    cosines = gram[np.ix_(seen, seen)] / np.outer(norms, norms)
    inverse = np.linalg.pinv(cosines, rtol=len(norms) * np.finfo(float).eps, hermitian=True)
    path, remaining = [(sensing.residual(x, b), support)], np.ones(len(support), dtype=bool)
    for drop, rise in backward_path(inverse, x[support] * norms):
        remaining[drop] = False
        path.append((path[-1][0] + rise, support[remaining]))
    return path


def extended_bic(shape: tuple[int, int], b: Array) -> Callable[[float, int], float]:
    """Chen and Chen's (2008), as a function of the residual's energy and the support's size. Lower is better."""
    m, n = shape
    floor = ROUNDING_ENERGY * energy(b) + np.finfo(float).tiny
    return lambda rss, k: m * math.log(max(rss, floor)) + k * math.log(m) + 2 * log_choose(n, k)
