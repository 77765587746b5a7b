"""Read the rows of a text file or a sheet. Empty rows are kept, because in a single column they are the gaps."""

import re
from dataclasses import dataclass
from itertools import islice

from ..errors import ReadError, decoding, listing, quote
from ..formats.archive import open_archive
from ..formats.converters import convert
from ..formats.encoding import decode
from ..formats.workbook import check_unpacked_size
from ..guard import Guard
from ..options import WHITESPACE, ReadOptions
from ..tables.cells import is_missing, is_number
from ..tables.rows import Places, Row
from ..tables.separator import NAMES, split
from .cells import is_time
from .loaded import KINDS

_SPARE_ROWS, _LINES_TO_JUDGE, _LONGEST_ROW_OF_CELLS = 200, 5_000, 100_000
_COMMENT = re.compile(r"\s*(?:#|%|//|```)")
_DATA = re.compile(r'[\s"\',;|+\-−.]*\d')
_QUOTED = re.compile(r'"[^"]*"')
_DATE_THEN_TIME = re.compile(r"(\d{1,4}[-/.]\d+[-/.]\d+) (\d\d?:\d\d(?::[\d.]+)?(?: [AP]M)?\S*)")
_ONE_COMMA = re.compile(r"[+\-−]?\d+(?:\.\d{3})*(?:,\d+(?:[eE][+-]?\d+)?)?")
_SURELY_DECIMAL = re.compile(r"^[-−]0,|,0\d|^[^,]*$")


@dataclass(frozen=True)
class Rows:
    rows: list[Row]
    places: Places
    note: str
    is_cut: bool  # The file has more rows than were read.
    points_may_group: bool = False


def text_rows(data: bytes, options: ReadOptions, guard: Guard, most: int) -> Rows:
    try:
        # On Windows, Python's csv module can end lines with \r\r\n. Mend that, or every second line would be a gap.
        text = decode(data.replace(b"\r\r\n", b"\n"), options.encoding, guard)
    except ReadError as error:
        raise error if error.option else ReadError(f"{guard.where} is not a kind that is read. {KINDS}") from None
    source = text.lines(*options.line_range)
    lines = list(islice(source, most + _SPARE_ROWS))
    kept = [(number, line) for number, line in lines if not _is_comment(line)]
    mark = options.delimiter or _separator([line for _, line in kept[:_LINES_TO_JUDGE]], options.decimal, guard)
    rows, cells = [], 0
    for number, line in lines:
        # Count a long line's cells first, since splitting it could take all memory.
        if len(line) > _LONGEST_ROW_OF_CELLS:
            guard.check_sides([line.count(mark) + line.count("\t")])
        if mark == WHITESPACE and ":" in line and '"' not in line:
            line = _DATE_THEN_TIME.sub(r'"\1 \2"', line)
        rows.append(Row(number, split(line, mark), _is_comment(line), is_quoted=line == '""'))
        cells += len(rows[-1].cells)
        guard.check_sides([cells // 2])
    is_single = all(row.width < 2 or not _DATA.match(row.cells[0]) for row in rows[:_LINES_TO_JUDGE])
    layout = "" if is_single and mark == WHITESPACE else f", separated by {NAMES.get(mark, quote(mark))}"
    places = Places(guard.where, is_spaced=mark == WHITESPACE)
    return Rows(rows, places, f"Text, {text.description}{layout}.", next(source, None) is not None, mark == ";")


def _is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line)) and not is_missing(re.split(r"[,;\s]", line.strip(), maxsplit=1)[0])


def _is_cell(word: str) -> bool:
    return is_number(word) or is_missing(word) or ("," not in word and is_time(word))


def _separator(lines: list[str], decimal: str | None, guard: Guard) -> str:
    first = next((at for at, line in enumerate(lines) if _DATA.match(line)), 0)
    bare = [_QUOTED.sub("0", line[:2000]).strip(" ") for line in lines]
    data = [line for line in bare[first:] if _DATA.match(line)] or bare
    for mark in ";|\t":
        if 2 * sum(mark in line for line in data) > len(data) and not (mark == "\t" and ",\t" in data[-1]):
            return mark
    if not any("," in line for line in data):
        return WHITESPACE
    if not all(_ONE_COMMA.fullmatch(line) for line in data):
        words = [line.split() for line in data if "," in line]
        return WHITESPACE if all(len(w) > 1 and all(map(_is_cell, w)) for w in words) else ","
    # Each line is like 12,5: one number, or a time and a value.
    heading = next((line for line in reversed(bare[:first]) if line and not is_missing(line)), "")
    if decimal:
        return "," if decimal == "." else WHITESPACE
    if re.search(r",\S", heading):
        return ","
    wholes = [line.partition(",")[0] for line in data]
    if any(map(_SURELY_DECIMAL.search, data)) or 2 * len(set(wholes)) <= len(wholes):
        return WHITESPACE
    raise ReadError(
        f"{guard.where}: {quote(data[0])} may be one number with a decimal comma, or a time and a value. "
        "Set the decimal mark: a comma for the first, a point for the second.",
        "decimal",
    )


def sheet_rows(data: bytes, options: ReadOptions, guard: Guard, most: int) -> Rows:
    archive = open_archive(data, guard) if data.startswith(b"PK") else None
    if archive and {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}.isdisjoint(archive.namelist()):
        raise ReadError(f"{guard.where} is an archive, and no workbook. {KINDS}")
    check_unpacked_size(archive, guard)
    with decoding(guard.where, "a workbook", "Save it again, with no password."):
        found = convert("sheets", data, guard, "Look for a stray cell far from the table.", None)
    sheets = {name: rows for name, rows in found if rows}
    if not sheets:
        raise ReadError(f"{guard.where} holds no numbers. Check that it is the right one.")
    name = options.sheet or next(iter(sheets))
    names = listing([quote(other) for other in sheets])
    if name not in sheets:
        raise ReadError(f"{guard.where} has nothing in a sheet {quote(name)}. Give one of {names}.", "sheet")
    first, last = options.line_range
    chosen = sheets[name][first - 1 : last]
    rows = [
        Row(number, [str(value) for value in values], stored=values)
        for number, values in enumerate(chosen[: most + _SPARE_ROWS], first)
    ]
    note = f"Workbook, sheet {quote(name)}" + (f" of {names}." if len(sheets) > 1 else ".")
    return Rows(rows, Places(guard.where, in_sheet=True), note, len(chosen) > len(rows))
