"""Read rows of cells, from text or a sheet, in each way that their header and first columns allow."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from ..errors import ReadError, listing, quote
from ..guard import Guard
from ..names import names_an_index
from ..options import ReadOptions
from ..parts import Reading
from ..preview import PREVIEW_ROWS, Grid
from .cells import Notation, counts_up, is_number
from .heading import VAST_CELLS, Heading, find_heading, has_a_number, is_mostly_numbers, take_head
from .labels import (
    DATA,
    EITHER,
    LABELS,
    PROBABLY_LABELS,
    Interpretations,
    interpret_first_column,
    interpret_further_columns,
)
from .layout import Layout, find_names, with_columns
from .rows import CellError, NoNumbersError, Places, Row
from .skipping import RowFilter
from .summary import SummaryFilter
from .values import ValueParser


def read_table(
    rows: Callable[[], Iterable[Row]], notation: Notation, places: Places, options: ReadOptions, guard: Guard
) -> list[Reading]:
    """Read a table. Rows such as "Total" that sum it up are left out, unless the sizes of A and b need them."""

    def read(keep: Callable[[Iterator[Row]], Iterator[Row]]) -> list[Reading]:
        skipped = RowFilter(*options.line_range)
        return _read(keep(skipped(rows())), skipped, notation, places, options, guard)

    summary = SummaryFilter()
    try:
        readings = read(summary)
    except CellError:
        if not summary.held:
            raise
        return read(iter)
    if not summary.held:
        return readings
    readings = [reading.with_notes(summary.note(places)) for reading in readings if summary.sums_up(reading, notation)]
    if not readings:
        return read(iter)
    with suppress(ReadError):
        readings += [replace(reading, is_last_resort=True) for reading in read(iter)]
    return readings


def _read(
    rest: Iterator[Row], skipped: RowFilter, notation: Notation, places: Places, options: ReadOptions, guard: Guard
) -> list[Reading]:
    head = take_head(rest)
    grid = _grid(head, None, notation, places)
    try:
        layout = _layout(head, skipped, places, options)
        grid = _grid(layout.heading.body, layout, notation, places)
        layout = with_columns(layout, places, options, guard)
        grid = replace(grid, left_out=layout.left_out)
        values, first_cells = ValueParser(layout, notation, places, guard).parse(chain(layout.heading.body, rest))
    except CellError as error:
        kind = type(error) if any(map(is_mostly_numbers, head)) else NoNumbersError
        shown = kind(str(error), error.option, error.place, error.value)
        shown.grid = grid
        raise shown from None
    heading = layout.heading
    plain = Reading(
        values,
        places.where,
        skipped.notes(heading, places),
        layout.names and [layout.name(at) for at in layout.columns],
        hint=skipped.hint(heading, layout.has_labels, places),
        is_table=True,
        are_names_sure=layout.are_names_sure,
        columns=[at + 1 for at in layout.columns],
        grid=grid,
    )
    readings: list[Reading] = []
    header_interpretations = (
        _interpret_first_row(layout, values) if options.header is None and not layout.names else DATA
    )
    for is_header, is_last_resort in header_interpretations.items():
        reading = replace(plain, is_last_resort=is_last_resort)
        if len(header_interpretations) > 1:
            reading = _with_first_row(reading, bool(is_header), heading, places)
        readings += _with_each_index(reading, first_cells[is_header:], layout, places, options, guard)
    guard.check_dense(min(reading.values.shape for reading in readings))
    return readings


def smallest_shape(
    rows: Iterable[Row], total: int, places: Places, options: ReadOptions, guard: Guard
) -> tuple[int, int]:
    """Return the smallest shape that a table with `total` rows can turn out to have, from its first rows alone."""
    skipped = RowFilter(*options.line_range)
    head = take_head(skipped(rows), VAST_CELLS)
    layout = with_columns(_layout(head, skipped, places, options), places, options, guard)
    body, margin = layout.heading.body, layout.heading.margin
    start = margin + layout.has_labels
    may_be_header = not layout.names and counts_up([cell.strip() for cell in body[0].cells[start : start + 9]])
    labels = [row.cells[margin].strip() for row in body[may_be_header:]]
    may_be_index = not layout.has_labels and not interpret_first_column(labels, layout, guard.holds_matrix).get(1, True)
    further = sum(map(names_an_index, (layout.names or [])[1:9]))
    return total - (len(head) - len(body)) - may_be_header, max(len(layout.columns) - may_be_index - further, 1)


def _layout(head: list[Row], skipped: RowFilter, places: Places, options: ReadOptions) -> Layout:
    # Fall back on rows with any number. A table that is mostly text can be read once those columns are left out.
    heading = find_heading(head, options.header, is_mostly_numbers) or find_heading(head, options.header, has_a_number)
    if heading is None:
        raise no_numbers(head, places, options)
    return find_names(heading, skipped.opening_comment, places, options.header)


def _grid(rows: list[Row], layout: Layout | None, notation: Notation, places: Places) -> Grid:
    shown = {row.number: row.cells for row in rows[: PREVIEW_ROWS + 1]}
    widest = max((row.width for row in rows), default=0)
    if layout is None:
        return Grid(places.where, shown, range(1, widest + 1), notation.parse, noun=places.noun)
    margin, names = layout.heading.margin, layout.names or []
    columns = range(margin + 1, max(widest, layout.heading.width, margin + len(names)) + 1)
    return Grid(places.where, shown, columns, notation.parse, names, last_filled=layout.heading.width, noun=places.noun)


def no_numbers(head: list[Row], places: Places, options: ReadOptions) -> NoNumbersError:
    if not head and options.lines:
        return NoNumbersError(f"{places.where} holds no numbers in {places.noun}s {options.lines}.", "lines")
    if not head:
        return NoNumbersError(
            f"{places.where} holds no numbers. Check that it is the right one.",
            "skip_rows" if options.skip_rows else None,
        )
    row = head[min(1, len(head) - 1)]  # The first may be a header.
    column, cell = next(((at, c) for at, c in enumerate(row.cells) if c.strip() and not is_number(c)), (0, ""))
    advice = "Leave only numbers below the header" + ("." if places.in_sheet else ", or set the separator.")
    problem = f"{quote(cell.strip())} is not a number, and no rows of numbers were found. {advice}"
    return NoNumbersError(str(places.error(row.number, column, problem)), None if places.in_sheet else "delimiter")


def _interpret_first_row(layout: Layout, values: np.ndarray) -> Interpretations:
    """Return the possible readings of the first row, since 0, 1, 2… may be the names that pandas gives to columns."""
    cells, below = layout.heading.body[0].filled(layout.heading.margin + layout.has_labels), values[1:]
    if not len(below) or not counts_up(cells):
        return DATA
    sample = below[:50]
    stands_out = (len(cells) >= 3 and (sample != np.round(sample)).any()) or (
        len(cells) >= 5 and np.abs(sample).max() < len(cells) / 2
    )
    if cells[0] == "1":
        return EITHER if stands_out else DATA
    return PROBABLY_LABELS if stands_out else EITHER


def _with_first_row(reading: Reading, is_header: bool, heading: Heading, places: Places) -> Reading:
    row = heading.body[0]
    assumption = f"{places.row(row.number)} ({row.quoted}) is {'a header' if is_header else 'data'}"
    reading = replace(reading.with_notes(f"Taken that {assumption}."), choices={"header": assumption})
    if not is_header:
        return reading
    grid = replace(reading.grid, rows=dict(list(reading.grid.rows.items())[1:]), names=row.filled(heading.margin))
    names = [row.cells[place - 1].strip() for place in reading.column_numbers]
    return replace(reading, values=reading.values[1:], column_names=names, grid=grid)


def _with_each_index(
    table: Reading, labels: list[str], layout: Layout, places: Places, options: ReadOptions, guard: Guard
) -> Iterator[Reading]:
    margin, interpretations = layout.heading.margin, LABELS if layout.has_labels else DATA
    may_have_index = options.index is None and layout.has_first_column and table.values.shape[1] > 1
    if may_have_index and not layout.has_labels and layout.name(margin) != options.b_name:
        interpretations = interpret_first_column(labels, layout, guard.holds_matrix, table.values)
    for is_index, is_last_resort in interpretations.items():
        reading = replace(table, is_last_resort=table.is_last_resort or is_last_resort)
        assumption = f"{places.column(margin)} ({quote(', '.join(labels[:4]))}) is {'an index' if is_index else 'data'}"
        if is_index or len(interpretations) > 1:
            reading = replace(reading, choices=reading.choices | {"index": assumption})
        if not is_index:
            yield reading if interpretations.get(1, True) else reading.with_notes(f"Taken that {assumption}.")
            continue
        reading = reading.with_notes(f"Taken that {assumption}.").select_columns(slice(not layout.has_labels, None))
        names = reading.column_names or []
        leading = names[: names.index(options.b_name) + 2] if options.b_name in names else names
        for more, is_doubtful in (
            interpret_further_columns(reading.values, leading) if guard.holds_matrix else DATA
        ).items():
            notes = [f"So is {listing([quote(name) for name in names[:more]])}."] if more else []
            yield replace(
                reading.with_notes(*notes).select_columns(slice(more, None)),
                row_names=labels,
                is_last_resort=reading.is_last_resort or is_doubtful,
                grid=replace(reading.grid, index=(margin + 1, *reading.column_numbers[:more])),
            )
