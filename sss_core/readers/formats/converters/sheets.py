"""A workbook in; its sheets out, as names and rows. Read by calamine."""

import io
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

_LAST_ROW = 1_048_576
# A cell, its formula, and a result that is absent or reads as %s. Any tag may have a namespace.
_FORMULA = rb"<~c\b([^<>]*+)>\s*<~f\b[^<>]*+>(?:[^<]*+</~f>)?\s*(?:<~v\b[^<>]*+>%s(?:</~v>)?\s*)?</~c>".replace(
    b"~", rb"(?:\w+:)?"
)


def sheets_with_faults_as_text(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """calamine shows error values and formulas with no result as empty cells, which could pass unseen."""
    # XlsxWriter stores 0 for each formula, and marks the workbook as yet to be calculated.
    zero_is_unsaved = re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml"))
    no_result, changed = re.compile(_FORMULA % (b"0?" if zero_is_unsaved else b"")), {}
    for member in archive.infolist():
        declared = member.file_size
        member.file_size += 2**22  # zipfile would hide whatever lies past the declared size.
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
    # An error in the last row or column would leave no gap to show that it was there.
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
    """Given the numbers of some sheets, the others come with no rows."""
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    if archive is None or "xl/workbook.xml" not in archive.namelist():
        return read_sheets(data, only, hides_errors=True)
    with ThreadPoolExecutor(1) as thread:  # Few workbooks have faults, so reading starts while they are looked for.
        as_it_is = thread.submit(read_sheets, data, only, hides_errors=False)
        if not (changed := sheets_with_faults_as_text(archive)):
            return as_it_is.result()
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, changed.get(name) or archive.read(name))
    return read_sheets(stream.getvalue(), only, hides_errors=False)
