"""An MRI scanner's coils: each sees the picture through its own map (SENSE: Pruessmann and others, 1999)."""

import numpy as np
from scipy import fft

from ..linalg.arrays import Array
from ..signals.sensors import Sensor


class Coils(Sensor):
    """A sensor with several coils. b holds all of the first coil's samples, then all of the second's, and so on.

    The maps' squares add up to 1 at a pixel, or to 0 where there is nothing to see.
    """

    mask: Array
    samples_evenly, is_orthonormal, is_complex = False, False, True

    def __init__(self, maps: Array, mask: Array) -> None:
        self.shape, self.mask, self.maps = mask.shape, mask, maps
        self._conjugates = maps.conj()
        # In place of shifting the picture and k-space to their centres, give each sample an index and a phase.
        frequencies = [places - side // 2 for places, side in zip(np.nonzero(mask), mask.shape, strict=True)]
        self._indices = np.ravel_multi_index(frequencies, mask.shape, mode="wrap")
        turns = sum(k * (side // 2) / side for k, side in zip(frequencies, mask.shape, strict=True))
        self._phases = np.exp(2j * np.pi * turns).astype(np.complex64)
        self._taken = fft.ifftshift(mask).astype(np.complex64)

    def forward(self, picture: Array) -> Array:
        spectra = fft.fft2(self.maps * picture, norm="ortho", overwrite_x=True)
        return (spectra.reshape(len(spectra), -1)[:, self._indices] * self._phases).ravel()

    def adjoint(self, b: Array) -> Array:
        return (self._conjugates * self.coil_pictures(b)).sum(axis=0)

    def normal_product(self, picture: Array) -> Array:
        # Work on one coil at a time, so that the data stays in the processor's cache.
        total = np.zeros(self.shape, dtype=np.result_type(picture, np.complex64))
        for sensitivity, conjugate in zip(self.maps, self._conjugates, strict=True):
            spectrum = fft.fft2(sensitivity * picture, overwrite_x=True)
            spectrum *= self._taken
            seen = fft.ifft2(spectrum, overwrite_x=True)
            seen *= conjugate
            total += seen
        return total

    def coil_pictures(self, b: Array) -> Array:
        spectra = np.zeros((len(self.maps), self.mask.size), dtype=np.result_type(b, np.complex64))
        spectra[:, self._indices] = b.reshape(len(spectra), -1) * self._phases.conj()
        return fft.ifft2(spectra.reshape(self.maps.shape), norm="ortho", overwrite_x=True)
