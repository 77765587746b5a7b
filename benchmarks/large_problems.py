"""Operators and sparse matrices on which a solver could go on for hours. Each function returns A, b and the true x."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import fft, sparse
from scipy.sparse.linalg import LinearOperator

from sss_core.linalg.arrays import Array
from sss_core.signals.samples import phantom

from .families import spikes

Large = tuple[Any, Array, Array]


def _measured(A: Any, x: Array, noise: float) -> Large:
    b = A @ x
    return A, b + noise * b.std() * np.random.default_rng(1).standard_normal(len(b)), x


def _sampled_cosines(n: int, share: float) -> LinearOperator:
    kept = np.sort(np.random.default_rng(0).permutation(n)[: int(share * n)])
    return LinearOperator(
        (len(kept), n),
        lambda x: fft.idct(x.ravel(), norm="ortho")[kept],
        lambda y: fft.dct(np.bincount(kept, y.ravel(), n), norm="ortho"),
        dtype=float,
    )


def plucked_string(n: int) -> Large:
    seconds, harmonics = np.arange(n)[:, None] / 16_000, np.arange(1, 16)
    sound = np.sum(np.sin(2 * np.pi * 196.3 * harmonics * seconds) * np.exp(-2 * harmonics * seconds) / harmonics, 1)
    return _measured(_sampled_cosines(n, 0.2), fft.dct(sound, norm="ortho"), 0)


def too_many_spikes(n: int) -> Large:
    return _measured(_sampled_cosines(n, 0.2), spikes(np.random.default_rng(0), n, n // 7), 0.01)


def tomography(side: int, views: int) -> Large:
    y, x = (np.indices((side, side)).reshape(2, -1) - (side - 1) / 2) * 0.98
    angles = np.pi * np.arange(views)[:, None] / views
    bins = np.clip(np.round(x * np.cos(angles) + y * np.sin(angles) + (side - 1) / 2), 0, side - 1).astype(int)
    rows, columns = (bins + side * np.arange(views)[:, None]).ravel(), np.tile(np.arange(side**2), views)
    return _measured(sparse.csr_array((np.ones(len(rows)), (rows, columns))), phantom(side).values.ravel(), 0.01)


def banded_blur(n: int, k: int) -> Large:
    offsets = np.arange(-10, 11)
    A = sparse.diags_array(list(np.exp(-(offsets**2) / 8)), offsets=offsets, shape=(n, n)).tocsr()
    return _measured(A, spikes(np.random.default_rng(0), n, k), 0.02)


def sparse_random(n: int) -> Large:
    random = np.random.default_rng(0)
    A = sparse.random_array((n // 4, n), density=32 / n, rng=random, data_sampler=random.standard_normal).tocsr()
    return _measured(A, spikes(random, n, n // 30), 0.05)


LARGE: dict[str, Callable[[], Large]] = {
    "plucked string, 16,384": partial(plucked_string, 16_384),
    "plucked string, 65,536": partial(plucked_string, 65_536),
    "too many spikes, 4,096": partial(too_many_spikes, 4096),
    "tomography, 1,024": partial(tomography, 32, 12),
    "tomography, 4,096": partial(tomography, 64, 20),
    "banded blur, 1,000": partial(banded_blur, 1000, 40),
    "banded blur, 4,000": partial(banded_blur, 4000, 60),
    "banded blur, 65,536": partial(banded_blur, 65_536, 1000),
    "sparse random, 16,384": partial(sparse_random, 16_384),
}
