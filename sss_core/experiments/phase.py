"""Success rates with their intervals, 50% contours, and the Donoho–Tanner curve."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression
from scipy.special import ndtr

from ..linalg.arrays import Array

_Z95 = 1.959964


def wilson_interval(successes: ArrayLike, trials: ArrayLike) -> tuple[Array, Array]:
    """The 95% Wilson score interval, which is still valid at rates of 0% and 100%."""
    count = np.asarray(trials, dtype=float)
    rate = np.asarray(successes) / count
    centre = rate + _Z95**2 / (2 * count)
    margin = _Z95 * np.sqrt(rate * (1 - rate) / count + _Z95**2 / (4 * count**2))
    low, high = ((centre + side * margin) / (1 + _Z95**2 / count) for side in (-1, 1))
    return np.clip(low, 0, rate), np.clip(high, rate, 1)


def success_rates(table: pd.DataFrame, by: list[str], column: str = "success") -> pd.DataFrame:
    rates = table.groupby(by)[column].agg(successes="sum", trials="count").reset_index()
    low, high = wilson_interval(rates.successes, rates.trials)
    return rates.assign(rate=rates.successes / rates.trials, low=low, high=high)


def contour(table: pd.DataFrame, method: str) -> pd.DataFrame:
    """For each M/N, the K/M at which success falls through 50%; none where the grid has no crossing."""
    points = []
    rates = success_rates(table[table.method == method], ["n", "m", "k"])
    for (n, m), column in rates.groupby(["n", "m"]):
        # Success cannot truly rise with K, so fit the nearest falling curve before reading it.
        rate = isotonic_regression(column.rate, weights=column.trials, increasing=False).x
        load = column.k.to_numpy() / m
        below = np.flatnonzero(rate < 0.5)
        if len(below) and (first := below[0]) > 0:
            points.append((m / n, np.interp(0.5, rate[[first, first - 1]], load[[first, first - 1]])))
    return pd.DataFrame(points, columns=["m_over_n", "k_over_m"])


def donoho_tanner(m_over_n: ArrayLike) -> Array:
    """The K/M below which ℓ1 recovers a signed signal from Gaussian measurements, as N → ∞.

    With δ = M/N and ψ(z) = (1 + z²)Φ(−z) − zφ(z), it is the maximum over z of
    (1 − 2ψ/δ) / (1 + z² − 2ψ) (Donoho, Maleki and Montanari, 2009).
    """
    z = np.linspace(1e-3, 5, 5000)[:, None]
    psi = (1 + z**2) * ndtr(-z) - z * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
    return np.max((1 - 2 * psi / np.atleast_1d(m_over_n)) / (1 + z**2 - 2 * psi), axis=0)
