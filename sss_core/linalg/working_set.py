"""Solve on a few columns of A, for a solver that keeps only the largest entries of x.

Where c is zero, Solve gives xⱼ = ⟨column j, weights⟩. An upper bound on that product shows which entries cannot be
among the largest, and their columns are left out. The bound is computed in single precision, with a margin for its
rounding. The iterates are computed in double precision.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property, partial

import numpy as np

from .arrays import Array, Indices, energy
from .eigenbasis import Eigenbasis
from .sensing import DenseSensing, Sensing
from .systems import Misfit, accurate_system

# The bound is used from this many entries of A. With fewer, a product with all of A costs less than the bound.
_WORTH_BOUNDING = 50_000
# If the bound lets in more columns than this, it is recomputed, which costs less than copying them.
_FEW = 32
# The set keeps this many columns beyond those needed, and is shrunk when it is larger than that by this factor.
_SPARE_COLUMNS = 10
_SHRINK_ABOVE = 1.35


class WorkingSet(ABC):
    """The columns of A that a solver is working on. The set starts as all `n` of them.

    Vectors c and x hold one entry for each column in the set. In each iteration, call `misfit` for the Solve step,
    and then pass Solve's x through `including_largest`, which is the only call that changes the set.
    """

    residual_of_x: float  # ‖Ax − b‖² for the last Solve's x, with all N entries

    def __init__(self, n: int) -> None:
        self.n = n
        self._c: Array = np.zeros(0)

    def misfit(self, c: Array, eta: float) -> Misfit:
        """Return b − Ac. It is computed once for each array c, so c must not be changed in place afterwards."""
        if c is not self._c:
            self._c, self._misfit = c, self._misfit_of(c, eta)
        self._eta = eta
        return self._misfit

    def including_largest(self, x: Array, count: int) -> Array:
        """Change the set so that it includes the `count` largest of all N entries of x. Return x on the new set."""
        weights = self._misfit.weights(self._eta)
        self.residual_of_x = 4 * self._eta**2 * energy(weights) + self._misfit.unreachable
        self._x, self._energy_outside = self._update_set(x, weights, count)
        return self._x

    def squared_distance_to_x(self, c: Array) -> float:
        """Return ‖c − x‖² for the last Solve's x, over all N entries."""
        return energy(c - self._x) + self._energy_outside

    @abstractmethod
    def spread(self, c: Array) -> Array:
        """Return c with all N entries."""

    @abstractmethod
    def _misfit_of(self, c: Array, eta: float) -> Misfit: ...

    @abstractmethod
    def _update_set(self, x: Array, weights: Array, count: int) -> tuple[Array, float]:
        """Return x on the new set, and the energy of x outside it."""


def working_set(sensing: Sensing, b: Array) -> WorkingSet:
    if isinstance(sensing, DenseSensing) and sensing.matrix.size >= _WORTH_BOUNDING:
        return _FewColumns(sensing.eigenbasis, b)
    return _AllColumns(sensing, b)


class _AllColumns(WorkingSet):
    """Leaves nothing out. This is for operators and small matrices."""

    def __init__(self, sensing: Sensing, b: Array) -> None:
        super().__init__(sensing.shape[1])
        self._system = accurate_system(sensing, b)

    def spread(self, c: Array) -> Array:
        return c

    def _misfit_of(self, c: Array, eta: float) -> Misfit:
        return self._system.misfit(c, eta)

    def _update_set(self, x: Array, weights: Array, count: int) -> tuple[Array, float]:
        return x, 0.0


