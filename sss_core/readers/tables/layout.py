"""What a table's first rows say of its columns: their names, and which of them must hold numbers."""

import re
from dataclasses import dataclass, replace

from ..column_lookup import left_out
from ..errors import ReadError, quote
from ..guard import Guard
from ..names import INDEX_NAMES, MEASUREMENT_NAMES, REMARK_NAMES, is_one_of, names_an_index
from ..options import ReadOptions
from .cells import is_missing, is_name, is_number
from .heading import Heading
from .rows import CellError, Places, Row

_PROSE = re.compile("of|the|and|for|from|in|on|at|with|by|to|is|are|my|data|matrix|file|table|set", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    heading: Heading
    names: list[str] | None  # These start at the margin, and may go on over empty columns past the numbers.
    are_names_sure: bool  # If False, the names may be a title or a remark.
    is_short: bool  # The header has no cell over the first column.
    left_out: frozenset[int] = frozenset()  # Counted from 1.
    has_labels: bool = False  # The first column is an index for certain, and so need not hold numbers.

    @property
    def columns(self) -> range | list[int]:
        """The columns that hold numbers, counted from 0."""
        every = range(self.heading.margin + self.has_labels, self.heading.width)
        return [at for at in every if at + 1 not in self.left_out] if self.left_out else every

    @property
    def has_first_column(self) -> bool:
        return self.heading.margin + 1 not in self.left_out

    @property
    def is_headed_as_index(self) -> bool:
        """Whether the first column's heading is a name for an index, or is empty.

        An empty heading does not count if the next is empty too, since R's cbind can leave any column unnamed.
        """
        names = self.names if self.are_names_sure else None
        return names is not None and (is_one_of(names[0], INDEX_NAMES) or (not names[0] and all(names[1:2])))

    def name(self, column: int) -> str:
        at = column - self.heading.margin
        return self.names[at] if self.names and 0 <= at < len(self.names) else ""


def find_names(heading: Heading, comment: Row | None, places: Places, header: bool | None) -> Layout:
    width, names = heading.width - heading.margin, heading.names
    if heading.header and names:
        if heading.header.width == heading.width - 1 and len(heading.header.cells) < len(heading.body[0].cells):
            names = names[: width - 1]  # A separator at the end of every line does not add an empty name.
        is_short = len(names) == width - 1
        is_sure = bool(names[-1] or heading.header.is_quoted or header)
        return Layout(heading, ["", *names] if is_short else names, is_sure, is_short)
    if header is False:
        return Layout(heading, None, False, False)
    if names := _loose_names(heading.titles[-1] if heading.titles else comment, width):
        return Layout(heading, names, bool(header) or _names_b(names), False)
    names = _names_over_empty_columns(heading, places)
    if names is None:
        _require_whole_header(heading, places)
        return Layout(heading, None, False, False)
    *titles, row = heading.titles
    return Layout(Heading(titles, row, heading.body, heading.margin, heading.width), names, True, False)


def with_columns(layout: Layout, places: Places, options: ReadOptions, guard: Guard) -> Layout:
    heading, names = layout.heading, layout.names or []
    widest = max(heading.width, heading.margin + len(names), *(row.width for row in heading.body))
    try:
        dropped = left_out(options.leave_out, names, range(heading.margin + 1, widest + 1), places.where)
    except ReadError as error:
        raise CellError(str(error), error.option) from None
    layout = replace(layout, left_out=dropped)
    if not layout.columns:
        raise places.error(heading.body[0].number, None, "no column of numbers is left. Keep one.", "leave_out")
    return replace(layout, has_labels=layout.has_first_column and _has_labels(layout, places, options, guard))


def _names_b(cells: list[str]) -> bool:
    return any(is_one_of(cell, MEASUREMENT_NAMES[:2]) for cell in cells)


def _loose_names(above: Row | None, width: int) -> list[str] | None:
    """Find column names in a comment, as numpy.savetxt writes them, or in a line with a different separator."""
    if above is None:
        return None
    for cells in (above.filled(), re.findall(r"[^\s,;]+", " ".join(above.cells))):
        if len(cells) != width or width == 1:
            continue
        if any(map(_PROSE.fullmatch, cells)) and not (above.is_comment and _names_b(cells)):
            continue
        if any(is_one_of(cell, MEASUREMENT_NAMES) for cell in cells) or (above.is_comment and all(map(is_name, cells))):
            return cells
    return None


def _names_over_empty_columns(heading: Heading, places: Places) -> list[str] | None:
    """Return the last title's cells if they are really a header that goes on over empty columns.

    A sheet has no trailing separators to show that such columns belong to the table.
    """
    cells = heading.titles[-1].filled(heading.margin) if heading.titles and not places.is_spaced else []
    beyond = cells[heading.width - heading.margin :]
    if not beyond or not all(cells[1:]):
        return None
    if any(is_one_of(cell, MEASUREMENT_NAMES) for cell in (cells if places.in_sheet else beyond)):
        return cells
    return cells if places.in_sheet and len(beyond) == 1 and not is_one_of(beyond[0], REMARK_NAMES) else None


def _require_whole_header(heading: Heading, places: Places) -> None:
    """Refuse a header that names b but has the wrong number of names. Skipping it would make the wrong column b."""
    if not heading.titles:
        return
    row, width = heading.titles[-1], heading.width - heading.margin
    cells = row.filled(heading.margin)
    if _names_b(cells[:-1] if abs(len(cells) - width) <= 1 else cells[:-1][:1]):
        problem = (
            f"it names {len(cells)} columns, but the numbers below have {width}. "
            "Give each column a name, or skip this if it is a title."
        )
        raise places.error(row.number, None, problem, "skip_rows", str(row.number))


def _has_labels(layout: Layout, places: Places, options: ReadOptions, guard: Guard) -> bool:
    heading, alone = layout.heading, len(layout.columns) == 1
    if options.index and alone:
        problem = "the only column cannot be an index. Say there is none."
        raise places.error(heading.body[0].number, None, problem, "index")
    if options.index is not None or alone:
        return bool(options.index)
    cells = [row.cells[heading.margin].strip() for row in heading.body]
    if any(map(is_number, cells)) and 2 * sum(map(is_number, cells)) >= len(cells):
        return False
    if layout.is_headed_as_index or names_an_index(layout.name(heading.margin)):
        return True
    # Take a column of names as labels, except in a matrix of one row with no header, where the name may be a mistake.
    if all(map(is_name, cells)) and (len(cells) > 1 or layout.names or not guard.holds_matrix):
        return True
    row, cell = next((row, cell) for row, cell in zip(heading.body, cells, strict=True) if not is_number(cell))
    if not cell or is_missing(cell):
        return False
    problem = f"{quote(cell)} is not a number. Correct it, or say that this column is an index."
    raise places.error(row.number, heading.margin, problem, "index")
