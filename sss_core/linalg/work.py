"""A budget that is counted in work rather than time, so that a result repeats on any machine.

A unit is about what it takes to touch one number in memory: on a laptop, a nanosecond.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager


def factorising(rows: int, columns: int) -> float:
    """The work of a QR or Cholesky factorisation, or of a product of two such blocks."""
    return 0.15 * rows * columns * min(rows, columns) + 10 * rows * columns + 5e4


class _Spent(Exception):
    pass


class Budget:
    def __init__(self, units: float = math.inf) -> None:
        self.units, self.spent, self.cut_something_short = units, 0.0, False
        self.kept_back = 0.0  # for later
        self._limit = math.inf

    @property
    def left(self) -> float:
        return max(min(self.units - self.kept_back, self._limit) - self.spent, 0.0)

    def spend(self, units: float) -> None:
        """Call before the work. Within `allowing`, it ends that block if the work cannot be afforded."""
        if self._limit < math.inf and units > self.left:
            raise _Spent
        self.spent += units

    @contextmanager
    def allowing(self, share: float) -> Iterator[None]:
        """The block ends early, and quietly, rather than take more than this share of what is left."""
        outer, self._limit = self._limit, self.spent + share * self.left
        try:
            yield
        except _Spent:
            self.cut_something_short = True
        finally:
            self._limit = outer
