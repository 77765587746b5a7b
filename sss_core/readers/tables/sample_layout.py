"""Where a signal's samples begin in its table, and what its columns are called.

A matrix is found by the width that most of its rows have. A signal's rows may lack any value, so its samples are found
by the column in which their numbers or times begin.
"""

from collections import Counter
from dataclasses import replace
from itertools import islice

from ..column_lookup import find_columns
from ..errors import quote
from ..names import names_time
from ..options import ReadOptions
from .cells import counts_up, is_gap, is_name, is_number
from .dates import is_time
from .heading import Heading, split_heading
from .layout import Layout, find_names
from .rows import CellError, Places, Row
from .table import no_numbers

LONG_ROW = 8  # A table of one or two rows with at least this many cells is a signal written along its rows.
_CELLS_TO_JUDGE, _ROWS_TO_JUDGE, _MOST_DATED_TITLES = 40, 500, 5


def find_layout(head: list[Row], comment: Row | None, places: Places, options: ReadOptions) -> Layout:
    """Lay out a table from its first rows that are not empty."""
    start = _first_sample(head, options.header)
    if start is None:
        raise no_numbers(head, places, options)
    body = head[start:]
    width = max(row.width for row in body)
    margin = min(next(at for at, cell in enumerate(row.cells) if cell.strip()) for row in body)
    above = [_with_one_name(row, width - margin) if places.is_spaced else row for row in head[:start]]
    if options.header is not False and (header := _header(above, body, margin, options.b_name)):
        margin = min(margin, next(at for at, cell in enumerate(header.cells) if cell.strip()))
        heading = Heading([row for row in above if row is not header], header, body, margin, max(width, header.width))
    else:
        # The rules for a matrix know the headers of pandas and R, and names in a comment.
        heading = split_heading(above + body, start, width, True if options.header and not above else None)
        has_lost_a_sample = heading.body[0] is not body[0] and not options.header
        if has_lost_a_sample or options.header is False:
            heading = Heading(above, None, body, margin, width)
    if heading.header is None and not is_time(body[0].filled()[0]):
        _refuse_stray_cell(body, width, margin, places)
    return replace(find_names(heading, comment, places, options.header), are_names_sure=True)


def _is_entry(cell: str) -> bool:
    return is_number(cell) or is_time(cell)


def _cells(row: Row) -> list[str]:
    return [cell.strip() for cell in row.cells[:_CELLS_TO_JUDGE]]


def _first_entry(row: Row) -> int | None:
    """Count the cells of text before the row's first number or time. Return None if it has neither."""
    return next((at for at, cell in enumerate(filter(None, _cells(row))) if _is_entry(cell)), None)


def _first_sample(rows: list[Row], header: bool | None) -> int | None:
    """Find the first row of data. A row that starts like one is one, even if a later cell is wrong."""
    entries = Counter(islice((at for at in map(_first_entry, rows) if at is not None), _ROWS_TO_JUDGE))
    # Settings such as "Interval,10" may outnumber the samples, so expect labels only if hardly a row is without one.
    is_unlabelled = not entries or entries[0] >= min(max(entries.values()), 2) or _first_entry(rows[-1]) == 0
    labels = 0 if is_unlabelled else entries.most_common(1)[0][0]
    start = next((at for at, row in enumerate(rows) if _is_sample(row, labels)), None)
    if start is None:
        return None
    first, below = rows[start], rows[start + 1 : start + 9]
    for at in range(start + 1, min(start + _MOST_DATED_TITLES + 1, len(rows) - 1)):
        # A title may start with a date or a number. It then stands above a header, and is not as wide as that.
        if _is_header(rows[at], rows[at + 1]) and all(row.width != rows[at].width for row in rows[start:at]):
            return next((after for after in range(at + 1, len(rows)) if _is_sample(rows[after], labels)), start)
    # pandas heads unnamed columns 0 and 1, beside an index of its own. Such a row is a header and not data.
    is_numbered = not first.cells[0].strip() and counts_up(first.filled(1), (0,))
    if is_numbered and below and header is not False and all(_is_entry(row.cells[0]) for row in below):
        return start + 1
    if start > 1 and _is_header(rows[start - 2], first) and _has_malformed_time(*rows[start - 2 : start + 1]):
        return start - 1
    return start


def _is_sample(row: Row, labels: int) -> bool:
    cells = list(filter(None, _cells(row)))
    if _first_entry(row) in (0, labels) or all(is_gap(cell) or is_number(cell) for cell in cells):
        return True
    if row.width > LONG_ROW:
        return all(is_number(cell) or is_gap(cell) for cell in cells[1:])
    return len(cells) == 1 and cells[0].lstrip("+-−")[:1].isdigit() and " " not in cells[0]


def _is_header(row: Row, below: Row) -> bool:
    names = list(filter(None, _cells(row)))
    is_text = all(is_name(name) and not is_time(name) for name in names)
    return is_text and row.width >= max(below.width, 2)


def _has_malformed_time(header: Row, row: Row, below: Row) -> bool:
    """Whether `row`, between a header and the data, is a sample whose time is malformed, and not a setting."""
    time = row.cells[0]
    is_meant_as_time = names_time(header.cells[0].strip()) or any(map(str.isdigit, time)) or not is_name(time)
    return row.width == below.width > 1 and is_number(row.filled()[-1]) and is_meant_as_time


def _with_one_name(row: Row, columns: int) -> Row:
    """Join names that spaces have split: all of them over one column, or "Date Time" over a column that has both."""
    if columns == 1:
        return row._replace(cells=[" ".join(row.cells)])
    if row.width == columns + 1 and all(map(names_time, row.cells[:2])):
        return row._replace(cells=[" ".join(row.cells[:2]), *row.cells[2:]])
    return row


def _header(above: list[Row], body: list[Row], margin: int, wanted: str | None) -> Row | None:
    """Choose among the rows that name every column, such as a setting, the names and their units."""
    widths = Counter(row.width for row in body)
    width, usual = max(widths), widths.most_common(1)[0][0]
    full = [row for row in above if row.width == width > margin + 1]
    full = full or [row for row in above if row.width == usual > margin + 1]  # A few rows may have a remark.
    # The last columns may have names and no values yet.
    full = full or [row for row in above[-1:] if row.width >= width and (width - margin == 1 or len(row.cells) > width)]

    def merit(row: Row) -> tuple[bool, bool, bool]:
        names = row.filled()
        return (
            bool(wanted and find_columns(wanted, names, ())),
            not any(map(_is_entry, names[:_CELLS_TO_JUDGE])),
            any(map(names_time, names[:_CELLS_TO_JUDGE])),
        )

    return max(full, key=merit, default=None)


def _refuse_stray_cell(body: list[Row], width: int, margin: int, places: Places) -> None:
    """Refuse a stray cell beside the table, which would make a column of values look like a column of times."""
    wide = [row for row in body if len(row.cells) >= width]
    if width - margin > 1 and (50 * len(wide) < len(body) or len(wide) == 1 < len(body)) and width < LONG_ROW:
        raise stray_cell_error(wide[0], places)


def stray_cell_error(row: Row, places: Places) -> CellError:
    return places.error(row.number, row.width - 1, f"{quote(row.filled()[-1])} stands beside the table. Remove it.")
