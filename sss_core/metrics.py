"""How close an estimate is to the truth."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .linalg.arrays import Array

# A relative error below this counts as an exact recovery.
EXACT_ERROR = 1e-6
SUCCESS_RULE = "a relative error below 0.001 + 3σ/‖x‖, and never above 0.3"


class SpikeCounts(NamedTuple):
    """How two supports compare, as `spike_counts` returns it.

    Attributes
    ----------
    found : int
        The number of entries that are non-zero in both the estimate and the truth.
    missed : int
        The number that are non-zero in the truth alone.
    false : int
        The number that are non-zero in the estimate alone.

    Examples
    --------
    >>> from sss_core import spike_counts
    >>> found, missed, false = spike_counts([1, 0, 0], [1, 1, 0])
    >>> missed
    1
    """

    found: int
    missed: int
    false: int


def relative_error(estimate: ArrayLike, truth: ArrayLike) -> float:
    """Compute ‖estimate − truth‖ / ‖truth‖, in the Euclidean norm.

    Parameters
    ----------
    estimate, truth : array_like
        Real or complex arrays of the same shape. Axes of length 1 are ignored, so a row may be compared with a column.

    Returns
    -------
    float
        The relative error, where 0.01 is 1%. If `truth` is all zero, it is the plain distance.

    Raises
    ------
    ValueError
        If the shapes differ.

    Examples
    --------
    >>> from sss_core import relative_error
    >>> relative_error([3, 0, 3], [3, 0, 4])
    0.2
    """
    estimated, true = _same_shape(estimate, truth)
    return float(np.linalg.norm(estimated - true) / (np.linalg.norm(true) or 1.0))


def success_bar(truth: Array, sigma: float) -> float:
    """Return the relative error below which a recovery counts as a success, as SUCCESS_RULE describes."""
    return float(min(1e-3 + 3 * sigma / np.linalg.norm(truth), 0.3))


def is_success(error: float, truth: Array, sigma: float) -> bool:
    return error < success_bar(truth, sigma)


def spike_counts(estimate: ArrayLike, truth: ArrayLike) -> SpikeCounts:
    """Count the non-zero entries that an estimate found, missed and made up.

    Parameters
    ----------
    estimate, truth : array_like
        Arrays of the same shape, apart from axes of length 1. A non-zero entry counts however small it is.

    Returns
    -------
    SpikeCounts
        A named tuple of `found`, `missed` and `false`.

    Raises
    ------
    ValueError
        If the shapes differ.

    Examples
    --------
    >>> from sss_core import spike_counts
    >>> spike_counts([0.9, 0, 1e-9, 0], [1, -1, 0, 0])
    SpikeCounts(found=1, missed=1, false=1)
    """
    estimated, true = (vector != 0 for vector in _same_shape(estimate, truth))
    return SpikeCounts(
        found=int(np.sum(estimated & true)),
        missed=int(np.sum(~estimated & true)),
        false=int(np.sum(estimated & ~true)),
    )


def soft_sparsity(x: ArrayLike) -> float:
    """Compute s(x) = ‖x‖₁² / ‖x‖₂², a count of non-zeros in which small entries count for little.

    This is the measure of Lopes [1]_. It never exceeds the number of non-zeros, and equals it when they all have one
    magnitude.

    Parameters
    ----------
    x : array_like
        Real or complex numbers, of any shape.

    Returns
    -------
    float
        A number from 1 to the size of `x`, or 0 if `x` is all zero.

    References
    ----------
    .. [1] M. E. Lopes, "Estimating Unknown Sparsity in Compressed Sensing", International Conference on Machine
           Learning, 2013.

    Examples
    --------
    >>> from sss_core import soft_sparsity
    >>> soft_sparsity([5, 0, -5, 0])
    2.0
    >>> round(soft_sparsity([5, 0.1, -5, 0]), 2)
    2.04
    """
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
