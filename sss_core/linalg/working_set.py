"""Solve on a few columns of A, for a solver that keeps only the largest entries of x.

Off c's support, xⱼ = ⟨column j, weights⟩. A bound on that shows which columns cannot be among the largest, and those
are left out. Single precision serves only the bound, with its rounding allowed for, so it never reaches an iterate.
"""

import math
from functools import cached_property
from typing import Protocol

import numpy as np

from .arrays import Array, Indices, energy
from .eigenbasis import Eigenbasis
from .sensing import DenseSensing, Sensing
from .systems import Misfit, System, accurate_system

# With fewer entries in A, a whole product costs less than the bound.
_WORTH_BOUNDING = 50_000
# Copying more columns than this costs more than a new survey.
_FEW = 32
_SPARE_COLUMNS = 10
_OVERGROWN = 1.35


class WorkingSet(Protocol):
    """c and x hold one entry for each column in the set, which starts as all of them."""

    def misfit(self, c: Array, eta: float) -> Misfit: ...

    def around_largest(self, c: Array, x: Array, weights: Array, count: int) -> tuple[Array, float]:
        """Change the set to hold the `count` largest of all x. Returns x on the new set, and its energy outside."""

    def spread(self, c: Array) -> Array:
        """With all N entries."""


def working_set(sensing: Sensing, b: Array) -> WorkingSet:
    if isinstance(sensing, DenseSensing) and sensing.matrix.size >= _WORTH_BOUNDING:
        return _FewColumns(sensing.eigenbasis, b)
    return _AllColumns(accurate_system(sensing, b))


class _AllColumns:
    def __init__(self, system: System) -> None:
        self._system = system

    def misfit(self, c: Array, eta: float) -> Misfit:
        return self._system.misfit(c, eta)

    def around_largest(self, c: Array, x: Array, weights: Array, count: int) -> tuple[Array, float]:
        return x, 0.0

    def spread(self, c: Array) -> Array:
        return c


class _FewColumns:
    """Keeps a compact copy of its columns, which stays in the processor's cache."""

    def __init__(self, basis: Eigenbasis, b: Array) -> None:
        self._basis, self._survey = basis, _Survey(basis)
        self._b, self._unreachable = basis.split(b)
        self._room = np.empty_like(basis.columns[: len(basis.columns) // 2])
        self._held, self._block = np.arange(len(basis.columns)), basis.columns
        self._last_count = 0

    def misfit(self, c: Array, eta: float) -> Misfit:
        return Misfit(self._basis.values, self._b - c.dot(self._block), self._unreachable, self._back_project)

    def spread(self, c: Array) -> Array:
        whole = np.zeros(len(self._basis.columns), c.dtype)
        whole[self._held] = c
        return whole

    def around_largest(self, c: Array, x: Array, weights: Array, count: int) -> tuple[Array, float]:
        outside = 0.0
        if self._block is not self._basis.columns:
            outside = float(np.vdot(weights, self._basis.values * weights).real) - energy(x - c)
            if len(rivals := self._survey.rivals(np.abs(x), count, weights)):
                x, taken = self._take(rivals, x, weights)
                outside -= taken
        # The count swings up and down, and a column that has just left is the likeliest to come back.
        wanted, self._last_count = max(count, self._last_count) + _SPARE_COLUMNS, count
        if len(x) > _OVERGROWN * wanted and wanted <= len(self._room):
            x, dropped = self._keep_largest(x, wanted)
            outside += dropped
        return x, max(outside, 0.0)

    def _back_project(self, weights: Array) -> Array:
        return self._block.dot(weights.conj()).conj()

    def _take(self, new: Indices, x: Array, weights: Array) -> tuple[Array, float]:
        """Returns x with the new entries, and their energy."""
        columns, size = self._basis.columns, len(x) + len(new)
        if size > len(self._room):
            held, self._held, self._block = self._held, np.arange(len(columns)), columns
            whole = self._back_project(weights)
            whole[held] = 0
            taken, whole[held] = energy(whole), x
            return whole, taken
        values = columns.take(new, 0, self._room[len(x) : size], "clip").dot(weights.conj()).conj()
        self._held, self._block = np.concatenate([self._held, new]), self._room[:size]
        self._survey.watch_all_but(self._held)
        return np.concatenate([x, values]), energy(values)

    def _keep_largest(self, x: Array, size: int) -> tuple[Array, float]:
        """Returns x with so many entries, and the energy of the rest."""
        order = np.abs(x).argsort()
        dropped, kept = order[:-size], order[-size:]
        if self._block is self._basis.columns:
            self._room[:size] = self._block[kept]
        else:
            # The last columns fill the gaps, so that few are copied.
            gaps, moved, kept = dropped[dropped < size], kept[kept >= size], np.arange(size)
            self._room[gaps], kept[gaps] = self._room[moved], moved
        self._held, self._block = self._held[kept], self._room[:size]
        self._survey.watch_all_but(self._held)
        return x[kept], energy(x[dropped])


class _Survey:
    """Every column's product with one unit direction, which bounds its product with any weights near that.

    With weights = s·direction + rest, |⟨column, weights⟩| ≤ |s|·|⟨column, direction⟩| + ‖column‖·‖rest‖
    (Cauchy–Schwarz).
    """

    def __init__(self, basis: Eigenbasis) -> None:
        self._basis = basis
        n, m = basis.columns.shape
        # The most that a product of two unit vectors can be off.
        self._rounding = (m + 8) * float(np.finfo(np.float32).eps)
        self._direction, self._products = np.zeros(m), np.zeros(n)
        self.watch_all_but(np.arange(0))

    @cached_property
    def _rough_columns(self) -> Array:
        """Over the longest, so that no scale of A overflows."""
        columns = self._basis.columns
        rough = np.empty(columns.shape, np.complex64 if np.iscomplexobj(columns) else np.float32)
        return np.multiply(columns, 1 / self._basis.longest_column, out=rough, casting="same_kind")

    def watch_all_but(self, held: Indices) -> None:
        self._held, self._watched = held, self._products.copy()
        self._watched[held] = -np.inf

    def rivals(self, sizes: Array, count: int, weights: Array) -> Indices:
        """The watched columns that may be among the `count` largest, beside held ones of these sizes."""
        length = math.sqrt(energy(weights))
        if not 1e-140 < length < 1e140:
            return (self._watched >= 0).nonzero()[0]
        unit = length * self._basis.longest_column
        least = _ranked(sizes, count) / unit
        along = float(abs(np.vdot(self._direction, weights))) / length
        margin = least - math.sqrt(max(1 - along * along, 0)) - 2 * self._rounding
        if margin > 0 and len(rivals := (self._watched > margin / (along or 1e-9)).nonzero()[0]) <= _FEW:
            return rivals

        self._face(weights / length)
        rivals = (self._watched > least - self._rounding).nonzero()[0]
        if len(rivals) <= _FEW:
            return rivals
        products = self._watched[rivals]
        least = _ranked(np.concatenate([sizes / unit, products - self._rounding]), count)
        return rivals[products > least - self._rounding]

    def _face(self, direction: Array) -> None:
        rough = self._rough_columns
        single = direction.conj().astype(np.complex64 if direction.dtype.kind == "c" else np.float32)
        self._direction, self._products = direction, np.abs(rough.dot(single)).astype(float)
        self.watch_all_but(self._held)


def _ranked(sizes: Array, place: int) -> float:
    """The size in this place from the top, or 0 if there are too few. It sorts them."""
    sizes.sort()
    return sizes.item(-place) if place <= len(sizes) else 0.0
