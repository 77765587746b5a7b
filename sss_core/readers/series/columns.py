"""Find a signal's heading, its column of values and its column of times."""

from dataclasses import replace

import numpy as np

from ..column_lookup import find_columns, no_such_column
from ..errors import ReadError, count, listing, quote
from ..names import REMARK_NAMES, is_one_of, names_an_index, names_time
from ..options import ReadOptions
from ..tables.cells import counts_up, is_number
from ..tables.rows import Places, Row
from .cells import MakeError, dates, is_gap, is_time, numbers, with_dashes
from .loaded import KINDS, LoadedSignal
from .rows import Rows

_LONG_ROW = 8  # A table of one or two rows with at least this many cells is a signal written along its rows.


def read_columns(table: Rows, options: ReadOptions) -> LoadedSignal:
    places, notes = table.places, [table.note]
    rows = [row for row in table.rows if not row.is_comment]
    if comments := len(table.rows) - len(rows):
        notes.append(f"Skipped {count(comments, 'comment')}.")
    above, body = _split_heading(rows, places)
    while not body[-1].width and not (table.is_cut or body[-1].is_quoted):
        body.pop()
    if len(body) <= 2 and body[0].width >= _LONG_ROW:
        return _from_long_rows(body, table, options)

    used = sorted({at for row in body for at, cell in enumerate(row.cells) if cell.strip()})
    heading = next((row for row in above if row.width == used[-1] + 1 and len(used) > 1), above[-1] if above else None)
    names = heading.filled() if heading else []
    if heading and places.is_spaced and len(names) != used[-1] + 1:
        names = [" ".join(names)] if len(used) == 1 else []
    if above:
        notes.append(f"Not data: {listing([f'{places.row(row.number)} ({row.quoted})' for row in above], 3)}.")
    names += [""] * (used[-1] + 1 - len(names))
    _require_even_width(body, used, names, places)

    if remarks := _remark_columns(body, used, names):
        notes.append(f"Left out, as holding no numbers: {listing([places.column(at) for at in remarks])}.")
        used, names = (
            [at for at in used if at not in remarks],
            ["" if at in remarks else n for at, n in enumerate(names)],
        )

    time_at, value_at = _choose_columns(body, used, names, options.b_name, places)
    if time_at is not None:
        body = [row for row in body if not (is_gap(_cell(row, time_at)) and is_gap(_cell(row, value_at)))]
        if not body:
            raise ReadError(f"{places.where} holds no times or values in those columns.", "b_name")
    elif blanks := sum(not row.width for row in body):
        notes.append(f"{count(blanks, f'empty {places.noun}')} stood for missing samples.")

    def read(at: int, role: str) -> np.ndarray:
        def make_error(position: int, problem: str, option: str | None) -> ReadError:
            return places.error(body[position].number, at, problem, option)

        found, how = _read([_cell(row, at, options.decimal) for row in body], role, table, options, make_error)
        name = f" ({quote(names[at])})" if names[at] else ""
        notes.append(f"{role}: {places.column(at)}{name}{f', {how}' if how else ''}.")
        return found

    times = None if time_at is None else read(time_at, "Times")
    values = read(value_at, "Values")
    if table.is_cut:
        notes.append(f"Nothing was read past {places.row(table.rows[-1].number)}.")
    return LoadedSignal(values, times, tuple(notes), None, "" if time_at is None else names[time_at], names[value_at])


def _read(
    cells: list[str], role: str, table: Rows, options: ReadOptions, make_error: MakeError
) -> tuple[np.ndarray, str]:
    if role == "Times":
        for at, cell in enumerate(cells):
            if is_gap(cell):
                raise make_error(at, "the value has no time. Give it one, or remove it.", None)
        cells = with_dashes(cells)
        if is_time(cells[0]):
            return dates(cells, make_error)
    found, notation = numbers(cells, options.decimal, table.points_may_group, make_error)
    return found, notation and f"with {notation}"


def _cell(row: Row, at: int, decimal: str | None = None) -> str:
    if at >= len(row.cells):
        return ""
    # A sheet's stored numbers were written out with a point. Give them the comma that the user chose for its text.
    is_stored = decimal == "," and row.stored and isinstance(row.stored[at], float)
    return row.cells[at].replace(".", ",") if is_stored else row.cells[at].strip()


def _is_data(row: Row) -> bool:
    """Whether a row holds data. A row that starts with a number does, even if a later cell is wrong."""
    cells = [cell.strip() for cell in row.cells[:40] if cell.strip()]
    if not cells:
        return False
    if is_number(cells[0]) or is_time(cells[0]) or all(is_gap(cell) or is_number(cell) for cell in cells):
        return True
    if row.width > _LONG_ROW:
        return all(is_number(cell) or is_gap(cell) for cell in cells[1:])
    return len(cells) == 1 and cells[0].lstrip("+-−")[:1].isdigit() and " " not in cells[0]


