"""Compressed measurements of a real signal without a matrix: random signs, a DCT, a random share of it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ..linalg.arrays import Array
from .bases import Basis, make_basis
from .sensors import Mixing, Sensor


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
    sensor = Mixing(signal.shape, m, seed)
    return in_basis(sensor, sensor.forward(np.asarray(signal, np.result_type(signal, float))), basis_name)


def in_basis(sensor: Sensor, b: Array, basis_name: str) -> Measured:
    basis = make_basis(basis_name, sensor.shape)
    A = LinearOperator(
        (len(b), basis.size),
        lambda x: sensor.forward(basis.synthesise(x.ravel())),
        lambda y: basis.analyse(sensor.adjoint(y.ravel())),
        dtype=float,
    )
    return Measured(A, b, basis)


def good_k(measured: Measured, signal: Array) -> int:
    """Choose CoSaMP's k from the true signal: the number of coefficients above the noise that the rest make."""
    squares = np.sort(measured.basis.analyse(signal) ** 2)[::-1]
    m = len(measured.b)
    rest = np.cumsum(squares[::-1])[::-1]
    visible = (squares > 9 * rest / m) & (squares > 1e-20 * squares[0])
    return int(np.clip(np.max(np.flatnonzero(visible[: m // 4 + 1]), initial=0) + 1, 1, m))


def fair_options(measured: Measured, method: str, k: int | None, sigma: float = 0.0) -> dict[str, Any]:
    """Return each method's options for a real signal. More iterations than these would make no visible change."""
    large = measured.basis.size > 10_000
    options: dict[str, dict[str, Any]] = {
        "adaptive": {"groups": measured.basis.groups, "max_iterations": 120},
        "cosamp": {"k": max(len(measured.b) // 8, 1) if k is None else k, "max_iterations": 15 if large else 40},
        "bp": {"max_iterations": 300 if large else 600, "sigma": sigma or None},
        "sss": {"refit": False, "normalize": True, "sigma": sigma or None},
    }
    return options[method]


def psnr(estimate: Array, truth: Array) -> float:
    """Compute the peak signal-to-noise ratio of a picture, on a scale from 0 to 1.

    Parameters
    ----------
    estimate : ndarray
        The rebuilt picture. It is clipped to the range 0 to 1 first, as a screen would clip it.
    truth : ndarray
        The true picture, of the same shape, with values from 0 to 1. Divide both by the peak if it has another scale.

    Returns
    -------
    float
        The ratio in decibels, −10·log₁₀ of the mean squared error. It is at most 300.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import psnr
    >>> round(psnr(np.full((8, 8), 0.51), np.full((8, 8), 0.5)))
    40
    """
    return float(-10 * np.log10(max(np.mean((np.clip(estimate, 0, 1) - truth) ** 2), 1e-30)))
