"""Excel .xlsx workbooks: each sheet is a table."""

import copy
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import repeat
from typing import Any

from .cells import POINT, Notation
from .errors import decoding
from .guard import Guard, Tally
from .options import ReadOptions
from .reading import Part, Reading
from .rows import Places, Row
from .table import read_table

_KIND = "an Excel workbook"
_CHUNK = 4 * 2**20  # Longer than the longest row that Excel can write.
_LAST_ROW = 1_048_576
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def workbook_parts(data: bytes, archive: zipfile.ZipFile, options: ReadOptions, guard: Guard) -> list[Part]:
    with decoding(guard.where, _KIND):
        _check_directory(archive, guard)
        uncalculated = _survey(archive, guard)
        book = _open(data, results=True)
        # openpyxl shows a formula that was never calculated as an empty cell, which could pass unseen.
        formulas = _open(data, results=False) if uncalculated else None
        sheets = [sheet for sheet in book.worksheets if _holds_anything(sheet, guard)] or book.worksheets[:1]
    return [
        Part(sheet.title, partial(_read, sheet, formulas and formulas[sheet.title], options), is_sheet=True)
        for sheet in sheets
    ]


def _is_sheet(member: zipfile.ZipInfo) -> bool:
    return re.fullmatch(r"xl/worksheets/[^/]+\.xml", member.filename) is not None


def _check_directory(archive: zipfile.ZipFile, guard: Guard) -> None:
    members = archive.infolist()
    guard.check_bytes(sum(member.file_size for member in members), "unpacks to")
    # Sheets are read a row at a time, but text and styles are held whole, at many times their size.
    held = [m for m in members if not _is_sheet(m) and not m.filename.startswith(("xl/media/", "xl/calcChain"))]
    if guard.limits and sum(member.file_size for member in held) > max(guard.limits.upload_bytes // 20, 2**20):
        guard.refuse("it holds too much text or formatting; the numbers alone, as CSV, may fit")


def _survey(archive: zipfile.ZipFile, guard: Guard) -> bool:
    """Check that the directory told the truth, and return whether a formula lacks its result."""
    uncalculated, cells = False, 0
    for member in archive.infolist():
        unbounded = copy.copy(member)
        unbounded.file_size += 2 * _CHUNK  # zipfile would hide whatever lies past the declared size.
        size = 0
        with archive.open(unbounded) as stream:
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                if size > member.file_size:
                    raise ValueError("a part is longer than it says")
                if _is_sheet(member):
                    if guard.limits and len(chunk) == _CHUNK and b"row>" not in chunk:
                        guard.refuse("a row is longer than Excel allows")
                    cells += chunk.count(b"</v>")
                    guard.check_entries(cells // 2)  # Headers, indices and other sheets count too.
                    uncalculated = uncalculated or _UNCALCULATED.search(chunk) is not None
    return uncalculated


def _open(data: bytes, results: bool) -> Any:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # About styles and extensions, which are not used.
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Writers get them wrong, and too small would silently cut the table.
    return book


def _values(sheet: Any, guard: Guard) -> Iterator[tuple[Any, ...]]:
    tally, padded = Tally(guard), 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _LAST_ROW:
            raise ValueError("a row lies past the end of the sheet")
        tally.add(len(values) - values.count(None))
        padded += len(values)
        guard.check_entries(padded // 2 - _LAST_ROW)  # One stray cell far to the right pads its whole row.
        yield values


def _holds_anything(sheet: Any, guard: Guard) -> bool:
    return any(len(values) > values.count(None) for values in _values(sheet, guard))


def _read(sheet: Any, formulas: Any, options: ReadOptions, guard: Guard) -> list[Reading]:
    typed = Notation(options.decimal, grouped=True) if options.decimal else None
    written = formulas.iter_rows(values_only=True) if formulas else repeat(())

    def rows() -> Iterator[Row]:
        for number, (values, sources) in enumerate(zip(_values(sheet, guard), written, strict=False), 1):
            cells = [_as_text(value, typed) for value in values]
            for column, source in enumerate(sources):
                if source is not None and values[column] is None:
                    cells[column] = "=?"
            is_comment = bool(cells) and cells[0].startswith(("# ", "% ")) and not any(cells[1:])
            yield Row(number, cells, is_comment)

    with decoding(guard.where, _KIND):
        readings = read_table(rows(), POINT, Places(guard.where, in_sheet=True), options, guard)
    return [replace(reading, notes=("Excel workbook.", *reading.notes)) for reading in readings]


def _as_text(value: object, typed: Notation | None) -> str:
    """The decimal mark that the user chose applies only to numbers that were stored as text."""
    if typed and isinstance(value, str) and not value.isdecimal() and (number := typed.parse(value)) is not None:
        return repr(number)
    return "" if value is None else str(value)
