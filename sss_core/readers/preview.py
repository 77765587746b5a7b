"""The data classes that show a user the first rows of a table. `previewing.py` turns a `Grid` into a `Preview`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

PREVIEW_ROWS = 6


@dataclass(frozen=True)
class Grid:
    """The first rows of a table or an array, as its file holds them. Columns are counted from 1."""

    where: str = ""
    rows: dict[int, Any] = field(default_factory=dict)  # A row's number → its cells, from the file's first column.
    columns: range = range(0)
    parse: Callable[[str], float | complex | None] = float
    names: Sequence[str] = ()
    left_out: frozenset[int] = frozenset()
    index: tuple[int, ...] = ()
    last_filled: int | None = None  # The last column with values. Later columns have only headings.
    factor: float = 1.0
    part: str | None = None
    noun: str = ""  # "line" in text and "row" in a sheet. An array has neither.


@dataclass(frozen=True)
class Column:
    number: int  # Its place in the file, from 1.
    name: str
    role: str  # Such as "A", "b", "index" or "left out"; empty if reading stopped before that was settled.
    key: str  # The value of `leave_out` that selects this column.
    b_name: str  # The value of `b_name` that selects this column.
    cells: list[str]


@dataclass(frozen=True)
class Preview:
    file: str  # The file whose options choose this table's lines and columns: "a" or "b".
    where: str
    rows: list[int]  # The lines or rows that are shown.
    columns: list[Column]  # For a wide table, only the first and the last columns.
    width: int
    holds: str  # "A", "b" or "Ab"
    left_out: list[int]
    noun: str  # "line" or "row"
    has_lines: bool  # False for an array, which has no lines to choose from.
