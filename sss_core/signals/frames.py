"""Bases with their shifted copies, so that a tone between two frequencies or a step at any place is still sparse."""

from typing import Protocol

import numpy as np
import pywt
from scipy import fft

from ..linalg.arrays import Array


class Frame(Protocol):
    # Longer than the signal. The extra samples are filled in like a gap, so the signal's two ends need not meet.
    size: int
    steps: int  # of thresholding
    first_threshold: float  # as a share of the largest coefficient

    def analyse(self, signal: Array) -> Array: ...

    def synthesise(self, coefficients: Array) -> Array: ...


class Tones:
    """Sines and cosines, over a longer stretch than the signal, and so at frequencies that lie closer together."""

    steps, first_threshold = 120, 0.5

    def __init__(self, n: int, spacing: int) -> None:
        # Pad a long signal by a smaller share: its frequencies are close enough already, and padding takes time.
        self.size = fft.next_fast_len(n + min(3 * n, max(n // 2, 2**14)), real=True)
        self._kept = self.size // (2 * spacing) + 1

    def analyse(self, signal: Array) -> Array:
        return fft.rfft(signal)[: self._kept]

    def synthesise(self, coefficients: Array) -> Array:
        return fft.irfft(coefficients, self.size)


class ShortTones:
    """Sines and cosines under Hann windows of `width` samples, four of which cover each sample."""

    steps, first_threshold = 80, 0.5

    def __init__(self, n: int, spacing: int, width: int) -> None:
        self._hop, self._kept = width // 4, width // (2 * spacing) + 1
        self.size = (-(-n // self._hop) + 4) * self._hop
        self._window = (np.sin(np.pi * np.arange(width) / width) ** 2 / 1.5**0.5).astype(np.float32)

    def analyse(self, signal: Array) -> Array:
        wrapped = np.concatenate([signal, signal[: 3 * self._hop]])
        pieces = np.lib.stride_tricks.sliding_window_view(wrapped, 4 * self._hop)[:: self._hop]
        return fft.rfft(pieces * self._window)[:, : self._kept]

    def synthesise(self, coefficients: Array) -> Array:
        quarters = (fft.irfft(coefficients, 4 * self._hop) * self._window).reshape(-1, 4, self._hop)
        total = np.zeros((len(quarters) + 3, self._hop), quarters.dtype)
        for at in range(4):
            total[at : at + len(quarters)] += quarters[:, at]
        total[:3] += total[-3:]
        return total[:-3].ravel()


class ShiftedWavelets:
    """The undecimated transform: a wavelet of each size at every sample."""

    steps, first_threshold = 30, 0.03

    def __init__(self, n: int, wavelet: str) -> None:
        levels = int(np.clip(np.log2(n) - 3, 1, 6))
        self.size = fft.next_fast_len(n + 4 * 2**levels, real=True)
        taps = np.array(pywt.Wavelet(wavelet).filter_bank[:2]) / 2**0.5
        low, high = fft.fft(taps, self.size)
        smooth, bands = np.ones(self.size // 2 + 1), []
        for level in range(levels):
            stretched = np.arange(len(smooth)) * 2**level % self.size
            bands.append(smooth * high[stretched])
            smooth = smooth * low[stretched]
        filters = np.array([*bands, smooth])
        # Favour wide wavelets, because a narrow one can fit one known sample and say nothing of its neighbours.
        gains = 2 ** np.minimum(np.arange(1, levels + 2), levels)[:, None]
        self._forward = (filters * gains).astype(np.complex64)
        self._back = (filters.conj() / gains).astype(np.complex64)

    def analyse(self, signal: Array) -> Array:
        return fft.irfft(fft.rfft(signal) * self._forward, self.size)

    def synthesise(self, coefficients: Array) -> Array:
        return fft.irfft((fft.rfft(coefficients) * self._back).sum(axis=0), self.size)


def frames_for(n: int, spacing: int = 1) -> dict[str, Frame]:
    """The bases that are tried on a signal of n samples, by name.

    Samples that are `spacing` apart cannot tell a tone from its faster aliases, so those are left out.
    """
    short = {f"tones_{width}": ShortTones(n, spacing, width) for width in (128, 512, 2048) if 2 * width <= n}
    return {"tones": Tones(n, spacing), **short, **{name: ShiftedWavelets(n, name) for name in ("db4", "haar")}}
