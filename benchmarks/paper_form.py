"""SSS transcribed plainly from the paper's equations: the reference for the tests and the speed benchmark."""

from collections.abc import Iterator

import numpy as np

from sss_core.linalg.arrays import Array


def paper_iterations(
    A: Array, b: Array, eta: float = 1.0, eta_end: float = 3e6, epsilon: float = 0.01
) -> Iterator[tuple[Array, int, Array, float]]:
    """Yields x, ρ, c and η. Solve uses the N×N eigendecomposition that the paper recommends."""
    n = A.shape[1]
    eigenvalues, L = np.linalg.eigh(A.T @ A)
    correlations = A.T @ b
    c = np.ones(n)
    while eta < eta_end:
        x = L @ ((L.T @ (correlations + 2 * eta * c)) / (eigenvalues + 2 * eta))
        rho = int(np.clip(np.ceil(1 + (A @ c) @ (A @ x - b) / 2 - 1e-9), 1, n))
        order = np.argsort(-np.abs(x))[:rho]
        not_first = np.arange(rho) > 0
        c = np.zeros(n)
        c[order] = x[order] * (1 + np.sqrt(1 + 4 / (eta * x[order] ** 2) * not_first)) / 2
        yield x, rho, c, eta
        eta *= 1 + epsilon
