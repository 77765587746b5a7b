"""A budget that is counted in work rather than time, so that a result repeats on any machine.

A unit is about what it takes to touch one number in memory: on a laptop, a nanosecond.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple


def factorising(rows: int, columns: int) -> float:
    """The work of a QR or Cholesky factorisation, or of a product of two such blocks."""
    return 0.15 * rows * columns * min(rows, columns) + 10 * rows * columns + 5e4


class Cost(NamedTuple):
    """The work of one product with A as the caller gave it, and the most work that a whole solve may take."""

    product: float
    solve: float


def dense_cost(matrix_bytes: int, columns: int) -> Cost:
    """A dense matrix gets a large budget, because the search over supports works best on stored columns."""
    product = 0.05 * matrix_bytes + 5e3
    return Cost(product, 3e10 + 10_000 * _l1_iteration(product, columns))


def sparse_cost(shape: tuple[int, int], entries: int) -> Cost:
    product = 1.5 * entries + 10 * sum(shape) + 4e4
    iteration = _l1_iteration(product, shape[1])
    # The second term gives a small matrix enough for a search as well.
    return Cost(product, 3000 * iteration + min(2000 * iteration, 2e9))


def operator_cost(shape: tuple[int, int]) -> Cost:
    """Assume that a product costs as much as a fast transform. The true cost is unknown, so count products."""
    product = 60 * sum(shape) + 6e4
    return Cost(product, 8500 * product)


def _l1_iteration(product: float, columns: int) -> float:
    return 2.3 * product + 60 * columns + 1e5


class _Spent(Exception):
    pass


class Budget:
    def __init__(self, units: float = math.inf) -> None:
        self.units, self.spent, self.cut_something_short = units, 0.0, False
        self.reserved = 0.0  # units that may not be spent yet
        self._limit = math.inf

    @property
    def left(self) -> float:
        return max(min(self.units - self.reserved, self._limit) - self.spent, 0.0)

    def spend(self, units: float) -> None:
        """Charge for work that is about to be done. Inside `allowing`, end that block if it cannot be afforded."""
        if self._limit < math.inf and units > self.left:
            raise _Spent
        self.spent += units

    @contextmanager
    def allowing(self, share: float) -> Iterator[None]:
        """Limit a `with` block to this share of what is left. At the limit the block ends early, with no error."""
        outer, self._limit = self._limit, self.spent + share * self.left
        try:
            yield
        except _Spent:
            self.cut_something_short = True
        finally:
            self._limit = outer
