"""Build the preview of a table: its first rows as they were parsed, with each column's role."""

from .column_lookup import column_key
from .errors import shorten
from .preview import PREVIEW_ROWS, Column, Grid, Preview

_FIRST_COLUMNS, _LAST_COLUMNS = 250, 50


def make_preview(grid: Grid, file: str, holds: str, b_column: int | None, other_role: str) -> Preview:
    places, rows = grid.columns, dict(list(grid.rows.items())[:PREVIEW_ROWS])
    names = dict(zip(places, grid.names, strict=False))
    headings, columns = set(grid.names), []
    roles = dict.fromkeys(grid.index, "index") | dict.fromkeys(grid.left_out, "left out")
    roles |= {b_column: "b"} if b_column else {}
    for place in sorted({*places[:_FIRST_COLUMNS], *places[-_LAST_COLUMNS:], *filter(None, [b_column])}):
        written = column_key(place, headings)
        cells = [_text(row[place - 1], grid) if place <= len(row) else "" for row in rows.values()]
        b_name = f"{grid.part}:{written}" if grid.part and holds == "b" else written
        role = roles.get(place, other_role if place <= (grid.last_filled or place) else "not used")
        columns.append(Column(place, shorten(names.get(place, "")), role, written, b_name, cells))
    gone = sorted(grid.left_out)
    return Preview(file, grid.where, list(rows), columns, len(places), holds, gone, grid.noun or "row", bool(grid.noun))


def _text(cell: str | float | complex, grid: Grid) -> str:
    number = grid.parse(cell) if isinstance(cell, str) else cell
    return shorten(str(cell).strip()) if number is None else f"{number * grid.factor:.8g}"
