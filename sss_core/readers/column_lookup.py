"""Find the columns that the user points at: by heading, or by their place in the file, counted from 1."""

from collections.abc import Collection, Sequence

from .errors import ReadError, listing, quote
from .options import number_range


def columns_meant(given: str, names: Sequence[str], places: Sequence[int]) -> list[int]:
    """Positions in `places`. A heading comes before a number, so 03 is the third column even beside one headed 3."""
    found = [at for at, name in enumerate(names) if name == given]
    found = found or [at for at, name in enumerate(names) if name.lower() == given.strip().lower()]
    if not found and given.isdecimal() and len(given) < 10 and int(given) in places:
        found = [places.index(int(given))]
    return found


def key(place: int, headings: Collection[str]) -> str:
    """A column's number, written so that it cannot be taken for a heading."""
    written = str(place)
    while written in headings:
        written = "0" + written
    return written


def left_out(given: Sequence[str], names: Sequence[str], places: range, where: str) -> frozenset[int]:
    """The places of the columns to leave out."""
    found: set[int] = set()
    for one in given:
        meant: Sequence[int] = [places[at] for at in columns_meant(one, names, places)]
        if not meant and (ends := number_range(one)) and all(end in places for end in ends if end):
            meant = range(ends[0], (ends[1] or places[-1]) + 1)
        if not meant:
            raise no_such_column(one, names, places, where, "leave_out")
        found.update(meant)
    if len(found) == len(places):
        raise ReadError(f"{where}: every column is left out. Keep at least one.", "leave_out")
    return frozenset(found)


def no_such_column(given: str, names: Sequence[str], places: Sequence[int], where: str, option: str) -> ReadError:
    known = f"one of {listing([quote(name) for name in names])}, or " if names else ""
    return ReadError(
        f"{where} has no column {quote(given)}. Give {known}a column's number from {places[0]} to {places[-1]}.", option
    )
