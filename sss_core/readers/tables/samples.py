"""Read a table that holds a signal: a column of values with gaps, and perhaps their times."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from ..errors import count, listing, quote
from ..guard import Guard
from ..options import ReadOptions
from ..parts import Reading
from .cells import POINT, Notation, is_gap, is_number
from .dates import is_time, parse_times, with_colons, with_separators
from .decimals import read_with_each_mark
from .heading import VAST_CELLS, Heading, take_head
from .layout import Layout
from .rows import AmbiguityError, CellError, MakeError, Places, Row
from .sample_columns import choose_columns
from .sample_layout import LONG_ROW, find_layout, stray_cell_error
from .skipping import RowFilter
from .summary import SummaryFilter
from .values import parse_with_gaps

_HEAD_ROWS = 5_000  # A signal may begin with a long gap.
_SPARE_ROWS = 200  # Read beyond the samples that are wanted, since some rows are titles or empty.
_CELLS_TO_JUDGE = 2_000


@dataclass(frozen=True)
class _Column:
    cells: list[str]
    name: str
    place: str  # Such as 'column 2 ("volts")'.
    make_error: MakeError


def read_samples(
    rows: Iterable[Row], places: Places, options: ReadOptions, guard: Guard, points_may_group: bool
) -> tuple[Notation, Reading]:
    """Return the notation of the values, and a reading of one column with its times.

    The first rows decide which columns are needed, and only those are kept from the rest.
    """
    skipped, summary = RowFilter(*options.line_range, keeps_empty=True), SummaryFilter()
    source = summary(skipped(rows))
    rest = islice(source, (guard.most_samples or 0) + _SPARE_ROWS)
    head = take_head(rest, VAST_CELLS, _HEAD_ROWS)
    if all(not row.width or row.width == 1 < len(row.cells) for row in head[-_HEAD_ROWS // 2 :]):
        head += take_head(rest, VAST_CELLS, guard.most_samples or 0)  # No value has shown its column yet.
    guard.check_sides([sum(len(row.cells) for row in head) // 2])
    layout = find_layout([row for row in head if row.width], skipped.opening_comment, places, options)
    heading, notes = layout.heading, list[str]()
    if len(heading.body) <= 2 and heading.body[0].width >= LONG_ROW and not (options.b_name and layout.names):
        times, values = _along_rows(heading, places)
    else:
        times, values = _down_columns(layout, chain(head, rest), places, options, guard, notes)

    others = list(islice((cell for row in heading.body for cell in row.cells[:40]), _CELLS_TO_JUDGE))
    stamps, how = None, ""
    if times:
        for at in (at for at, cell in enumerate(times.cells) if is_gap(cell)):
            raise times.make_error(at, "the value has no time. Give it one, or remove it.", None)
        if is_time((written := with_separators(times.cells))[0]):
            stamps, how = parse_times(written, options.day_first, times.make_error)
        else:
            notation, stamps = _numbers(times, others, places, options, points_may_group)
            how = "" if notation == POINT else f"with {notation}"
        notes.append(f"Times: {times.place}{how and ', '}{how}.")
    notation, numbers = _numbers(values, others, places, options, points_may_group)
    if np.isnan(numbers).all():
        raise CellError(f"{places.where} has no values in {values.place}. Fill in those that are known.", "b_name")
    notes.append(f"Values: {values.place}.")
    if (unread := next(source, None)) is not None:
        notes.append(f"Nothing was read from {places.row(unread.number)} on.")
    elif summary.held:
        notes.append(summary.note(places))
    # JSON has no lines to skip, and its names are not a row.
    notes[:0] = () if places.in_json else skipped.notes(heading, places)
    reading = Reading(numbers[:, None], places.where, tuple(notes), [values.name], is_table=True)
    return notation, replace(reading, times=stamps, time_name=times.name if times else "")


def _numbers(
    column: _Column, others: list[str], places: Places, options: ReadOptions, points_may_group: bool
) -> tuple[Notation, np.ndarray]:
    """Parse a column. If 1,250 may be about one or over a thousand, the `others` among the cells may show which."""
    (notation, values), *rivals = read_with_each_mark(
        lambda notation: parse_with_gaps(column.cells, notation, places.in_sheet, column.make_error),
        options.decimal,
        points_may_group,
        lambda: True,
    )
    for rival, other in rivals:
        if not any(notation.parse(cell) is not None and rival.parse(cell) is None for cell in others):
            for at in np.flatnonzero(np.abs(other - values) > 0)[:1]:
                problem = f"{quote(column.cells[at])} may be {values[at]:g} or {other[at]:g}. Set the decimal mark."
                raise AmbiguityError(str(column.make_error(int(at), problem, None)), "decimal")
    return notation, values


def _down_columns(
    layout: Layout, rows: Iterator[Row], places: Places, options: ReadOptions, guard: Guard, notes: list[str]
) -> tuple[_Column | None, _Column]:
    """Return the times and the values, and add to the `notes`."""
    roles, heading = choose_columns(layout, places, options), layout.heading
    if roles.text:
        notes.append(f"Left out, as holding no numbers: {listing([places.column(at) for at in roles.text])}.")
    if roles.text and not roles.times and roles.text[0] < roles.values:
        notes.append("The rows count as evenly spaced. If they have dates, write those like 2024-03-31 14:05.")
    above = max((row.number for row in (*heading.titles, heading.header) if row), default=0)
    if places.in_json and heading.header:
        rows, above = islice(rows, 1, None), 0
    numbers, cells, end, blanks = list[int](), list[list[str]](), 0, 0
    for row in rows:
        width = row.width
        if row.number <= above or not (width or numbers or row.is_quoted or (above and heading.width == 1)):
            continue
        if width > heading.width and (heading.width == 1 or any(map(is_number, row.filled(heading.width)))):
            raise stray_cell_error(row, places)
        wanted = [row.cells[at].strip() if at < width else "" for at in (roles.values, *roles.times)]
        if roles.times and all(map(is_gap, wanted)):
            continue
        numbers.append(row.number)
        cells.append(wanted)
        guard.check_sides([len(cells)])
        if width or row.is_quoted:  # Empty rows at the end of a file are not samples.
            end = len(cells)
        blanks += not width
    if len(cells) < (guard.most_samples or 0):
        blanks -= len(cells) - end
        del cells[end:]
    if blanks:
        notes.append(f"{count(blanks, f'empty {places.noun}')} stood for missing samples.")
    if not cells:
        raise CellError(f"{places.where} holds no times or values in those columns.", "b_name")

    def column(texts: list[str], *columns: int) -> _Column:
        place = " and ".join(places.column(at) + (f" ({quote(n)})" if (n := layout.name(at)) else "") for at in columns)
        name = " ".join(map(layout.name, columns)).strip()
        return _Column(texts, name, place, lambda at, *why: places.error(numbers[at], columns[0], *why))

    values, *times = map(list, zip(*cells, strict=True))
    return column(_joined(times), *roles.times) if times else None, column(values, roles.values)


def _joined(columns: list[list[str]]) -> list[str]:
    """Join a date and a time of day, or a year, a month and so on, into one cell for each row."""
    if len(columns) == 1:
        return columns[0]
    if len(columns[0][0]) == len("2024"):
        form = ["{}-{:0>2}", "{}-{:0>2}-{:0>2}", "{}-{:0>2}-{:0>2} {:0>2}:00", "{}-{:0>2}-{:0>2} {:0>2}:{:0>2}"]
        return list(map(form[len(columns) - 2].format, *columns))
    dates, clocks = with_separators(columns[0]), with_colons(columns[1])
    return [
        "" if is_gap(date) or is_gap(clock) else f"{date} {clock}" for date, clock in zip(dates, clocks, strict=True)
    ]


def _along_rows(heading: Heading, places: Places) -> tuple[_Column | None, _Column]:
    """Return the times and the values of a signal that is written as one row, or as two with the times first."""
    body = heading.body
    labels = ["".join(row.cells[:1]).strip() for row in body]
    # A blank first cell is the corner of a table if the second row has a label, and otherwise a gap.
    label = labels[0] or labels[-1]
    skip = int(not (is_number(label) or is_time(label) or is_gap(label)))
    width = max(row.width for row in body) if len(body) == 2 else len(body[0].cells)

    def along(row: Row, label: str) -> _Column:
        cells = [row.cells[at].strip() if at < len(row.cells) else "" for at in range(skip, width)]
        place = f"along {places.row(row.number)}"
        return _Column(cells, label if skip else "", place, lambda at, *why: places.error(row.number, at + skip, *why))

    return along(body[0], labels[0]) if len(body) == 2 else None, along(body[-1], labels[-1])
