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
    """The first rows of a table as they were parsed, with each column's role.

    Attributes
    ----------
    file : {"a", "b"}
        The argument of `read_problem` whose options choose this table's lines and columns.
    where : str
        The file, and the sheet or variable within it, in words.
    rows : list of int
        The numbers of the lines or rows that are shown, of which there are at most six.
    columns : list of Column
        The columns, or only the first 250 and the last 50 of a wide table, and b. Each has its `number` from 1, its
        `name`, and its `cells` as text. Its `role` is such as "A", "b", "index" or "left out", or empty if reading
        stopped before that was settled. Its `key` and `b_name` are the values of the options `leave_out` and `b_name`
        that select it.
    width : int
        The number of columns in the whole table.
    holds : {"A", "b", "Ab"}
        What the table holds.
    left_out : list of int
        The numbers of the columns that were left out.
    noun : {"line", "row"}
        What `rows` counts: lines of text, or rows of a sheet or an array.
    has_lines : bool
        False for an array, which has no lines to choose from.

    Examples
    --------
    >>> from sss_core.readers import Source, read_problem
    >>> (preview,) = read_problem(Source("data.csv", b"p,q,y\\n1,0,2.5\\n0,1,3.5")).previews
    >>> [(column.name, column.role) for column in preview.columns]
    [('p', 'A'), ('q', 'A'), ('y', 'b')]
    """

    file: str
    where: str
    rows: list[int]
    columns: list[Column]
    width: int
    holds: str
    left_out: list[int]
    noun: str
    has_lines: bool
