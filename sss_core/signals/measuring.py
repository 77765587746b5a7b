"""Compressed measurements of a real signal without a matrix: random signs, a DCT, a random share of it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator

from ..linalg.arrays import Array
from .bases import Basis, make_basis


@dataclass(frozen=True)
class Measured:
    """b = A·(the signal's coefficients). A has orthonormal rows, and b is the same in every basis."""

    A: LinearOperator
    b: Array
    basis: Basis

    def least_squares(self) -> Array:
        return self.basis.synthesise(self.A.rmatvec(self.b))


def measure_signal(signal: Array, m: int, basis_name: str, seed: int = 0) -> Measured:
    if not 1 <= m <= signal.size:
        raise ValueError(f"m must be between 1 and the signal's {signal.size} samples, not {m}.")
    basis = make_basis(basis_name, signal.shape)
    random = np.random.default_rng(seed)
    signs = random.choice([-1.0, 1.0], signal.shape)
    kept = np.sort(random.permutation(signal.size)[:m])

    def sense(samples: Array) -> Array:
        return fft.dctn(signs * samples, norm="ortho").ravel()[kept]

    def adjoint(y: Array) -> Array:
        spectrum = np.zeros(signal.size)
        spectrum[kept] = y
        return basis.analyse(signs * fft.idctn(spectrum.reshape(signal.shape), norm="ortho"))

    A = LinearOperator((m, basis.size), lambda x: sense(basis.synthesise(x)), adjoint, dtype=float)
    return Measured(A, sense(signal), basis)


def fair_options(measured: Measured, method: str, k: int | None, sigma: float = 0.0) -> dict[str, Any]:
    """What each method is told about a real signal. The caps lie past where more iterations change what one sees."""
    large = measured.basis.size > 10_000
    options: dict[str, dict[str, Any]] = {
        "adaptive": {"groups": measured.basis.groups, "max_iterations": 120},
        "cosamp": {"k": max(len(measured.b) // 8, 1) if k is None else k, "max_iterations": 15 if large else 40},
        "bp": {"max_iterations": 300 if large else 600, "sigma": sigma or None},
        "sss": {"refit": False, "normalize": True, "sigma": sigma or None},
    }
    return options[method]


def psnr(estimate: Array, truth: Array) -> float:
    """Peak signal-to-noise ratio in dB, for pictures between 0 and 1, clipped as a screen clips them."""
    return float(-10 * np.log10(max(np.mean((np.clip(estimate, 0, 1) - truth) ** 2), 1e-30)))
