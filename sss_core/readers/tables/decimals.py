"""Find a table's decimal mark by trying each. If the whole table can be read with both, both readings are kept."""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from .cells import COMMA, GROUPED_COMMA, GROUPED_POINT, Notation
from .rows import CellError, Row

T = TypeVar("T")

# Matches numbers that must have thousands separators, such as 1,234.5 and 1,234,567.
_SURELY_GROUPED = re.compile(r"\d[.,]\d{3}[.,]\d|,\d\d,\d{3}")


def read_with_each_mark(
    read: Callable[[Notation], T], decimal: str | None, points_may_group: bool, may_be_grouped: Callable[[], bool]
) -> list[tuple[Notation, T]]:
    """Return each notation with which `read` succeeds, and its result. The plainest notation comes first.

    `may_be_grouped` says whether to try thousands separators, once both decimal marks have failed without them.
    """
    failures: list[CellError] = []

    def attempt(notation: Notation) -> list[tuple[Notation, T]]:
        try:
            return [(notation, read(notation))]
        except CellError as failure:
            failures.append(failure)
            return []

    if found := attempt(Notation(decimal or ".")):
        return found + (attempt(GROUPED_COMMA) if points_may_group and not decimal else [])
    if failures[0].option == "decimal":
        if decimal:
            found = attempt(Notation(decimal, grouped=True))
        elif found := attempt(COMMA):
            found += attempt(GROUPED_POINT)
        elif may_be_grouped():
            found = attempt(GROUPED_POINT) or attempt(GROUPED_COMMA)
    if not found:
        raise furthest_failure(failures)
    return found


def has_thousands_separators(rows: Iterable[Row]) -> bool:
    return any(_SURELY_GROUPED.search(cell) for row in rows for cell in row.cells)


def furthest_failure(failures: list[CellError]) -> CellError:
    """Return the failure that came latest in the file, since that attempt is the likeliest to match its format."""
    return max(failures, key=lambda failure: failure.place)
