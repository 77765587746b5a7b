"""Find the table between a preamble and a footer, so that a refusal can name its lines."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from .cells import is_missing, is_name, is_number
from .heading import has_a_number, is_setting
from .rows import CellError, Row

END_ROWS = 500  # How many rows at each end of a file are worth a look.
_CELLS_TO_JUDGE = 9


class Block(NamedTuple):
    numbers: int
    first: int  # With the header, if there is one.
    last: int
    is_followed: bool


def with_range(error: CellError, ways: Iterable[Iterable[Row]], noun: str) -> CellError:
    """`ways` are the file's rows, split with each separator that it may have."""
    block = max(filter(None, map(_find_block, ways)), default=None)
    at = error.place[0]
    if block is None or block.first <= at <= block.last or (not at and error.option in ("lines", "leave_out")):
        return error
    if error.option in ("header", "skip_rows") and at == block.first - 1 and not block.is_followed:
        return error
    cause = str(error).rpartition(". ")[0]  # The last sentence is the cure.
    cure = (
        f"If the table is {noun}s {block.first} to {block.last}, and the rest a preamble or a footer, read only those."
    )
    advised = type(error)(f"{cause}. {cure}", "lines", error.place, f"{block.first}-{block.last}")
    advised.grid = error.grid
    return advised


def _find_block(every: Iterable[Row]) -> Block | None:
    rows = [row for row in every if row.width and not row.is_comment]
    runs = [(kind, list(run)) for kind, run in groupby(rows, _kind) if any(kind[1])]
    # Settings look like a table of labels and values, and may outnumber the data.
    sized = [(len(run) * sum(kind[1]) * (not _are_settings(run)), len(run), at) for at, (kind, run) in enumerate(runs)]
    numbers, length, best = max(sized, default=(0, 0, 0))
    if length < 2:
        return None
    kind, run = runs.pop(best)
    if any(len(other) >= (2 if its == kind else length) for its, other in runs if not _are_settings(other)):
        return None  # The table goes on after a fault, or there is a second one.
    above, below = rows[: rows.index(run[0])], rows[rows.index(run[-1]) + 1 :]
    first = run[0]
    for row in reversed(above[-2:]):  # Names, and perhaps units.
        if row.width != first.width or is_number(row.cells[0]) or (row.cells[0] and _are_settings([row])):
            break
        first = row
    if any(_is_spoilt(row, run[0]) for row in [*above[-1:] * (first is run[0]), *below[:2]]):
        return None
    return Block(numbers, first.number, run[-1].number, bool(below))


def _kind(row: Row) -> tuple[int, tuple[bool, ...]]:
    """A row's width, and which of its first cells are numbers."""
    return row.width, tuple(is_number(cell) for cell in row.cells[: min(row.width, _CELLS_TO_JUDGE)])


def _are_settings(run: list[Row]) -> bool:
    row = run[-1]
    return is_setting(row) and has_a_number(row) and not "".join(row.cells[:9]).strip()[:1].isdigit()  # Not a date.


def _is_spoilt(row: Row, typical: Row) -> bool:
    """Whether a row next to the table is one of its own, with something wrong in it."""
    first, is_labelled = row.filled()[0], is_name(typical.filled()[0])
    if is_missing(first):
        return True
    if not has_a_number(row):
        return row.width == typical.width and not is_name(first)
    is_alike = row.width == typical.width or (typical.width > 2 and abs(row.width - typical.width) == 1)
    return is_alike and is_name(first) == is_labelled
