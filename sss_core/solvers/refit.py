"""Our addition after SSS: least squares on its support, pruned by the extended BIC (Chen and Chen, 2008).

It needs neither K nor σ, and it cannot find a spike that Select lost.
"""

import math

import numpy as np
from scipy.linalg import pinvh

from ..arrays import ROUNDING_ENERGY, Array, Indices, energy, largest, log_choose
from ..sensing import Sensing

# Dropping entries one at a time costs the cube of their number, so larger supports shrink in batches.
_ONE_AT_A_TIME = 600
_BATCH_KEEPS = 0.8


def refit(sensing: Sensing, b: Array, c: Array) -> Array:
    m, n = sensing.shape
    floor = ROUNDING_ENERGY * energy(b) + np.finfo(float).tiny

    def criterion(rss: float, k: int) -> float:
        return m * math.log(max(rss, floor)) + k * math.log(m) + 2 * log_choose(n, k)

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
    norms = sensing.column_norms[support]
    inverse = pinvh(sensing.gram(support) / np.outer(norms, norms))
    values, rss = x[support] * norms, sensing.residual(x, b)
    remaining = np.ones(len(support), dtype=bool)
    path = [(rss, support)]
    for _ in range(len(support) - 1):
        pivots = np.maximum(inverse.diagonal().real, 1e-12)
        rises = np.where(remaining, np.abs(values) ** 2 / pivots, np.inf)
        drop = int(rises.argmin())
        rss += rises[drop]
        direction = inverse[:, drop] / pivots[drop]
        values = values - direction * values[drop]
        inverse -= np.outer(direction, inverse[drop])
        remaining[drop] = False
        path.append((rss, support[remaining]))
    return path
