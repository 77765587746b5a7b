"""Seeded test problems b = Ax + noise.

The matrix, the signal and the noise each have their own random stream, so that changing one
setting leaves the rest of the problem as it was.
"""

from dataclasses import dataclass

import numpy as np

from . import checks
from .linalg.arrays import Array

MATRICES = ("gaussian", "bernoulli", "dct", "regular", "blur")
# These matrices have columns that resemble each other, and do not depend on the seed.
COHERENT_MATRICES = ("regular", "blur")
AMPLITUDES = ("sign", "uniform", "gaussian")

_MATRIX, _POSITIONS, _HEIGHTS, _NOISE = range(4)


@dataclass(frozen=True)
class Problem:
    """A test problem b = Ax + noise with its true answer, as `make_problem` returns it.

    Attributes
    ----------
    A : ndarray, shape (M, N)
        The sensing matrix, with a row for each measurement.
    b : ndarray, shape (M,)
        The measurements.
    x : ndarray, shape (N,)
        The true signal.
    sigma : float
        The standard deviation of the noise on each measurement.

    Examples
    --------
    >>> from sss_core import make_problem
    >>> p = make_problem(n=100, k=3, m=40)
    >>> p.A.shape, p.b.shape, p.x.shape, p.snr_db
    ((40, 100), (40,), (100,), inf)
    """

    A: Array
    b: Array
    x: Array
    sigma: float

    @property
    def snr_db(self) -> float:
        """The power of Ax over the power of the noise, in decibels. It is infinite if there is no noise."""
        if self.sigma == 0:
            return float("inf")
        with np.errstate(divide="ignore"):
            return float(10 * np.log10(np.mean((self.A @ self.x) ** 2)) - 20 * np.log10(self.sigma))

    def __repr__(self) -> str:
        (m, n), noise = self.A.shape, f"σ = {self.sigma:g} (SNR {self.snr_db:.0f} dB)" if self.sigma else "no noise"
        return f"Problem: N = {n:,} entries, K = {np.count_nonzero(self.x):,} spikes, M = {m:,} measurements, {noise}"


def make_problem(
    n: int = 1000,
    k: int = 20,
    m: int = 600,
    sigma: float = 0.0,
    seed: int = 0,
    matrix: str = "gaussian",
    amplitudes: str = "sign",
) -> Problem:
    """Draw a signal of length `n` with `k` spikes, and take `m` measurements of it.

    Parameters
    ----------
    n : int, default 1000
        The length of the signal.
    k : int, default 20
        The number of non-zero entries, from 0 to `n`.
    m : int, default 600
        The number of measurements.
    sigma : float, default 0
        The standard deviation of the Gaussian noise on each measurement.
    seed : int, default 0
        Any whole number from 0 up. The same arguments always draw the same problem.
    matrix : {"gaussian", "bernoulli", "dct", "regular", "blur"}, default "gaussian"
        The kind of A. The first three are random: Gaussian entries, entries of ±1, and random rows of the DCT, which
        needs `m` ≤ `n`. The last two are hard cases, whose columns resemble each other: evenly spaced samples of
        cosines, and a Gaussian blur. Every kind is scaled so that its entries have a root mean square of about 1.
    amplitudes : {"sign", "uniform", "gaussian"}, default "sign"
        The heights of the spikes: ±1, uniform between −1 and 1, or standard normal.

    Returns
    -------
    Problem
        The matrix `A`, the measurements `b`, the true signal `x`, and `sigma`.

    Raises
    ------
    ValueError
        If an argument is out of its range. The message names it.

    Notes
    -----
    The matrix, the signal and the noise have separate random streams, so changing one argument leaves the rest of the
    problem as it was. A larger `k` adds spikes, a larger `m` adds rows to a random matrix, and `sigma` changes only b.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core import make_problem
    >>> p = make_problem(n=100, k=3, m=40)
    >>> p
    Problem: N = 100 entries, K = 3 spikes, M = 40 measurements, no noise
    >>> np.array_equal(make_problem(n=100, k=3, m=60).A[:40], p.A)
    True
    """
    return measure(make_matrix(n, m, seed, matrix), make_signal(n, k, seed, amplitudes), sigma, seed)


def make_matrix(n: int, m: int, seed: int, matrix: str = "gaussian") -> Array:
    """Draw A. In a random matrix, more measurements add rows and keep the ones before."""
    n, m = checks.whole_number("n", n, 1), checks.whole_number("m", m, 1)
    checks.one_of("matrix", matrix, MATRICES)
    random = _stream(seed, _MATRIX)
    if matrix in COHERENT_MATRICES:
        times, positions = (np.arange(m)[:, None] + 0.5) / m, np.arange(n)
        # The blur is at least as wide as the gap between samples, so that no entry goes unseen.
        offsets = (n * times - 0.5 - positions) / max(3, n / m)
        rows = np.cos(np.pi * times * positions) if matrix == "regular" else np.exp(-np.minimum(offsets**2 / 2, 100))
        rows[np.abs(rows) < 1e-11] = 0
        return rows / np.sqrt(np.mean(rows**2))
    if matrix == "gaussian":
        return random.standard_normal((m, n))
    if matrix == "bernoulli":
        return np.where(random.random((m, n)) < 0.5, -1.0, 1.0)
    if m > n:
        raise ValueError(f"m = {m} is more than the {n} rows that a DCT of length n has; use m ≤ n.")
    frequencies = random.permutation(n)[:m]
    rows = np.sqrt(2) * np.cos(np.outer(frequencies, np.pi * (np.arange(n) + 0.5) / n))
    rows[frequencies == 0] = 1.0
    return rows


def make_signal(n: int, k: int, seed: int, amplitudes: str = "sign") -> Array:
    """Draw x. A larger `k` adds spikes, and keeps the ones before."""
    n, k = checks.whole_number("n", n, 1), checks.whole_number("k", k, 0)
    checks.one_of("amplitudes", amplitudes, AMPLITUDES)
    if k > n:
        raise ValueError(f"k = {k} spikes do not fit in a signal of length n = {n}; use k ≤ n.")
    random = _stream(seed, _HEIGHTS)
    heights = random.standard_normal(k) if amplitudes == "gaussian" else random.uniform(-1, 1, k)
    x = np.zeros(n)
    x[_stream(seed, _POSITIONS).permutation(n)[:k]] = np.sign(heights) if amplitudes == "sign" else heights
    return x


def measure(A: Array, x: Array, sigma: float, seed: int) -> Problem:
    sigma = checks.non_negative_number("sigma", sigma)
    return Problem(A, A @ x + sigma * _stream(seed, _NOISE).standard_normal(len(A)), x, sigma)


def _stream(seed: int, purpose: int) -> np.random.Generator:
    return np.random.default_rng([purpose, checks.whole_number("seed", seed, 0)])
