"""The way from rows of cells, of a text or of a sheet, to the readings of a table."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ..guard import Guard
from ..options import ReadOptions
from ..parts import Reading
from .cells import Notation
from .decimals import has_thousands_separators, read_with_each_mark
from .rows import Places, Row
from .samples import read_samples
from .table import read_table


def read_rows(
    rows: Callable[[], Iterable[Row]],
    places: Places,
    options: ReadOptions,
    guard: Guard,
    points_may_group: bool = False,
) -> list[tuple[Notation, Reading]]:
    """Return each way in which the rows can be read, with the notation of its numbers."""
    if guard.holds_signal:
        return [read_samples(rows(), places, options, guard, points_may_group)]
    found = read_with_each_mark(
        lambda notation: read_table(rows, notation, places, options, guard),
        options.decimal,
        points_may_group,
        lambda: has_thousands_separators(rows()),
    )
    return [
        (notation, replace(reading, choices={"decimal": f"the numbers have {notation}"} | reading.choices))
        for notation, readings in found
        for reading in readings
    ]
