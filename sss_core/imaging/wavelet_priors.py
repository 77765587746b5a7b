"""The wavelet methods on a real scan, as denoisers in ADMM. Their own linear algebra would take minutes there."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from ..linalg.arrays import Array, indicator, largest
from ..signals.bases import make_basis
from ..solvers import sss
from . import scans
from .measuring import MeasuredImage

_THRESHOLD = 3  # times the noise
_LEARNING_STEPS = 3


def iterate(measured: MeasuredImage, start: Array, method: str, wavelet: str, k: int | None) -> Iterator[Array]:
    basis = make_basis(wavelet, measured.sensor.shape)

    def denoised(noisy: Array, noise: float, _: int) -> Array:
        x = basis.analyse(noisy)
        sizes = np.abs(x)
        if method == "bp":
            x *= 1 - noise / np.maximum(sizes, noise)
        elif method == "cosamp":
            x *= indicator(largest(sizes, k or max(len(measured.b) // 8, 1)), len(x))
        elif method == "sss":
            # Give Scale every entry above the noise, because on a scan the paper's Select falls to one entry.
            x = sss.scale(x, max(int((sizes > _THRESHOLD * noise).sum()), 1), noise**-2)
        else:
            assert basis.groups is not None
            x *= _learned_gains((sizes / noise) ** 2 / 2, basis.groups)
        return basis.synthesise(x).astype(noisy.dtype)

    yield from scans.iterate(measured, start, denoised, scans.TV_ITERATIONS)


def _learned_gains(powers: Array, bands: Array) -> Array:
    """Return each coefficient's shrinkage factor, under a prior in which a coefficient is either zero or Gaussian.

    Each band's share of Gaussian coefficients, and their power relative to the noise, are learned from the data.
    """
    active = (powers > 2).astype(float)
    for _ in range(_LEARNING_STEPS):
        counts = np.bincount(bands, active) + 0.5
        share = counts / (np.bincount(bands) + 1)
        total = np.maximum(np.bincount(bands, active * powers) / counts, 2)
        gains = (1 - 1 / total)[bands]
        active = special.expit((special.logit(share) - np.log(total) / 2)[bands] + gains * powers / 2)
    return active * gains
