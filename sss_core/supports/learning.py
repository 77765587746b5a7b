"""Gaussian priors with a learned variance for each entry. Unlike VAMP they suit any matrix, at M²N a step."""

from collections.abc import Iterator

import numpy as np
from scipy import linalg

from ..linalg.arrays import Array, energy
from ..linalg.work import Budget

# The most rows² × columns for which these are used.
_LARGEST = 3e8
# This sets how heavy the tails are. 0.5 would be a Laplace prior, and 1 sparse Bayesian learning, which zeroes
# small entries.
_TAIL_POWER = 0.85
_TAIL_STEPS = 25


def is_affordable(shape: tuple[int, ...], budget: Budget) -> bool:
    return shape[0] ** 2 * shape[1] <= _LARGEST and _TAIL_STEPS * _step_work(*shape) < budget.left


def _step_work(rows: int, columns: int) -> float:
    return rows**2 * (0.15 * columns + 0.03 * rows) + 10 * rows * columns + 1e5


def sparse_variances(
    columns: Array, y: Array, noises: Array, nonnegative: bool, budget: Budget
) -> Iterator[tuple[Array, float]]:
    """Sparse Bayesian learning (Tipping, 2001; Wipf and Nagarajan, 2010), at each of these falling noise variances.

    Unlike a greedy step it can resolve spikes whose columns overlap, because it weighs all columns together.
    """
    variances = np.full(columns.shape[1], energy(y) / columns.shape[1])
    for noise in noises:
        for _ in range(6):
            live = np.flatnonzero(variances > 1e-4 * noise)
            try:
                x, precisions = _posterior(columns[:, live], y, variances[live], noise, budget)
            except np.linalg.LinAlgError:
                return
            size = np.maximum(x, 0.01 * np.abs(x)) if nonnegative else np.abs(x)
            variances[live] = size / np.sqrt(np.maximum(precisions, 1e-300))
        yield variances, noise
        # Bring back the entries that were dropped, since they may be needed at the next, lower noise level.
        variances = np.maximum(variances, 0.01 * noise)


def heavy_tailed_means(columns: Array, y: Array, noise: float, budget: Budget) -> Iterator[tuple[Array, float]]:
    """Estimates of a compressible x, by variational EM under a generalised Gaussian prior, and the noise."""
    variances = np.full(columns.shape[1], energy(y) / energy(columns))
    least_noise = 1e-12 * energy(y)
    for _ in range(_TAIL_STEPS):
        x, precisions = _posterior(columns, y, variances, max(noise, least_noise), budget)
        determined = variances * precisions
        noise = energy(y - columns @ x) / max(len(y) - determined.sum(), 1e-9)
        yield x, noise
        squares = np.abs(x) ** 2 + variances * np.maximum(1 - determined, 1e-12)
        variances = squares**_TAIL_POWER * np.mean(squares ** (1 - _TAIL_POWER))


def _posterior(columns: Array, y: Array, variances: Array, noise: float, budget: Budget) -> tuple[Array, Array]:
    """The mean of x, and aⱼᴴC⁻¹aⱼ for each column, where C is the covariance of y."""
    budget.spend(_step_work(*columns.shape))
    factor = np.linalg.cholesky((columns * variances) @ columns.conj().T + noise * np.eye(len(y)))
    whitened = linalg.solve_triangular(factor, np.column_stack([columns, y]), lower=True, check_finite=False)
    columns, y = whitened[:, :-1], whitened[:, -1]
    return variances * (y.conj() @ columns).conj(), np.sum(np.abs(columns) ** 2, axis=0)
