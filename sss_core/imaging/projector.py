"""A parallel beam of X-rays, with Joseph's weights (1982) and the geometry of scikit-image's `radon`."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from ..linalg.arrays import Array
from ..signals.sensors import Sensor

# Weights are computed in blocks of so many (pixel, view) pairs, and cached up to so many pairs, at 16 bytes a pair.
_PAIRS_IN_A_BLOCK, _PAIRS_CACHED = 2_000_000, 40_000_000


class Projector(Sensor):
    """The picture is centred on the axis, at pixel (side // 2, side // 2), and is zero outside its circle."""

    is_orthonormal = False

    def __init__(self, side: int, angles: Array, axis: float, is_nonnegative: bool = True) -> None:
        self.shape, self.angles, self.axis = (side, side), angles, axis
        self.is_nonnegative, self.rho = is_nonnegative, 3.0 * len(angles)
        self._cached_blocks: dict[int, sparse.csc_array] = {}

    @cached_property
    def circle(self) -> Array:
        offsets = np.arange(self.shape[0]) - self.shape[0] // 2
        return np.hypot(offsets[:, None], offsets) <= self.shape[0] // 2

    @cached_property
    def _offsets(self) -> list[Array]:
        return [(places - self.shape[0] // 2).astype(np.float32) for places in np.nonzero(self.circle)]

    def forward(self, picture: Array) -> Array:
        inside = picture[self.circle]
        return np.concatenate([block @ inside for _, block in self._blocks()])

    def adjoint(self, b: Array) -> Array:
        picture = np.zeros(self.shape, dtype=b.dtype)
        picture[self.circle] = sum(block.T @ b[rows] for rows, block in self._blocks())
        return picture

    def project_feasible(self, picture: Array) -> Array:
        return (np.maximum(picture, 0) if self.is_nonnegative else picture) * self.circle

    def at(self, chosen: Array) -> "Projector":
        """Return a projector with only the chosen views."""
        return Projector(self.shape[0], self.angles[chosen], self.axis, self.is_nonnegative)

    def detector_columns(self, angles: Array) -> Array:
        """Return the detector column on which each pixel of the circle falls, at each of these angles."""
        (down, across), turns = self._offsets, np.radians(angles)
        cosines, sines = np.cos(turns).astype(np.float32), np.sin(turns).astype(np.float32)
        return across[:, None] * cosines - down[:, None] * sines + np.float32(self.axis)

    def _blocks(self) -> Iterator[tuple[slice, sparse.csc_array]]:
        side, pixels = self.shape[0], int(np.count_nonzero(self.circle))
        views = max(_PAIRS_IN_A_BLOCK // pixels, 1)
        for first in range(0, len(self.angles), views):
            block = self._cached_blocks.get(first)
            if block is None:
                block = self._weights(self.angles[first : first + views])
                if first * pixels < _PAIRS_CACHED:
                    self._cached_blocks[first] = block
            yield slice(first * side, (first + views) * side), block

    def _weights(self, angles: Array) -> sparse.csc_array:
        """Return the sparse projection matrix for these angles.

        A pixel's footprint on the detector is a triangle, narrowest along the diagonals, that reaches two columns at
        most.
        """
        side, turns, places = self.shape[0], np.radians(angles), self.detector_columns(angles)
        reach = np.maximum(np.abs(np.cos(turns)), np.abs(np.sin(turns))).astype(np.float32)
        weights, rows = np.empty((*places.shape, 2), np.float32), np.empty((*places.shape, 2), np.int32)
        left = np.floor(places)
        for i, columns in enumerate((left, left + 1)):
            seen = np.clip(columns, 0, side - 1)
            weights[..., i] = np.maximum(reach - np.abs(places - columns), 0) / reach**2 * (seen == columns)
            rows[..., i] = seen.astype(np.int32) + side * np.arange(len(angles), dtype=np.int32)
        starts = np.arange(0, weights.size + 1, 2 * len(angles), dtype=np.int32)
        return sparse.csc_array((weights.ravel(), rows.ravel(), starts), shape=(side * len(angles), len(places)))
