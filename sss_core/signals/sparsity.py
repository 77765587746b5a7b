"""Measuring sparsity rather than counting it."""

import numpy as np

from ..linalg.arrays import Array
from ..problems import make_signal


def noisy_example(sigma: float, seed: int = 0, k: int = 300) -> tuple[Array, Array]:
    """A signal of 500 entries, without and with noise. The paper's first figure has 300 non-zeros."""
    clean = make_signal(500, k, seed, "gaussian")
    return clean, clean + sigma * np.random.default_rng(seed).standard_normal(500)


def sketch(x: Array, count: int, seed: int = 0) -> tuple[Array, Array]:
    """`count` measurements of x with Cauchy weights, and as many with Gaussian weights."""
    cauchy, gaussian = np.random.default_rng(seed).spawn(2)
    return cauchy.standard_cauchy((count, len(x))) @ x, gaussian.standard_normal((count, len(x))) @ x


def lopes_estimate(cauchy: Array, gaussian: Array) -> float:
    """s(x) from a sketch alone (M. Lopes, "Estimating Unknown Sparsity in Compressed Sensing").

    A Cauchy measurement has median size ‖x‖₁, and a Gaussian one has mean square ‖x‖₂².
    """
    return float(np.median(np.abs(cauchy)) ** 2 / np.mean(gaussian**2))
