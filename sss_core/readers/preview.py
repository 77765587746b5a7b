"""The first rows of each table as they were parsed, with each column's role."""

from dataclasses import dataclass

from .errors import shorten
from .parts import PREVIEW_ROWS, Grid
from .pointing import key

_FIRST_COLUMNS, _LAST_COLUMNS = 250, 50


@dataclass(frozen=True)
class Column:
    number: int  # Its place in the file, from 1.
    name: str
    role: str  # Such as "A", "b", "index" or "left out"; empty if reading stopped before that was settled.
    key: str  # What `leave_out` takes to mean this column.
    b_name: str  # What `b_name` takes.
    cells: list[str]


@dataclass(frozen=True)
class Preview:
    file: str  # Whose options choose its lines and columns: "a" or "b".
    where: str
    rows: list[int]  # The lines or rows that are shown.
    columns: list[Column]  # Of a wide table, the first and the last.
    width: int
    holds: str  # "A", "b" or "Ab"
    left_out: list[int]
    noun: str  # "line" or "row"
    has_lines: bool  # An array has none to choose from.


def preview(grid: Grid, file: str, holds: str, b_column: int | None, other_role: str) -> Preview:
    places, rows = grid.columns, dict(list(grid.rows.items())[:PREVIEW_ROWS])
    names = dict(zip(places, grid.names, strict=False))
    headings, columns = set(grid.names), []
    roles = dict.fromkeys(grid.index, "index") | dict.fromkeys(grid.left_out, "left out")
    roles |= {b_column: "b"} if b_column else {}
    for place in sorted({*places[:_FIRST_COLUMNS], *places[-_LAST_COLUMNS:], *filter(None, [b_column])}):
        written = key(place, headings)
        cells = [_text(row[place - 1], grid) if place <= len(row) else "" for row in rows.values()]
        b_name = f"{grid.part}:{written}" if grid.part and holds == "b" else written
        role = roles.get(place, other_role if place <= (grid.last_filled or place) else "not used")
        columns.append(Column(place, shorten(names.get(place, "")), role, written, b_name, cells))
    gone = sorted(grid.left_out)
    return Preview(file, grid.where, list(rows), columns, len(places), holds, gone, grid.noun or "row", bool(grid.noun))


def _text(cell: str | float | complex, grid: Grid) -> str:
    number = grid.parse(cell) if isinstance(cell, str) else cell
    return shorten(str(cell).strip()) if number is None else f"{number * grid.factor:.8g}"