class _FewColumns(WorkingSet):
    """Keeps a compact copy of the columns in the set, which is small enough to stay in the processor's cache."""

    def __init__(self, basis: Eigenbasis, b: Array) -> None:
        super().__init__(len(basis.columns))
        self._basis, self._bound = basis, _ProductBound(basis)
        self._b, self._unreachable = basis.split(b)
        self._buffer = np.empty_like(basis.columns[: self.n // 2])
        # The positions in A of the set's columns, and those columns: either all of A, or the start of the buffer.
        self._held, self._block = np.arange(self.n), basis.columns
        self._last_count = 0

    def _misfit_of(self, c: Array, eta: float) -> Misfit:
        # A bound method here would make a reference cycle, and the matrix would outlive the solve.
        back_project = partial(_back_project, self._block)
        return Misfit(self._basis.values, self._b - c.dot(self._block), self._unreachable, back_project)

    def spread(self, c: Array) -> Array:
        whole = np.zeros(len(self._basis.columns), c.dtype)
        whole[self._held] = c
        return whole

    def _update_set(self, x: Array, weights: Array, count: int) -> tuple[Array, float]:
        outside = 0.0
        if self._block is not self._basis.columns:
            outside = float(np.vdot(weights, self._basis.values * weights).real) - energy(x - self._c)
            if len(new := self._bound.columns_to_add(np.abs(x), count, weights)):
                x, taken = self._add_columns(new, x, weights)
                outside -= taken
        # Keep room for the larger of the last two counts, because the count swings up and down.
        wanted, self._last_count = max(count, self._last_count) + _SPARE_COLUMNS, count
        if len(x) > _SHRINK_ABOVE * wanted and wanted <= len(self._buffer):
            x, dropped = self._keep_largest(x, wanted)
            outside += dropped
        return x, max(outside, 0.0)

    def _add_columns(self, new: Indices, x: Array, weights: Array) -> tuple[Array, float]:
        """Add columns to the set, or all of A if the buffer is full. Return the longer x, and the energy added."""
        columns, size = self._basis.columns, len(x) + len(new)
        if size > len(self._buffer):
            held, self._held, self._block = self._held, np.arange(len(columns)), columns
            whole = _back_project(columns, weights)
            whole[held] = 0
            taken, whole[held] = energy(whole), x
            return whole, taken
        values = columns.take(new, 0, self._buffer[len(x) : size], "clip").dot(weights.conj()).conj()
        self._held, self._block = np.concatenate([self._held, new]), self._buffer[:size]
        self._bound.exclude(self._held)
        return np.concatenate([x, values]), energy(values)

    def _keep_largest(self, x: Array, size: int) -> tuple[Array, float]:
        """Shrink the set to the `size` largest entries of x. Return the shorter x, and the energy dropped."""
        order = np.abs(x).argsort()
        dropped, kept = order[:-size], order[-size:]
        if self._block is self._basis.columns:
            self._buffer[:size] = self._block[kept]
        else:
            # The last columns fill the gaps, so that few are copied.
            gaps, moved, kept = dropped[dropped < size], kept[kept >= size], np.arange(size)
            self._buffer[gaps], kept[gaps] = self._buffer[moved], moved
        self._held, self._block = self._held[kept], self._buffer[:size]
        self._bound.exclude(self._held)
        return x[kept], energy(x[dropped])


def _back_project(columns: Array, weights: Array) -> Array:
    return columns.dot(weights.conj()).conj()


class _ProductBound:
    """Stores each column's product with one unit direction, which bounds its product with any nearby weights.

    With weights = s·direction + rest, |⟨column, weights⟩| ≤ |s|·|⟨column, direction⟩| + ‖column‖·‖rest‖
    (Cauchy–Schwarz).
    """

    def __init__(self, basis: Eigenbasis) -> None:
        self._basis = basis
        n, m = basis.columns.shape
        # This is the largest error of a product of two unit vectors in single precision.
        self._rounding = (m + 8) * float(np.finfo(np.float32).eps)
        self._direction, self._products = np.zeros(m), np.zeros(n)
        self.exclude(np.arange(0))

    @cached_property
    def _single_precision_columns(self) -> Array:
        """The columns, divided by the length of the longest so that single precision cannot overflow."""
        columns = self._basis.columns
        rough = np.empty(columns.shape, np.complex64 if np.iscomplexobj(columns) else np.float32)
        return np.multiply(columns, 1 / self._basis.longest_column, out=rough, casting="same_kind")

    def exclude(self, held: Indices) -> None:
        self._held, self._products_outside = held, self._products.copy()
        self._products_outside[held] = -np.inf

    def columns_to_add(self, sizes: Array, count: int, weights: Array) -> Indices:
        """Return the columns outside the set that may be among the `count` largest, given the `sizes` inside it."""
        length = math.sqrt(energy(weights))
        if not 1e-140 < length < 1e140:
            return (self._products_outside >= 0).nonzero()[0]
        unit = length * self._basis.longest_column
        least = _nth_largest(sizes, count) / unit
        along = float(abs(np.vdot(self._direction, weights))) / length
        margin = least - math.sqrt(max(1 - along * along, 0)) - 2 * self._rounding
        if margin > 0 and len(new := (self._products_outside > margin / (along or 1e-9)).nonzero()[0]) <= _FEW:
            return new

        self._recompute(weights / length)
        new = (self._products_outside > least - self._rounding).nonzero()[0]
        if len(new) <= _FEW:
            return new
        products = self._products_outside[new]
        least = _nth_largest(np.concatenate([sizes / unit, products - self._rounding]), count)
        return new[products > least - self._rounding]

    def _recompute(self, direction: Array) -> None:
        rough = self._single_precision_columns
        single = direction.conj().astype(np.complex64 if direction.dtype.kind == "c" else np.float32)
        self._direction, self._products = direction, np.abs(rough.dot(single)).astype(float)
        self.exclude(self._held)


def _nth_largest(sizes: Array, place: int) -> float:
    """Return the size that ranks `place` from the top, or 0 if there are too few. It sorts `sizes` in place."""
    sizes.sort()
    return sizes.item(-place) if place <= len(sizes) else 0.0
