"""Workbooks (.xlsx, .xlsb, .xls and .ods): each sheet is a table."""

import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from ..errors import ReadError, decoding
from ..guard import Guard
from ..options import ReadOptions
from ..parts import Part, Reading
from ..tables.block import END_ROWS, suggest_line_range
from ..tables.cells import Notation
from ..tables.reading import read_rows
from ..tables.rows import CellError, Places, Row
from .converters import convert

_SHEET_OR_UNREAD = re.compile(r"xl/(?:worksheets/|media/|calcChain)|content\.xml|Pictures/")


def _check_unpacked_size(archive: zipfile.ZipFile | None, guard: Guard) -> None:
    members = archive.infolist() if archive else []
    guard.check_bytes(sum(member.file_size for member in members), "unpacks to")
    text_and_styles = sum(member.file_size for member in members if not _SHEET_OR_UNREAD.match(member.filename))
    if guard.limits and text_and_styles > max(guard.limits.upload_bytes // 20, 2**20):
        guard.refuse("it holds too much text or formatting; the numbers alone, as CSV, may fit")


def workbook_parts(
    data: bytes, suffix: str, archive: zipfile.ZipFile | None, options: ReadOptions, guard: Guard
) -> list[Part]:
    _check_unpacked_size(archive, guard)

    def sheets(within: Guard, only: list[int] | None = None) -> Any:
        with decoding(within.where, f"an {suffix} workbook", "Save it again, with no password."):
            return convert("sheets", data, within, "Look for a stray cell far from the table.", only)

    def part(name: str, rows: Callable[[Guard], list[list[Any]]]) -> Part:
        def read(chosen: ReadOptions, within: Guard) -> list[Reading]:
            return _read(rows(within), suffix, chosen, within)

        return Part(name, partial(read, options), is_sheet=True, read_with=read)

    def rows_at(at: int, within: Guard) -> Any:
        return found[at][1] or sheets(within, [at])[at][1]

    try:
        found = sheets(guard)
        wanted = [at for at, (_, rows) in enumerate(found) if rows] or range(len(found))[:1]
    except ReadError:  # The sheet at fault may not be needed, so list the sheets and read each on demand.
        if len(found := sheets(guard, [])) < 2:
            raise
        wanted = range(len(found))
    return [part(found[at][0], partial(rows_at, at)) for at in wanted]


class _AsText(Sequence[str]):
    """A row's values as a CSV file would hold them. Each is converted on demand, since most are never needed."""

    def __init__(self, values: list[Any], chosen: Notation | None) -> None:
        self._values, self._chosen = values, chosen

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, at: Any) -> Any:
        return list(map(self._text, self._values[at])) if isinstance(at, slice) else self._text(self._values[at])

    def _text(self, value: object) -> str:
        if not isinstance(value, str):
            return str(value).removesuffix(".0")
        # The decimal mark that the user chose applies only to numbers that were stored as text.
        number = self._chosen.parse(value) if self._chosen and not value.isdecimal() else None
        return value if number is None else repr(number)


def _read(sheet: list[list[Any]], suffix: str, options: ReadOptions, guard: Guard) -> list[Reading]:
    chosen = Notation(options.decimal, grouped=True) if options.decimal else None

    def rows() -> Iterator[Row]:
        for number, values in enumerate(sheet, 1):
            is_comment = len(values) == 1 and str(values[0]).startswith(("# ", "% "))
            yield Row(number, _AsText(values, chosen), is_comment, values)

    options = replace(options, decimal=options.decimal and ".")
    try:
        found = read_rows(rows, Places(guard.where, in_sheet=True), options, guard)
    except CellError as error:
        first, last = options.line_range
        within = list(islice(rows(), first - 1, last))
        ends = within[:END_ROWS] + within[END_ROWS:][-END_ROWS:]
        raise suggest_line_range(error, [ends], "row", guard.holds_signal) from None
    note = "OpenDocument workbook." if suffix == ".ods" else "Excel workbook."
    return [replace(reading, notes=(note, *reading.notes)) for _, reading in found]
