"""Recognising a noise-free answer: few columns that fit b to rounding error."""

import itertools
import math

import numpy as np

from ..linalg.arrays import ROUNDING_ENERGY, Array, Indices, energy, largest
from ..linalg.sensing import DenseSensing, Sensing

_SEARCH_BUDGET = 500_000


def without_round_off(x: Array, norms: Array) -> Array:
    """Zero the entries whose share of Ax is rounding error."""
    share = np.abs(x) * norms
    return np.where(share > 1e-11 * share.max(), x, 0)


def fits_exactly(sensing: Sensing, x: Array, b: Array) -> bool:
    return sensing.residual(x, b) <= ROUNDING_ENERGY * energy(b)


def exact_fit(sensing: Sensing, b: Array, candidates: Indices, start: Array, spare: int = 0) -> Array | None:
    """Least squares on `candidates` with the unneeded ones removed, if that fits b exactly.

    If it does not, the `spare` columns that best match what is left of b get a chance too.
    """
    x = sensing.least_squares(candidates, b, start)
    if spare > 0 and not fits_exactly(sensing, x, b):
        match = np.abs(sensing.adjoint(b - sensing.forward(x))) / sensing.column_norms
        x = sensing.least_squares(np.union1d(candidates, largest(match, spare)), b, x)
    return trimmed(sensing, b, x) if fits_exactly(sensing, x, b) else None


def sparsest_by_search(sensing: DenseSensing, b: Array, most: int) -> Array | None:
    """Try every support of up to `most` entries, smallest first, for as long as they are few."""
    m, n = sensing.shape
    for size in range(1, most + 1):
        if math.comb(n, size) * m * size > _SEARCH_BUDGET:
            break
        supports = np.array(list(itertools.combinations(range(n), size)))
        bases = np.linalg.qr(sensing.matrix.T[supports].transpose(0, 2, 1)).Q
        unexplained = 1 - np.sum(np.abs(b.conj() @ bases) ** 2, axis=1) / energy(b)
        for support in supports[unexplained < 1e-12]:
            if (x := exact_fit(sensing, b, support, np.zeros(n))) is not None:
                return x
    return None


def trimmed(sensing: Sensing, b: Array, x: Array) -> Array:
    """Refit an exact x without its negligible entries, as many as can go with the fit still exact."""
    share = np.abs(x) * sensing.column_norms
    for negligible in (1e-7, 1e-9, 1e-11):
        smaller = sensing.least_squares(np.flatnonzero(share > negligible * share.max()), b, start=x)
        if fits_exactly(sensing, smaller, b):
            return smaller
    return x
