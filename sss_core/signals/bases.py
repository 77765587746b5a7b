"""Orthonormal bases, for signals of shape (n,) and pictures of shape (h, w) or (h, w, 3)."""

import math
import warnings
from typing import Protocol

import numpy as np
import pywt
from scipy import fft

from .. import checks
from ..linalg.arrays import Array

BASES = ("identity", "dct", "db4", "haar")

_COARSEST_BAND = 16


class Basis(Protocol):
    shape: tuple[int, ...]
    size: int
    groups: Array | None  # a label for each coefficient, shared by those of like size

    def analyse(self, signal: Array) -> Array: ...

    def synthesise(self, coefficients: Array) -> Array: ...


def make_basis(name: str, shape: tuple[int, ...]) -> Basis:
    checks.one_of("basis", name, BASES)
    return {"identity": Identity, "dct": Cosines}[name](shape) if name in BASES[:2] else Wavelets(shape, name)


class Identity:
    groups: Array | None = None

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape, self.size = shape, math.prod(shape)

    def analyse(self, signal: Array) -> Array:
        return signal.ravel()

    def synthesise(self, coefficients: Array) -> Array:
        return coefficients.reshape(self.shape)


class Cosines(Identity):
    def analyse(self, signal: Array) -> Array:
        return fft.dctn(signal, norm="ortho").ravel()

    def synthesise(self, coefficients: Array) -> Array:
        return fft.idctn(coefficients.reshape(self.shape), norm="ortho")


class Wavelets:
    """A wavelet basis for a signal of any size. The signal is padded with zeros to a slightly larger grid.

    Colour is first turned into brightness and two colour differences, which are far sparser.
    """

    def __init__(self, shape: tuple[int, ...], wavelet: str) -> None:
        self.shape, self._wavelet = shape, wavelet
        self._sides, self._colour = shape[:2], len(shape) == 3
        self._axes = tuple(axis for axis, side in enumerate(self._sides) if side >= _COARSEST_BAND) or (0,)
        shortest, longest = min(self._sides[axis] for axis in self._axes), max(self._sides)
        self._levels = max(1, min(round(math.log2(longest / _COARSEST_BAND)), int(math.log2(shortest)) - 2))
        block = 2**self._levels
        self._padding = [(0, -side % block if axis in self._axes else 0) for axis, side in enumerate(self._sides)]

        _, self._slices, self._shapes = pywt.ravel_coeffs(self._bands(np.zeros(self._sides)), self._axes)
        bands = [self._slices[0], *(band for level in self._slices[1:] for band in level.values())]
        starts = sorted(band.start or 0 for band in bands)
        per_channel = math.prod(side + extra for side, (_, extra) in zip(self._sides, self._padding, strict=True))
        self.size = per_channel * (3 if self._colour else 1)
        channel, position = np.divmod(np.arange(self.size), per_channel)
        self.groups: Array | None = channel * len(starts) + np.searchsorted(starts, position, side="right")

    def analyse(self, signal: Array) -> Array:
        channels = np.moveaxis(fft.dct(signal, norm="ortho"), 2, 0) if self._colour else [signal]
        return np.concatenate([pywt.ravel_coeffs(self._bands(channel), self._axes)[0] for channel in channels])

    def synthesise(self, coefficients: Array) -> Array:
        if not self._colour:
            return self._channel(coefficients)
        channels = [self._channel(part) for part in np.split(coefficients, 3)]
        return fft.idct(np.stack(channels, axis=2), norm="ortho")

    def _bands(self, channel: Array) -> list[object]:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Level value")  # harmless with periodic borders
            padded = np.pad(channel, self._padding)
            return pywt.wavedecn(padded, self._wavelet, "periodization", self._levels, self._axes)

    def _channel(self, coefficients: Array) -> Array:
        bands = pywt.unravel_coeffs(coefficients, self._slices, self._shapes)
        grid = pywt.waverecn(bands, self._wavelet, "periodization", self._axes)
        return grid[tuple(slice(side) for side in self._sides)]
