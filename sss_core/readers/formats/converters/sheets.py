"""Read a workbook with calamine, and return the name and the rows of each sheet."""

import io
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

_LAST_ROW = 1_048_576
# Matches a cell that has a formula, and a result that is absent or matches %s. Any tag may have a namespace.
_FORMULA = rb"<~c\b([^<>]*+)>\s*<~f\b[^<>]*+>(?:[^<]*+</~f>)?\s*(?:<~v\b[^<>]*+>%s(?:</~v>)?\s*)?</~c>".replace(
    b"~", rb"(?:\w+:)?"
)


def sheets_with_faults_as_text(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """Return the XML of each sheet that has error values or uncalculated formulas, with those cells turned to text.

    calamine would show such cells as empty, and they could pass unnoticed.
    """
    # A result of 0 counts as absent if the workbook is marked as yet to be calculated, which is how XlsxWriter saves
    # it.
    zero_is_unsaved = re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml"))
    no_result, changed = re.compile(_FORMULA % (b"0?" if zero_is_unsaved else b"")), {}
    for member in archive.infolist():
        declared = member.file_size
        member.file_size += 2**22  # Read past the declared size, or zipfile would hide whatever lies there.
        if len(xml := archive.read(member)) > declared:
            raise ValueError("a part is longer than it says")
        if member.filename.startswith("xl/worksheets/"):
            if any(int(row) > _LAST_ROW for row in re.findall(rb'<row r="(\d+)', xml)):
                raise ValueError("a row lies past the end of the sheet")
            marked = no_result.sub(_marked_as_uncalculated, xml) if b"f>" in xml else xml
            if (marked := marked.replace(b' t="e"', b' t="str"')) != xml:
                changed[member.filename] = marked
    return changed


def _marked_as_uncalculated(cell: re.Match[bytes]) -> bytes:
    return b'<c%s t="str"><v>=?</v></c>' % re.sub(rb' t="\w*"', b"", cell[1])


def rows_of(sheet: CalamineSheet, hides_errors: bool) -> list[list[Any]]:
    if sheet.start is None:
        return []
    rows = sheet.to_python()
    # An empty last row or column held an error value. Mark it, since trimming it would leave no trace of the error.
    if hides_errors and rows[-1][-1] == "" and (set(rows[-1]) == {""} or all(row[-1] == "" for row in rows)):
        rows[-1][-1] = "#N/A"
    top, left = sheet.start
    for at, row in enumerate(rows):
        while row and row[-1] == "":
            row.pop()
        if not set(map(type, row)) <= {float, int, bool, str}:
            row = [cell if isinstance(cell, float | int) else str(cell) for cell in row]
        rows[at] = row and [""] * left + row
    return [[]] * top + rows if any(rows) else []


def read_sheets(data: bytes, only: list[int] | None, hides_errors: bool) -> list[tuple[str, list[list[Any]]]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    wanted = [name for at, name in enumerate(names) if only is None or at in only]
    return [(name, rows_of(book.get_sheet_by_name(name), hides_errors) if name in wanted else []) for name in names]


def main(data: bytes, only: list[int] | None) -> list[tuple[str, list[list[Any]]]]:
    """Return each sheet's name and rows. If `only` gives the numbers of some sheets, the others come with no rows."""
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    if archive is None or "xl/workbook.xml" not in archive.namelist():
        return read_sheets(data, only, hides_errors=True)
    # Few workbooks have faulty cells, so start reading while the search for such cells runs.
    with ThreadPoolExecutor(1) as thread:
        as_it_is = thread.submit(read_sheets, data, only, hides_errors=False)
        if not (changed := sheets_with_faults_as_text(archive)):
            return as_it_is.result()
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, changed.get(name) or archive.read(name))
    return read_sheets(stream.getvalue(), only, hides_errors=False)
