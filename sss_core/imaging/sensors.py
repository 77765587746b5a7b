"""Ways to measure a picture of shape (h, w) or (h, w, 3). Each has orthonormal rows, and none forms a matrix."""

import numpy as np
from scipy import fft

from ..linalg.arrays import Array
from ..signals.sensors import Sensor


class Pixels(Sensor):
    mask: Array

    def __init__(self, shape: tuple[int, ...], mask: Array) -> None:
        self.shape, self.mask = shape, mask

    def forward(self, picture: Array) -> Array:
        return picture[self.mask].ravel()

    def adjoint(self, b: Array) -> Array:
        picture = np.zeros(self.shape, dtype=b.dtype)
        picture[self.mask] = b.reshape(-1, *self.shape[2:])
        return picture

    def normal_product(self, picture: Array) -> Array:
        return picture * _for_each_channel(self.mask, picture)


class Fourier(Sensor):
    """A sensor that samples k-space.

    To keep b real, it holds Hartley coefficients: the real part minus the imaginary part at k, and their sum at −k.
    """

    mask: Array
    samples_evenly = False

    def __init__(self, shape: tuple[int, ...], mask: Array) -> None:
        self.shape, self.mask = shape, mask
        self._taken = Pixels(shape, fft.ifftshift(mask))
        self._half = self._taken.mask[:, : shape[1] // 2 + 1].astype(np.float32)
        # A mask of whole rows takes every horizontal frequency, so it needs only the vertical transform.
        self._rows = self._half[: shape[0] // 2 + 1, :1] if (mask == mask[:, :1]).all() else None

    def forward(self, picture: Array) -> Array:
        return self._taken.forward(_hartley(picture))

    def adjoint(self, b: Array) -> Array:
        return _hartley(self._taken.adjoint(b))

    def normal_product(self, picture: Array) -> Array:
        if self._rows is not None:
            spectrum = fft.rfft(picture, axis=0)
            spectrum *= _for_each_channel(self._rows, picture)
            return fft.irfft(spectrum, self.shape[0], axis=0, overwrite_x=True)
        spectrum = fft.rfft2(picture, axes=(0, 1))
        spectrum *= _for_each_channel(self._half, picture)
        return fft.irfft2(spectrum, self.shape[:2], axes=(0, 1), overwrite_x=True)


class Rows(Sensor):
    """Some of another sensor's measurements."""

    def __init__(self, whole: Sensor, kept: Array) -> None:
        self.shape, self.samples_evenly, self._whole, self._kept = whole.shape, whole.samples_evenly, whole, kept

    def forward(self, picture: Array) -> Array:
        return self._whole.forward(picture)[self._kept]

    def adjoint(self, b: Array) -> Array:
        spread = np.zeros(len(self._kept), dtype=b.dtype)
        spread[self._kept] = b
        return self._whole.adjoint(spread)


def _hartley(picture: Array) -> Array:
    spectrum = fft.fft2(picture, axes=(0, 1), norm="ortho")
    return spectrum.real - spectrum.imag


def _for_each_channel(mask: Array, picture: Array) -> Array:
    return mask[..., None] if picture.ndim == 3 else mask
