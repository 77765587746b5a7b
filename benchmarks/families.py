"""Seeded families of the problems that people bring. Each takes a generator, and gives A and the true x."""

from collections.abc import Callable
from itertools import combinations_with_replacement

import numpy as np
import pywt
from numpy.random import Generator
from scipy import fft

from sss_core import Problem
from sss_core.linalg.arrays import Array

Drawn = tuple[Array, Array]


def spikes(random: Generator, n: int, k: int, signed: bool = True) -> Array:
    """Anywhere, so now and then side by side, with heights from 0.5 to 2."""
    x = np.zeros(n)
    x[random.permutation(n)[:k]] = random.uniform(0.5, 2, k) * (random.choice([-1, 1], k) if signed else 1)
    return x


def blur_matrix(n: int, width: float) -> Array:
    return np.exp(-0.5 * (np.subtract.outer(np.arange(n), np.arange(n)) / width) ** 2)


def gaussian(random: Generator) -> Drawn:
    return random.standard_normal((80, 200)), spikes(random, 200, int(random.integers(5, 26)))


def masks(random: Generator) -> Drawn:
    return (random.random((80, 200)) < 0.5) * 1.0, spikes(random, 200, int(random.integers(3, 16)), signed=False)


def few_rows(random: Generator) -> Drawn:
    return random.standard_normal((int(random.integers(10, 21)), 60)), spikes(random, 60, int(random.integers(1, 4)))


def blur(random: Generator) -> Drawn:
    return blur_matrix(120, random.uniform(1, 3)), spikes(random, 120, int(random.integers(2, 8)))


def spectra(random: Generator) -> Drawn:
    """Positive lines of Lorentzian shape, on a grid twice as fine as the samples."""
    offsets = np.subtract.outer(np.arange(80), np.arange(160) / 2) / random.uniform(1, 2)
    return 1 / (1 + offsets**2), spikes(random, 160, int(random.integers(2, 7)), signed=False)


def fourier_grid(random: Generator) -> Drawn:
    m, n = 32, 32 * int(random.integers(2, 7))
    x = spikes(random, n, int(random.integers(1, 5))) * np.exp(2j * np.pi * random.random(n))
    return np.exp(2j * np.pi * np.outer(np.arange(m), np.arange(n)) / n), x


def pooling(random: Generator) -> Drawn:
    """Each of 120 samples goes into 3 of 45 pools."""
    A = np.zeros((45, 120))
    for column in A.T:
        column[random.permutation(45)[:3]] = 1
    return A, 400 * spikes(random, 120, int(random.integers(1, 7)), signed=False)


def polynomials(random: Generator) -> Drawn:
    """Every monomial of three positive variables up to degree 4, as in a search for an equation."""
    points = random.uniform(0.2, 2, (200, 3))
    terms = (term for degree in range(5) for term in combinations_with_replacement(range(3), degree))
    A = np.column_stack([points[:, list(term)].prod(axis=1) for term in terms])
    return A, spikes(random, A.shape[1], int(random.integers(2, 6)))


def correlated(random: Generator) -> Drawn:
    A = random.standard_normal((80, 200))
    for j in range(1, 200):
        A[:, j] = 0.95 * A[:, j - 1] + np.sqrt(1 - 0.95**2) * A[:, j]
    return A, spikes(random, 200, int(random.integers(3, 11)))


def _synthesis(n: int, wavelet: str) -> Array:
    return np.concatenate(pywt.wavedec(np.eye(n), wavelet, "periodization", level=4), axis=1)


def wavelets(random: Generator) -> Drawn:
    """Three quarters of the samples of a signal with few wavelet coefficients."""
    return _synthesis(128, "db4")[np.sort(random.permutation(128)[:96])], spikes(
        random, 128, int(random.integers(3, 9))
    )


def two_bases(random: Generator) -> Drawn:
    return np.hstack([np.eye(64), fft.dct(np.eye(64), norm="ortho")]), spikes(random, 128, int(random.integers(3, 13)))


def compressible(random: Generator) -> Drawn:
    sizes = np.arange(1.0, 257) ** -random.uniform(1, 2)
    return random.standard_normal((100, 256)), random.permutation(sizes) * random.choice([-1, 1], 256)


def real_wavelets(random: Generator) -> Drawn:
    """The wavelet coefficients of a row of a photograph."""
    row = pywt.data.camera()[random.integers(60, 512), ::2] / 255
    return random.choice([-1.0, 1.0], (100, 256)), row @ _synthesis(256, "db4")


def dense(random: Generator) -> Drawn:
    """Too few measurements for a dense x, through a random matrix, 0/1 masks or a blur."""
    A = (random.standard_normal((60, 120)), (random.random((60, 120)) < 0.5) * 1.0, blur_matrix(120, 2)[::2])
    return A[random.integers(3)], random.standard_normal(120) + 3 * random.integers(2)


def hopeless(random: Generator) -> Drawn:
    m = int(random.integers(10, 31))
    return random.standard_normal((m, 150)), spikes(random, 150, int(random.integers(m // 2, m)))


FAMILIES: dict[str, Callable[[Generator], Drawn]] = {
    family.__name__.replace("_", " "): family
    for family in (
        *(gaussian, masks, few_rows, blur, spectra, fourier_grid, pooling, polynomials, correlated, wavelets),
        *(two_bases, compressible, real_wavelets, dense, hopeless),
    )
}


def draw(name: str, noise: float, seed: int) -> Problem:
    """`noise` is a share of b's RMS. An empty pool reads exactly zero, so there it is a share of each value."""
    random = np.random.default_rng([seed, *name.encode()])
    A, x = FAMILIES[name](random)
    clean = A @ x
    jitter = random.standard_normal(len(A))
    if np.iscomplexobj(clean):
        jitter = (jitter + 1j * random.standard_normal(len(A))) / np.sqrt(2)
    rms = float(np.sqrt(np.mean(np.abs(clean) ** 2)))
    return Problem(A, clean + noise * jitter * (clean if name == "pooling" else rms), x, noise * rms)
