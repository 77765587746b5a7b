"""Find the columns that the user names: by heading, or by their number in the file, counted from 1."""

from collections.abc import Collection, Sequence

from .errors import ReadError, listing, quote
from .options import number_range


def find_columns(given: str, names: Sequence[str], column_numbers: Sequence[int]) -> list[int]:
    """Return the positions in `column_numbers` of the columns that `given` names.

    Headings are matched before numbers. If some column is headed 3, the third column can still be named as 03.
    """
    found = [at for at, name in enumerate(names) if name == given]
    found = found or [at for at, name in enumerate(names) if name.lower() == given.strip().lower()]
    if not found and given.isdecimal() and len(given) < 10 and int(given) in column_numbers:
        found = [column_numbers.index(int(given))]
    return found


def column_key(number: int, headings: Collection[str]) -> str:
    """Return a column's number as text, with leading zeros if it could otherwise be taken for a heading."""
    written = str(number)
    while written in headings:
        written = "0" + written
    return written


def left_out(given: Sequence[str], names: Sequence[str], column_numbers: range, where: str) -> frozenset[int]:
    """Return the numbers of the columns to leave out."""
    found: set[int] = set()
    for one in given:
        meant: Sequence[int] = [column_numbers[at] for at in find_columns(one, names, column_numbers)]
        if not meant and (ends := number_range(one)) and all(end in column_numbers for end in ends if end):
            meant = range(ends[0], (ends[1] or column_numbers[-1]) + 1)
        if not meant:
            raise no_such_column(one, names, column_numbers, where, "leave_out")
        found.update(meant)
    if len(found) == len(column_numbers):
        raise ReadError(f"{where}: every column is left out. Keep at least one.", "leave_out")
    return frozenset(found)


def no_such_column(
    given: str, names: Sequence[str], column_numbers: Sequence[int], where: str, option: str
) -> ReadError:
    known = f"one of {listing([quote(name) for name in names])}, or " if names else ""
    first, last = column_numbers[0], column_numbers[-1]
    return ReadError(
        f"{where} has no column {quote(given)}. Give {known}a column's number from {first} to {last}.", option
    )