def _split_heading(rows: list[Row], places: Places) -> tuple[list[Row], list[Row]]:
    """Split the rows into the titles and headings at the top, and the data below them."""
    start = next((at for at, row in enumerate(rows) if _is_data(row)), None)
    if start is None:
        raise ReadError(f"{places.where} holds no {places.noun}s that start with a number or a date. {KINDS}")
    first, below = rows[start], [_cell(row, 0) for row in rows[start + 1 : start + 9]]
    # pandas heads unnamed columns 0 and 1, beside an index of its own. Such a row is a heading and not data.
    if not _cell(first, 0) and counts_up(first.filled(1), (0,)) and counts_up(below, (0,)):
        start += 1
    elif start > 1 and _has_malformed_time(*rows[start - 2 : start + 1]):
        start -= 1
    above = [row for row in rows[:start] if row.width]
    # In a single column, empty rows under the heading are gaps.
    if above and all(row.width < 2 for row in rows[start : start + 99]):
        start = rows.index(above[-1]) + 1
    elif not above:
        while start and rows[start - 1].is_quoted:
            start -= 1
    return above, rows[start:]


def _has_malformed_time(heading: Row, row: Row, below: Row) -> bool:
    """Whether `row`, between a heading and the data, is a row of data whose time is malformed."""
    is_alike = heading.width == row.width == below.width > 1
    return is_alike and is_number(row.filled()[-1]) and not is_number(heading.filled()[-1])


def _remark_columns(body: list[Row], used: list[int], names: list[str]) -> list[int]:
    """Return the columns that hold only words.

    If dropping them would leave a single column, they may be values written with their units. They then count only if
    they are headed as remarks.
    """
    wordy = [at for at in used[1:] if not any(is_number(_cell(row, at)) or is_time(_cell(row, at)) for row in body)]
    return wordy if len(used) - len(wordy) > 1 else [at for at in wordy if is_one_of(names[at], REMARK_NAMES)]


def _require_even_width(body: list[Row], used: list[int], names: list[str], places: Places) -> None:
    """Refuse a stray cell beside the table, which would make a column of values look like a column of times."""
    if len(used) > 1 and not names[used[-1]]:
        wide = [row for row in body if len(row.cells) > used[-1]]
        if 50 * len(wide) < len(body) or (len(wide) == 1 < len(body)):
            raise places.error(wide[0].number, used[-1], "this cell stands beside the table. Remove it.")


def _choose_columns(
    body: list[Row], used: list[int], names: list[str], wanted: str | None, places: Places
) -> tuple[int | None, int]:
    """Return the column of times, or None if there is none, and the column of values."""
    first = [_cell(row, used[0]) for row in body[:50] if row.width]
    is_index = counts_up(first) and (not names[used[0]] or names_an_index(names[used[0]]))
    timed = [at for at in used if names_time(names[at]) or is_time(_cell(body[0], at))]
    if wanted:
        meant = find_columns(wanted, names, range(1, len(names) + 1))
        if not meant:
            raise no_such_column(wanted, names if any(names) else [], range(1, len(names) + 1), places.where, "b_name")
        return next((at for at in timed or used[:1] if at != meant[0]), None), meant[0]
    if len(used) == 3 and is_index and used[1] in timed:
        used = used[1:]
    if len(used) > 2:
        shown = listing([quote(names[at]) if names[at] else at + 1 for at in used])
        raise ReadError(f"{places.where} has {len(used):,} columns: {shown}. Name the column of values.", "b_name")
    if len(used) == 1:
        if any(names[used[0] + 1 :]):
            raise ReadError(f"{places.where} has no values under {quote(names[-1])}. Fill in those that are known.")
        return None, used[0]
    return (used[1], used[0]) if timed == used[1:] and not is_index else (used[0], used[1])


def _from_long_rows(body: list[Row], table: Rows, options: ReadOptions) -> LoadedSignal:
    label = _cell(body[0], 0)
    skip = int(not (is_number(label) or is_gap(label) or is_time(label)))
    width = body[0].width if len(body) == 2 else len(body[0].cells)

    def read(row: Row, role: str) -> np.ndarray:
        def make_error(position: int, problem: str, option: str | None) -> ReadError:
            return table.places.error(row.number, position + skip, problem, option)

        cells = [_cell(row, at, options.decimal) for at in range(skip, max(width, body[-1].width))]
        return _read(cells, role, table, options, make_error)[0]

    signal = LoadedSignal(read(body[-1], "Values"), None, (table.note, "The values are in one row."))
    if len(body) == 1:
        return signal
    notes = (table.note, "Times are in the first row, and values in the second.")
    return replace(signal, times=read(body[0], "Times"), notes=notes)
