"""The base class of sensors, and a sensor that suits any signal or picture. No sensor forms a matrix."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import fft

from ..linalg.arrays import Array


class Sensor(ABC):
    """A linear way to measure a picture. Its products keep the floating-point precision of their argument."""

    shape: tuple[int, ...]
    mask: Array | None = None  # Which pixels or frequencies are taken, for a sensor that has a mask.
    samples_evenly = True  # Whether a share of the measurements holds about the same share of a picture's energy.
    is_orthonormal = True  # Whether its rows are orthonormal.
    is_complex = False  # Whether its pictures and measurements are complex.
    rho = 0.3  # If the rows are not orthonormal, Solve puts this weight on its guess. It should suit the size of AᴴA.

    @abstractmethod
    def forward(self, picture: Array) -> Array:
        """The measurements, as one vector."""

    @abstractmethod
    def adjoint(self, b: Array) -> Array:
        """Aᴴb. With orthonormal rows, that is the picture of least energy with these measurements."""

    def normal_product(self, picture: Array) -> Array:
        """Return AᴴA times the picture, the product in the normal equations."""
        return self.adjoint(self.forward(picture))

    def project_feasible(self, picture: Array) -> Array:
        """Return the nearest picture that is physically possible for this sensor."""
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
