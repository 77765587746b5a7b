"""Find the table between a preamble and a footer, so that a refusal can name its lines."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from .cells import is_missing, is_name, is_number
from .heading import has_a_number, is_setting
from .rows import AmbiguityError, CellError, Row

END_ROWS = 500  # How many rows at each end of a file are worth a look.
_CELLS_TO_JUDGE = 9


class Block(NamedTuple):
    numbers: int
    first: int  # The first row's number, which is the header's if there is a header.
    last: int
    is_followed: bool


def suggest_line_range(error: CellError, splits: Iterable[Iterable[Row]], noun: str, holds_signal: bool) -> CellError:
    """If the error lies in a preamble or a footer, return one that advises reading only the table's rows.

    Any other error is returned unchanged. `splits` holds the file's rows, split with each possible separator.
    """
    # A signal's error is about a sample, and not about where the table lies, unless it is in a row's first cell.
    is_about_a_sample = error.place[1] or error.option in ("b_name", "day_first") or isinstance(error, AmbiguityError)
    if holds_signal and is_about_a_sample:
        return error
    block = max(filter(None, map(_find_block, splits)), default=None)
    at = error.place[0]
    if block is None or block.first <= at <= block.last or (not at and error.option in ("lines", "leave_out")):
        return error
    if error.option in ("header", "skip_rows") and at == block.first - 1 and not block.is_followed:
        return error
    cause = str(error).rpartition(". ")[0]  # Drop the last sentence, which is the old advice.
    advice = (
        f"If the table is {noun}s {block.first} to {block.last}, and the rest a preamble or a footer, read only those."
    )
    advised = type(error)(f"{cause}. {advice}", "lines", error.place, f"{block.first}-{block.last}")
    advised.grid = error.grid
    return advised


def _find_block(every: Iterable[Row]) -> Block | None:
    rows = [row for row in every if row.width and not row.is_comment]
    runs = [(kind, list(run)) for kind, run in groupby(rows, _kind) if any(kind[1])]
    # Choose the run with the most numbers. Runs of settings count as none, since they look like a table of labels and
    # values, and may outnumber the data.
    sized = [
        (0 if _are_settings(run) else len(run) * sum(kind[1]), len(run), at) for at, (kind, run) in enumerate(runs)
    ]
    numbers, length, best = max(sized, default=(0, 0, 0))
    if length < 2:
        return None
    kind, run = runs.pop(best)
    if any(
        len(other) >= (2 if other_kind == kind else length) for other_kind, other in runs if not _are_settings(other)
    ):
        return None  # The table goes on after a fault, or there is a second one.
    above, below = rows[: rows.index(run[0])], rows[rows.index(run[-1]) + 1 :]
    first = run[0]
    for row in reversed(above[-2:]):  # Include a row of names above the numbers, and perhaps one of units.
        if row.width != first.width or is_number(row.cells[0]) or (row.cells[0] and _are_settings([row])):
            break
        first = row
    neighbours = above[-1:] + below[:2] if first is run[0] else below[:2]
    if any(_is_malformed_data(row, run[0]) for row in neighbours):
        return None
    return Block(numbers, first.number, run[-1].number, bool(below))


def _kind(row: Row) -> tuple[int, tuple[bool, ...]]:
    """Return a row's width, and which of its first cells are numbers."""
    return row.width, tuple(is_number(cell) for cell in row.cells[: min(row.width, _CELLS_TO_JUDGE)])


def _are_settings(run: list[Row]) -> bool:
    row = run[-1]
    return is_setting(row) and has_a_number(row) and not "".join(row.cells[:9]).strip()[:1].isdigit()  # Not a date.


def _is_malformed_data(row: Row, typical: Row) -> bool:
    """Whether a row next to the table belongs to the table, but has something wrong in it."""
    first, is_labelled = row.filled()[0], is_name(typical.filled()[0])
    if is_missing(first):
        return True
    if not has_a_number(row):
        return row.width == typical.width and not is_name(first)
    is_alike = row.width == typical.width or (typical.width > 2 and abs(row.width - typical.width) == 1)
    return is_alike and is_name(first) == is_labelled
