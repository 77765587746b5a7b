"""Decide, from a table's first rows, where its titles end, what its header is and how wide it is."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import dropwhile

from ..names import MEASUREMENT_NAMES, is_one_of, names_labels
from .cells import counts_up, is_missing, is_name, is_number
from .rows import Row

VAST_CELLS = 4_500_000
_HEAD_ROWS, _HEAD_CELLS, _CELLS_TO_JUDGE = 120, 200_000, 40
_WORD = re.compile(r"[^\s,;|]+")


@dataclass(frozen=True)
class Heading:
    titles: list[Row]
    header: Row | None
    body: list[Row]
    margin: int  # Empty columns to the left of the table.
    width: int  # Counted from the left edge, so it includes the margin.

    @property
    def names(self) -> list[str] | None:
        return [cell.strip() for cell in self.header.cells[self.margin : self.width]] if self.header else None


def take_head(rows: Iterator[Row], most_cells: float = math.inf, most_rows: int = _HEAD_ROWS) -> list[Row]:
    head, cells = [], 0
    for row in rows:
        head.append(row)
        cells += len(row.cells)
        if len(head) >= most_rows or cells > most_cells or (cells > _HEAD_CELLS and len(head) > 3):
            break
    return head


def find_heading(rows: list[Row], header: bool | None, is_numeric: Callable[[Row], bool]) -> Heading | None:
    """Split a table's first rows into titles, header and body. Return None if there are no rows of numbers."""
    numeric = [row for row in rows if is_numeric(row)]
    if not numeric:
        return None
    # Take the commonest width, since the first row may be a title with a number in it. In a tie, the first row wins.
    voters = [row for row in numeric if not is_setting(row)] or numeric[::-1]
    width = Counter(row.width for row in voters).most_common(1)[0][0]
    typical = [row for row in numeric if row.width == width]
    labelled = is_name(typical[-1].cells[_margin(typical[-1])].strip())
    start = next((at for at, row in enumerate(rows) if not _is_text(row, width, labelled)), len(rows))
    return split_heading(rows, start, width, header) if start < len(rows) else None


def split_heading(rows: list[Row], start: int, width: int, header: bool | None) -> Heading:
    """Find the header of a table whose numbers begin at `rows[start]`, and are `width` cells wide."""
    above, body = rows[:start], rows[start:]
    margin = min(_margin(row) for row in body)
    names = _choose_header(above, body, margin, width)
    if header is False and names is not None and names.width == width > margin + 1:
        above, body = [row for row in above if row.number < names.number], rows[rows.index(names) :]
    if header is False:
        names = None
    elif names is None and len(body) > 1 and (header or _has_numbers_for_names(body, margin, width)):
        names, body = body[0], body[1:]
    if names is not None:
        margin, width = min(margin, _margin(names)), max(width, names.width)
    return Heading([row for row in above if row is not names], names, body, margin, width)


def _margin(row: Row) -> int:
    return next(at for at, cell in enumerate(row.cells) if cell.strip())


def _first_cells(row: Row) -> list[str]:
    start = _margin(row)
    return [cell.strip() for cell in row.cells[start : start + _CELLS_TO_JUDGE] if cell.strip()]


def has_a_number(row: Row) -> bool:
    return any(map(is_number, _first_cells(row)))


def is_mostly_numbers(row: Row) -> bool:
    cells = _first_cells(row)
    return 2 * sum(is_number(cell) or is_missing(cell) for cell in cells) >= len(cells)


def is_setting(row: Row) -> bool:
    """Whether the row is a name with a value, such as "Run 3" or "rows,20"."""
    cells = _first_cells(row)
    return is_name(cells[0]) and 2 * sum(map(is_number, cells)) <= len(cells)


def _is_text(row: Row, width: int, labelled: bool) -> bool:
    """Whether a row at the top is a title or a header, rather than data with something wrong in it."""
    cells = _first_cells(row)
    numbers = sum(map(is_number, cells))
    if labelled and len(cells) > 1 and all(is_number(cell) or is_missing(cell) for cell in cells[1:]):
        return False
    if numbers:
        wordy = 2 * sum(map(is_name, cells)) > len(cells)
        return row.width != width and (wordy or is_setting(row))
    if len(cells) > 1:
        return any(map(is_name, cells))
    # One cell: "1;2;3" among rows with commas is data, and "3 sensors" is a title.
    words = _WORD.findall(cells[0][:400])
    if len(words) > 2 and 2 * sum(map(is_number, words)) > len(words) and not is_name(words[0]):
        return False
    return is_name(cells[0]) or (width > row.width and any(map(is_name, words)))


def _choose_header(above: list[Row], body: list[Row], margin: int, width: int) -> Row | None:
    full = [row for row in above if row.width == width and _margin(row) <= margin + 1]
    if full:
        # Among several full rows, such as names and units or a title and names, prefer the row that names b.
        naming_b = [row for row in full if any(is_one_of(cell, MEASUREMENT_NAMES) for cell in row.cells)]
        return (naming_b or full)[-1]
    if not above:
        return None
    last = above[-1]
    corner = last.cells[margin].strip() if last.width == margin + 1 else ""
    # Tell a title that Excel padded with separators from R's header of one name, in which the empty names are quoted.
    is_padded_title = corner and (" " in corner or not (last.is_quoted or is_one_of(corner, MEASUREMENT_NAMES[:2])))
    if len(last.cells) == len(body[0].cells) == width > margin + 1 and not is_padded_title:
        return last  # As many fields as the numbers, though some are empty.
    if last.width == width - 1 and _margin(last) == margin:
        # R's write.table gives the row names no heading.
        labels = [row.cells[margin].strip() for row in body]
        numbered = all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels) > 1
        return last if numbered or counts_up(labels) or all(map(is_name, labels)) else None
    # Names over columns that are empty all the way down.
    return last if width < last.width == len(body[0].cells) else None


def _has_numbers_for_names(body: list[Row], margin: int, width: int) -> bool:
    """Whether the first row is a header made of numbers, such as pandas' ",0,1,2" over an index, or "0,1,2,b"."""
    if body[0].width == width - 1 > margin + 1:  # DataFrame.to_string leaves the corner out.
        return counts_up(body[0].filled(margin), (0,)) and counts_up([r.cells[margin] for r in body[1:]], (0,))
    if body[0].width != width or width - margin < 2:
        return False
    corner, *names = body[0].filled(margin)
    labels = [row.cells[margin].strip() for row in body[1:]]
    if is_one_of(names[-1], MEASUREMENT_NAMES):
        return all(is_number(name) or names_labels(name) for name in names[:-1])
    if is_one_of(corner, MEASUREMENT_NAMES) and all(map(is_number, labels)):
        return True
    if names_labels(corner) and counts_up(list(dropwhile(names_labels, names))):
        return True
    if not corner:
        numbered = all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels)
        by_pandas = counts_up(names, (0,)) and numbered
        return by_pandas or (counts_up(labels) and len(labels) > 1) or all(map(is_name, labels))
    return is_name(corner) and counts_up(names) and counts_up(labels)
