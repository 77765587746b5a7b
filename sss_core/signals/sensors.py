"""What a sensor is, and the one that suits any signal or picture. None forms a matrix."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import fft

from ..linalg.arrays import Array


class Sensor(ABC):
    """Products keep the precision of what they are given."""

    shape: tuple[int, ...]
    mask: Array | None = None  # of the pixels or the frequencies that are taken, where there is one
    samples_evenly = True  # whether its share of the measurements holds about that share of a picture's energy
    is_orthonormal = True  # in its rows
    is_complex = False  # in its pictures and its measurements
    rho = 0.3  # for rows that are not orthonormal: a weight on Solve's guess that suits the size of AᴴA

    @abstractmethod
    def forward(self, picture: Array) -> Array:
        """The measurements, as one vector."""

    @abstractmethod
    def adjoint(self, b: Array) -> Array:
        """Aᴴb. With orthonormal rows, that is the picture of least energy with these measurements."""

    def seen_part(self, picture: Array) -> Array:
        """AᴴA times the picture."""
        return self.adjoint(self.forward(picture))

    def possible(self, picture: Array) -> Array:
        """The nearest picture that could be in front of this sensor."""
        return picture


class Mixing(Sensor):
    """A single-pixel camera: random signs, a DCT, and a random share of the result."""

    def __init__(self, shape: tuple[int, ...], count: int, seed: int) -> None:
        random = np.random.default_rng(seed)
        self.shape, self.signs = shape, random.choice([-1.0, 1.0], shape).astype(np.float32)
        self.kept = np.sort(random.permutation(self.signs.size)[:count])

    def forward(self, picture: Array) -> Array:
        return fft.dctn(self.signs * picture, norm="ortho", overwrite_x=True).ravel()[self.kept]

    def adjoint(self, b: Array) -> Array:
        spectrum = np.zeros(self.signs.size, dtype=b.dtype)
        spectrum[self.kept] = b
        return self.signs * fft.idctn(spectrum.reshape(self.shape), norm="ortho", overwrite_x=True)
