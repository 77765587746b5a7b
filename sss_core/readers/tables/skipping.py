"""Pass over comments and empty rows, and tell the user everything that was passed over."""

import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence

from ..errors import count, listing
from .heading import Heading
from .rows import Places, Row

_MOST_LISTED = 5


class RowFilter:
    def __init__(self, first: int, last: int, keeps_empty: bool = False) -> None:
        self.keeps_empty = keeps_empty  # In a signal, an empty row may be a missing sample.
        self.first, self.last, self.comments, self.gaps = first, last, array("I"), array("I")
        self.opening_comment: Row | None = None

    def __call__(self, rows: Iterable[Row]) -> Iterator[Row]:
        started, gap = False, 0
        for row in rows:
            if not self.first <= row.number <= self.last:
                continue
            if not row.is_comment and not any(map(str.strip, row.cells)):
                if self.keeps_empty:
                    yield row
                else:
                    gap += 1  # Reported only if something follows.
                continue
            self.gaps.extend(range(row.number - gap, row.number))
            gap = 0
            if row.is_comment:
                self.comments.append(row.number)
                self.opening_comment = self.opening_comment if started else row
            else:
                started = True
                yield row

    def notes(self, heading: Heading, places: Places) -> tuple[str, ...]:
        notes = [f"Skipped everything up to {places.row(self.first - 1)}."] if self.first > 1 else []
        if self.last < sys.maxsize:
            notes.append(f"Skipped everything after {places.row(self.last)}.")
        if self.comments:
            notes.append(f"Skipped comments: {_lines(self.comments, places)}.")
        if self.gaps:
            notes.append(f"Skipped as empty: {_lines(self.gaps, places)}.")
        for row in heading.titles[:_MOST_LISTED]:
            notes.append(f"Skipped {places.row(row.number)} as a title: {row.quoted}.")
        if len(heading.titles) > _MOST_LISTED:
            notes.append(f"Skipped the other titles, down to {places.row(heading.titles[-1].number)}.")
        if heading.header:
            notes.append(f"The header is {places.row(heading.header.number)}: {heading.header.quoted}.")
        return (*notes, *_empty_columns(heading, places))

    def hint(self, heading: Heading, has_labels: bool, places: Places) -> str:
        """Say where a missing value may have gone. This is shown when the sizes of A and b do not match."""
        hints = [f"Empty: {_lines(self.gaps, places)} of {places.where}."] if self.gaps else []
        if above := heading.header or next(reversed(heading.titles), None):
            hints.append(f"In {places.where}, {places.row(above.number)} ({above.quoted}) was not read as data.")
        if has_labels:
            hints.append(f"In {places.where}, {places.column(heading.margin)} was read as labels.")
        return " ".join(hints + [f"{places.where}: {note}" for note in _empty_columns(heading, places)])


def _lines(numbers: Sequence[int], places: Places) -> str:
    noun = f"{places.noun}s" if len(numbers) > 1 else places.noun
    return f"{noun} {listing(numbers, _MOST_LISTED)}"


def _empty_columns(heading: Heading, places: Places) -> list[str]:
    notes = [f"Skipped {count(heading.margin, 'empty column')} on the left."] if heading.margin else []
    if not places.in_sheet and len(heading.body[0].cells) > heading.width:
        notes.append(f"Skipped the empty cells after {places.column(heading.width - 1)}.")
    return notes
