"""Find a table's decimal mark by trying each. If the whole table can be read with both, both readings are kept."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from ..guard import Guard
from ..options import ReadOptions
from ..parts import Reading
from .cells import COMMA, GROUPED_COMMA, GROUPED_POINT, Notation
from .rows import CellError, Places, Row
from .table import read_table

# Matches numbers that must have thousands separators, such as 1,234.5 and 1,234,567.
_SURELY_GROUPED = re.compile(r"\d[.,]\d{3}[.,]\d|,\d\d,\d{3}")


def read_with_each_mark(
    rows: Callable[[], Iterable[Row]],
    places: Places,
    options: ReadOptions,
    guard: Guard,
    points_may_group: bool = False,
) -> list[tuple[Notation, Reading]]:
    failures: list[CellError] = []

    def attempt(notation: Notation) -> list[tuple[Notation, Reading]]:
        try:
            readings = read_table(rows, notation, places, options, guard)
        except CellError as failure:
            failures.append(failure)
            return []
        return [
            (notation, replace(r, choices={"decimal": f"the numbers have {notation}"} | r.choices)) for r in readings
        ]

    if found := attempt(Notation(options.decimal or ".")):
        return found + (attempt(GROUPED_COMMA) if points_may_group and not options.decimal else [])
    if failures[0].option == "decimal":
        if options.decimal:
            found = attempt(Notation(options.decimal, grouped=True))
        elif found := attempt(COMMA):
            found += attempt(GROUPED_POINT)
        elif any(_SURELY_GROUPED.search(cell) for row in rows() for cell in row.cells):
            found = attempt(GROUPED_POINT) or attempt(GROUPED_COMMA)
    if not found:
        raise furthest_failure(failures)
    return found


def furthest_failure(failures: list[CellError]) -> CellError:
    """Return the failure that came latest in the file, since that attempt is the likeliest to match its format."""
    return max(failures, key=lambda failure: failure.place)
