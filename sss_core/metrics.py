"""How close an estimate is to the truth."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .linalg.arrays import Array

# A relative error below this counts as an exact recovery.
EXACT_ERROR = 1e-6
SUCCESS_RULE = "a relative error below 0.001 + 3σ/‖x‖, and never above 0.3"


class SpikeCounts(NamedTuple):
    found: int
    missed: int
    false: int


def relative_error(estimate: ArrayLike, truth: ArrayLike) -> float:
    """‖estimate − truth‖ / ‖truth‖; the plain distance when the truth is zero."""
    estimated, true = _same_shape(estimate, truth)
    return float(np.linalg.norm(estimated - true) / (np.linalg.norm(true) or 1.0))


def success_bar(truth: Array, sigma: float) -> float:
    """Return the relative error below which a recovery counts as a success, as SUCCESS_RULE describes."""
    return float(min(1e-3 + 3 * sigma / np.linalg.norm(truth), 0.3))


def is_success(error: float, truth: Array, sigma: float) -> bool:
    return error < success_bar(truth, sigma)


def spike_counts(estimate: ArrayLike, truth: ArrayLike) -> SpikeCounts:
    """Compare which entries are non-zero. However small, a non-zero entry counts."""
    estimated, true = (vector != 0 for vector in _same_shape(estimate, truth))
    return SpikeCounts(
        found=int(np.sum(estimated & true)),
        missed=int(np.sum(~estimated & true)),
        false=int(np.sum(estimated & ~true)),
    )


def soft_sparsity(x: ArrayLike) -> float:
    """Lopes's s(x) = ‖x‖₁² / ‖x‖₂², which never exceeds the count of non-zeros. It is 0 for x = 0."""
    size = np.abs(np.asarray(x) * 1.0)
    if not size.any():
        return 0.0
    size = size / size.max()
    return float(size.sum() ** 2 / np.sum(size**2))


def _same_shape(estimate: ArrayLike, truth: ArrayLike) -> tuple[Array, Array]:
    estimated, true = np.squeeze(estimate) * 1.0, np.squeeze(truth) * 1.0
    if estimated.shape != true.shape:
        raise ValueError(f"estimate has shape {estimated.shape} and truth {true.shape}; they must match.")
    return estimated, true
