"""Weights and an offset, as a change of the rows of A and b. A method then solves an ordinary problem."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..linalg.arrays import Array, Indices, energy
from ..linalg.inputs import as_finite_numbers
from ..linalg.sensing import OperatorSensing, Sensing


def checked_weights(weights: Any, rows: int) -> Array:
    if weights is None:
        return np.ones(rows)
    values = as_finite_numbers("weights", weights)
    if values.size != rows or values.squeeze().ndim > 1:
        raise ValueError(f"weights has shape {values.shape}; it must hold one number for each of the {rows} rows.")
    if np.iscomplexobj(values) or values.min() < 0 or not values.any():
        raise ValueError("weights must be real, 0 or more, and not all 0. Each is 1 over its row's noise variance.")
    return values.ravel()


@dataclass(frozen=True)
class Rows:
    """Drops the rows of weight 0, and scales the rest by the square root of their weight.

    To remove an offset, a Householder reflection moves all of it into the last row, which is then dropped. Unlike
    subtracting the mean, that leaves the rows independent, and orthogonal if they were.
    """

    weights: Array  # one for each of the caller's measurements
    has_offset: bool = False
    parts: int = 1  # 2 where the real parts of b are followed by its imaginary parts

    @cached_property
    def kept(self) -> Indices:
        return np.flatnonzero(self.weights)

    def changed(self, sensing: Sensing, b: Array) -> tuple[Sensing, Array]:
        if not self.has_offset and np.all(self.weights == 1):
            return sensing, b
        if self.has_offset and len(self.kept) < 2:
            raise ValueError("offset needs at least two measurements, since one is used up in finding it.")
        new_b = self._forward(b)
        if energy(new_b) < 1e-28 * energy(b) * self.weights.max():  # b was all offset, and only rounding is left.
            new_b = np.zeros_like(new_b)
        changed, scales = sensing.map_rows(self._forward, self._adjoint, len(new_b)), np.sqrt(self.weights[self.kept])
        if scales.min() < scales.max():
            # Uneven weights spoil an operator's orthogonal rows, so it may now be better stored.
            changed = changed.dense_if_small() if isinstance(changed, OperatorSensing) else changed
            changed.row_scales = np.tile(scales[:-1] if self.has_offset else scales, self.parts)
        return changed, new_b

    def offset(self, misfit: Array) -> float | complex | None:
        """The weighted mean of b − Ax."""
        if not self.has_offset:
            return None
        means = misfit.reshape(self.parts, -1) @ self.weights / self.weights.sum()
        return complex(*means) if self.parts == 2 else means.item()

    @cached_property
    def _householder(self) -> Array:
        vector = np.sqrt(self.weights[self.kept] / self.weights.sum())
        vector[-1] += 1
        return vector / np.sqrt(energy(vector) / 2)

    def _reflected(self, values: Array) -> Array:
        return values - self._householder[:, None] * (self._householder @ values)[:, None]

    def _forward(self, values: Array) -> Array:
        """Apply the change of rows to a vector, or to each column of a matrix."""
        rows = values.reshape(self.parts, len(self.weights), -1)[:, self.kept] * np.sqrt(self.weights[self.kept, None])
        return (self._reflected(rows)[:, :-1] if self.has_offset else rows).reshape(-1, *values.shape[1:])

    def _adjoint(self, vector: Array) -> Array:
        rows = vector.reshape(self.parts, -1, 1)
        if self.has_offset:
            rows = self._reflected(np.pad(rows, ((0, 0), (0, 1), (0, 0))))
        whole = np.zeros((self.parts, len(self.weights)), dtype=vector.dtype)
        whole[:, self.kept] = rows[..., 0] * np.sqrt(self.weights[self.kept])
        return whole.ravel()
