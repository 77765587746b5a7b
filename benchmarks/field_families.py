"""Seeded families with the noise of their field, some on real tables. The tables come with scikit-learn."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft

from sss_core.linalg.arrays import Array

from .families import blur_matrix, spikes


class Case(NamedTuple):
    A: Array
    b: Array
    x: Array
    nonnegative: bool = False


def _noisy(random: Generator, A: Array, x: Array, share: float, nonnegative: bool = False) -> Case:
    """The noise is a `share` of b's spread."""
    clean = A @ x
    return Case(A, clean + share * clean.std() * random.standard_normal(len(A)), x, nonnegative)


@cache
def _table(name: str) -> Array:
    from sklearn import datasets

    values = getattr(datasets, f"load_{name}")().data
    return values[:, values.std(axis=0) > 0]


def _standardised(values: Array) -> Array:
    return (values - values.mean(axis=0)) / values.std(axis=0)


def counts(random: Generator) -> Case:
    A, x = blur_matrix(150, random.uniform(2, 4)), 600 * spikes(random, 150, int(random.integers(2, 6)), signed=False)
    return Case(A, random.poisson(A @ x) * 1.0, x, True)


def rounded(random: Generator) -> Case:
    A, x = blur_matrix(150, random.uniform(2, 4)), 600 * spikes(random, 150, int(random.integers(2, 6)), signed=False)
    return Case(A, np.round(A @ x), x, True)


def plain_regression(random: Generator) -> Case:
    return _noisy(random, random.standard_normal((300, 12)), spikes(random, 12, int(random.integers(3, 7))), 0.8)


def diabetes(random: Generator) -> Case:
    """With a column of ones, and about as much noise as the real outcome has."""
    A = np.column_stack([_table("diabetes"), np.ones(442)])
    return _noisy(random, A, np.append(300 * spikes(random, 10, 5), 150), 0.9)


def wine(random: Generator) -> Case:
    """In the table's own units, which differ a thousandfold."""
    A = np.column_stack([_table("wine"), np.ones(178)])
    return _noisy(random, A, np.append(spikes(random, 13, 4) / A[:, :-1].std(axis=0), 5), 0.3)


def breast_cancer(random: Generator) -> Case:
    return _noisy(random, _standardised(_table("breast_cancer")), spikes(random, 30, 5), 0.4)


def digits(random: Generator) -> Case:
    """A picture as a mix of a few of 300 others."""
    A = _table("digits")[random.permutation(1797)[:300]].T
    return _noisy(random, A, spikes(random, 300, int(random.integers(2, 7)), signed=False), 0.1, True)


def categories(random: Generator) -> Case:
    """Four factors of eight levels, one column a level, beside a column of ones that they each add up to."""
    A = np.hstack([np.ones((250, 1)), *(np.eye(8)[random.integers(8, size=250)] for _ in range(4))])
    return _noisy(random, A, np.append(4, spikes(random, 32, 5)), 0.5)


def genes(random: Generator) -> Case:
    """Wide, in blocks that go together, and noisy."""
    A = 0.7 * np.repeat(random.standard_normal((80, 30)), 10, axis=1) + 0.7 * random.standard_normal((80, 300))
    return _noisy(random, A, spikes(random, 300, int(random.integers(5, 13))), 0.5)


def weak_effects(random: Generator) -> Case:
    return _noisy(random, random.standard_normal((150, 60)), random.laplace(size=60) * (random.random(60) < 0.6), 1.0)


def decays(random: Generator) -> Case:
    A = np.exp(-np.linspace(0, 5, 100)[:, None] / np.geomspace(0.05, 5, 25))
    return _noisy(random, A, spikes(random, 25, int(random.integers(1, 4)), signed=False), 0.005, True)


def heavy_tails(random: Generator) -> Case:
    A, x = random.standard_normal((100, 200)), spikes(random, 200, 10)
    return Case(A, A @ x + 0.5 * random.standard_t(2.5, 100), x)


def uneven_noise(random: Generator) -> Case:
    """Each reading is off by a tenth of itself."""
    A, x = blur_matrix(120, 2), spikes(random, 120, int(random.integers(3, 9)), signed=False)
    return Case(A, A @ x * (1 + 0.1 * random.standard_normal(120)), x, True)


def noisy_blur(random: Generator) -> Case:
    return _noisy(random, blur_matrix(120, 3), spikes(random, 120, int(random.integers(4, 10))), 0.3)


def broad_lines(random: Generator) -> Case:
    """x is a few bumps, and so not quite sparse."""
    x = blur_matrix(100, 1.5) @ spikes(random, 100, 3, signed=False)
    return _noisy(random, blur_matrix(100, 3), x, 0.02, True)


def change_points(random: Generator) -> Case:
    return _noisy(random, np.tril(np.ones((150, 150))), spikes(random, 150, 5), 0.15)


def square(random: Generator) -> Case:
    return _noisy(random, random.standard_normal((60, 60)), spikes(random, 60, 25), 0.2)


def _tones(random: Generator) -> tuple[Array, Array]:
    """The DCT's cosines, and their weights in a few tones that lie between them."""
    count = int(random.integers(1, 4))
    phases = np.outer(np.arange(256), random.uniform(0.1, 1.5, count)) + random.uniform(0, 7, count)
    return fft.idct(np.eye(256), axis=0, norm="ortho"), fft.dct(
        np.cos(phases) @ random.uniform(0.5, 1, count), norm="ortho"
    )


def gap(random: Generator) -> Case:
    (cosines, x), first = _tones(random), random.integers(20, 200)
    A = np.delete(cosines, np.arange(first, first + random.integers(10, 40)), axis=0)
    return _noisy(random, A, x, random.choice([0, 0.003, 0.03]))


def clipped(random: Generator) -> Case:
    A = fft.idct(np.eye(256), axis=0, norm="ortho")[np.sort(random.permutation(256)[:120])]
    case = _noisy(random, A, spikes(random, 256, int(random.integers(2, 7))), random.choice([0, 0.003, 0.03]))
    limit = np.quantile(np.abs(case.b), random.uniform(0.6, 0.9))
    return case._replace(b=case.b.clip(-limit, limit))


FIELD_FAMILIES: dict[str, Callable[[Generator], Case]] = {
    family.__name__.replace("_", " "): family
    for family in (
        *(counts, rounded, plain_regression, diabetes, wine, breast_cancer, digits, categories, genes, weak_effects),
        *(decays, heavy_tails, uneven_noise, noisy_blur, broad_lines, change_points, square, gap, clipped),
    )
}


def draw_case(name: str, seed: int) -> Case:
    return FIELD_FAMILIES[name](np.random.default_rng([seed, *name.encode()]))
