"""A parallel beam of X-rays, with Joseph's weights (1982) and the geometry of scikit-image's `radon`."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from ..linalg.arrays import Array
from ..signals.sensors import Sensor
from .gaps import filled_along_rows

# Weights are computed in blocks of so many (pixel, view) pairs, and cached up to so many weights, at 8 bytes each.
_PAIRS_IN_A_BLOCK, _WEIGHTS_CACHED = 2_000_000, 80_000_000


class Projector(Sensor):
    """The grid is centred on the axis, at pixel (side // 2, side // 2), and is zero outside its circle.

    `seen` has a row for each view and a column for each of the detector's, and marks the readings that b holds. By
    default they are all there, and the detector is as wide as the grid. The picture is the middle `picture_side`
    pixels of the grid, by default all of it.
    """

    is_orthonormal = False

    def __init__(
        self,
        side: int,
        angles: Array,
        axis: float,
        is_nonnegative: bool = True,
        seen: Array | None = None,
        picture_side: int | None = None,
    ) -> None:
        self.shape, self.angles, self.axis = (side, side), angles, axis
        self.is_nonnegative = is_nonnegative
        self.seen = np.ones((len(angles), side), dtype=bool) if seen is None else seen
        self.columns, self.picture_side = self.seen.shape[1], picture_side or side
        self.rho = 3.0 * int(self.seen.sum()) / self.picture_side  # This follows the number of rays through a pixel.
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
        return np.concatenate([block @ inside for _, block in self._blocks()])[self.seen.ravel()]

    def adjoint(self, b: Array) -> Array:
        picture, readings = np.zeros(self.shape, dtype=b.dtype), self.table(b).ravel()
        picture[self.circle] = sum(block.T @ readings[rows] for rows, block in self._blocks())
        return picture

    def project_feasible(self, picture: Array) -> Array:
        return (np.maximum(picture, 0) if self.is_nonnegative else picture) * self.circle

    def table(self, b: Array) -> Array:
        """Return the readings with a row for each view, and 0 where there is none."""
        views = np.zeros(self.seen.shape, dtype=b.dtype)
        views[self.seen] = b
        return views

    def views(self, b: Array) -> Array:
        """Return the readings with a row for each view, interpolated where there is none."""
        return filled_along_rows(self.table(b), self.seen)

    def at(self, chosen: Array) -> "Projector":
        """Return a projector with only the chosen views."""
        angles, seen = self.angles[chosen], self.seen[chosen]
        return Projector(self.shape[0], angles, self.axis, self.is_nonnegative, seen, self.picture_side)

    def detector_columns(self, angles: Array) -> Array:
        """Return the detector column on which each pixel of the circle falls, at each of these angles."""
        (down, across), turns = self._offsets, np.radians(angles)
        cosines, sines = np.cos(turns).astype(np.float32), np.sin(turns).astype(np.float32)
        return across[:, None] * cosines - down[:, None] * sines + np.float32(self.axis)

    def _blocks(self) -> Iterator[tuple[slice, sparse.csc_array]]:
        views = max(_PAIRS_IN_A_BLOCK // int(np.count_nonzero(self.circle)), 1)
        for first in range(0, len(self.angles), views):
            block = self._cached_blocks.get(first)
            if block is None:
                block = self._weights(self.angles[first : first + views])
                if sum(cached.nnz for cached in list(self._cached_blocks.values())) < _WEIGHTS_CACHED:
                    self._cached_blocks[first] = block
            yield slice(first * self.columns, (first + views) * self.columns), block

    def _weights(self, angles: Array) -> sparse.csc_array:
        """Return the sparse projection matrix for these angles.

        A pixel's footprint on the detector is a triangle, narrowest along the diagonals, that reaches two columns at
        most.
        """
        width, turns, places = self.columns, np.radians(angles), self.detector_columns(angles)
        reach = np.maximum(np.abs(np.cos(turns)), np.abs(np.sin(turns))).astype(np.float32)
        weights, rows = np.empty((*places.shape, 2), np.float32), np.empty((*places.shape, 2), np.int32)
        left = np.floor(places)
        for i, columns in enumerate((left, left + 1)):
            hit = np.clip(columns, 0, width - 1)
            weights[..., i] = np.maximum(reach - np.abs(places - columns), 0) / reach**2 * (hit == columns)
            rows[..., i] = hit.astype(np.int32) + width * np.arange(len(angles), dtype=np.int32)
        starts = np.arange(0, weights.size + 1, 2 * len(angles), dtype=np.int32)
        matrix = sparse.csc_array((weights.ravel(), rows.ravel(), starts), shape=(width * len(angles), len(places)))
        if self.shape[0] == width:
            return matrix
        matrix.eliminate_zeros()  # Much of a wider grid misses the detector. The copy frees the memory of those zeros.
        return matrix.copy()
