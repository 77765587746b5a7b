"""Array types, and the small reductions that the solvers share."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Indices = NDArray[np.intp]

# A residual whose energy is below this share of b's is rounding error.
ROUNDING_ENERGY = 1e-22


def energy(vector: Array) -> float:
    """The squared Euclidean norm, of real or complex entries."""
    return float(np.vdot(vector, vector).real)


def largest(values: Array, count: int) -> Indices:
    """Positions of the `count` largest values, in no particular order."""
    if count >= len(values):
        return np.arange(len(values))
    if count <= 0:
        return np.arange(0)
    # Partition the negated values, because NumPy is slow when many equal values (zeros) come before the cut.
    return (-values).argpartition(count)[:count]


def log_choose(n: int, k: int) -> float:
    """The log of the number of supports of size k."""
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def indicator(support: Indices, length: int) -> Array:
    return np.isin(np.arange(length), support)
