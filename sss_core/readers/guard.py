"""Refuse a file that is past the limits, from sizes that are known before it is unpacked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

from ..limits import Limits
from .errors import ReadError, dimensions

MOST_VARIABLES = 5_000
_ADVICE = "Use a smaller file, or the command line, which has no limits."


@dataclass(frozen=True)
class Guard:
    """The size limits for one file or variable. `where` names that file or variable in messages."""

    where: str
    limits: Limits | None
    holds_matrix: bool = False  # The limit on dense rows is for A, not for b or x.
    transpose: bool = False
    allows_gaps: bool = False  # NaN stands for what was not measured.
    allows_infinity: bool = False  # So does infinity in a scan, where it is −log 0.
    most_dimensions: int = 2
    most_samples: int | None = None  # If set, a table holds a signal, and is read no further than this.

    @property
    def holds_signal(self) -> bool:
        return self.most_samples is not None

    def within(self, part: str) -> "Guard":
        return replace(self, where=f"{self.where}, {part}")

    @property
    def longest_side(self) -> float:
        """The most rows or columns allowed. Even for a sparse A, solvers keep a dozen vectors as long as each side."""
        return max(self.limits.matrix_entries // 10, self.limits.dense_rows) if self.limits else math.inf

    def refuse(self, reason: str, option: str | None = None) -> NoReturn:
        raise ReadError(f"{self.where} is too large: {reason}. {_ADVICE}", option)

    def check_bytes(self, size: int, verb: str = "takes") -> None:
        if self.limits and size > self.limits.upload_bytes:
            self.refuse(f"it {verb} more than the limit of {self.limits.upload_bytes / 2**20:.4g} MB")

    def check_entries(self, entries: int) -> None:
        if self.limits and entries > self.limits.matrix_entries:
            self.refuse(f"it has more than the limit of {self.limits.matrix_entries:,} entries")

    def check_variables(self, variables: int) -> None:
        if self.limits and variables > MOST_VARIABLES:
            self.refuse(f"it holds more than {MOST_VARIABLES:,} variables")

    def check_sides(self, shape: Sequence[int]) -> None:
        if max(shape, default=0) > self.longest_side:
            self.refuse(f"it has more than the limit of {self.longest_side:,} rows or columns")

    def check_sparse(self, shape: Sequence[int], stored: int) -> None:
        self.check_sides(shape)
        self.check_entries(stored)

    def check_dense(self, shape: Sequence[int]) -> None:
        if not self.limits:
            return
        if math.prod(shape) > self.limits.matrix_entries:
            self.refuse(f"it is {dimensions(shape)}, and the limit is {self.limits.matrix_entries:,} entries")
        self.check_sides(shape)
        sides = [side for side in shape if side != 1] if len(shape) > 2 else shape
        if len(sides) == 2:
            self.check_dense_rows(*sides)

    def check_dense_rows(self, rows: int, columns: int) -> None:
        if self.transpose:
            rows, columns = columns, rows
        if self.limits and self.holds_matrix and rows > self.limits.dense_rows:
            reason = f"it has more than the limit of {self.limits.dense_rows:,} rows for a dense A"
            if 1 < columns <= self.limits.dense_rows:
                self.refuse(f"{reason} (if each column is a measurement, transpose it)", "transpose")
            self.refuse(reason)
