"""CSV, TSV and whitespace-separated text."""

import io
import math
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from ..errors import quote
from ..guard import Guard
from ..options import WHITESPACE, ReadOptions
from ..parts import Part, Reading
from ..tables.block import END_ROWS, suggest_line_range
from ..tables.cells import is_missing, is_number
from ..tables.dates import with_dates_quoted
from ..tables.decimals import furthest_failure
from ..tables.reading import read_rows
from ..tables.rows import AmbiguityError, CellError, Places, Row
from ..tables.separator import NAMES, find_separators, split
from ..tables.table import smallest_shape
from .counting import count_cells, count_rows
from .encoding import Text
from .factor import find_factor, scaled

_COMMENT = re.compile(r"\s*(?:#+|%+|//|```)")
_HASH_IN_DATA = re.compile(r"#(?:\d|N/A|[A-Z/0]+[!?])")
_EXCEL_SEPARATOR = re.compile(r'"?sep=([^\w"\0.+-])"?[,;]*', re.IGNORECASE)
_PAIR = re.compile(r"\( *([+-]?[\d.]+(?:[eEdD][+-]?\d+)?) *, *([+-]?[\d.]+(?:[eEdD][+-]?\d+)?) *\)")
_FIRST_LINES = re.compile(rb"(?:.*+\n){9}(.*+\n)(?=(?:.*+\n){40})")
_SAMPLE_LINES, _SAMPLE_CHARACTERS, _END_CHARACTERS = 120, 2_000, 2**20
_SAMPLE_LINES_OF_A_SIGNAL = 5_000  # A signal may begin with a long gap.


def text_part(text: Text, options: ReadOptions) -> Part:
    if text.guard.holds_signal:
        # On Windows, Python's csv module can end lines with \r\r\n. Mend that, or every second line would be a gap.
        text = replace(text, data=text.data.replace(b"\r\r\n", b"\n"))
    if declared := _EXCEL_SEPARATOR.fullmatch(next(text.lines(), (0, ""))[1]):
        options = replace(options, delimiter=options.delimiter or declared[1], skip_rows=options.skip_rows or 1)
    factor = find_factor(text, options)
    if factor:
        options = replace(options, skip_rows=max(options.skip_rows or 0, factor.line))

    def read(guard: Guard) -> list[Reading]:
        if guard.limits and not guard.holds_signal:  # Only the start of a signal is read, however long it is.
            _check_size(text, options, guard)
        try:
            readings = _read_fast(text, options, guard) or _read(text, options, guard)
        except CellError as error:
            ends = _first_and_last_lines(text, options)
            marks = options.delimiter or "\t;|, "
            splits = ((_row(*line, mark) for line in ends) for mark in marks)
            raise suggest_line_range(error, splits, "line", guard.holds_signal) from None
        return [scaled(reading, factor) for reading in readings] if factor else readings

    return Part(None, read, is_text=True)


def _lines(text: Text, options: ReadOptions, most_characters: int | None = None) -> Iterator[tuple[int, str]]:
    """Yield the chosen lines with their numbers. The (re,im) pairs of C++ and Fortran become complex numbers."""
    tail = text.data[-400:].decode(text.encoding, "replace").strip().rpartition("\n")[2]
    has_pairs = _PAIR.search(tail)
    # A signal's lines are not counted beforehand, so stop a file of little but comments or empty lines here.
    too_far = options.line_range[0] + text.guard.longest_side if text.guard.holds_signal else math.inf
    for number, line in text.lines(*options.line_range):
        if number > too_far:
            text.guard.check_sides([number])
        line = line.lstrip()[:most_characters] if most_characters else line
        # Count a long line's cells first, since splitting it could take all memory.
        if len(line) > text.guard.longest_side:
            text.guard.check_sides([count_cells(line, options.delimiter or "") // 2])
        yield number, _PAIR.sub(r"\1+\2j", line).replace("+-", "-").replace("++", "+") if has_pairs else line


def _first_and_last_lines(text: Text, options: ReadOptions) -> list[tuple[int, str]]:
    """Return the first and the last lines, where a preamble and a footer would be."""
    total = max((number + block.count("\n") for number, block in text.blocks()), default=1)
    most = min(END_ROWS, _END_CHARACTERS * total // len(text.data))
    first, last = options.line_range
    tail = deque(text.lines(max(first + most, min(total, last) - most), last), most)
    return [*islice(text.lines(first, last), most), *tail]


def _separators(text: Text, options: ReadOptions, guard: Guard) -> list[str]:
    if options.delimiter:
        return [options.delimiter]
    lines = (line for _, line in _lines(text, options, _SAMPLE_CHARACTERS) if _may_be_data(line))
    sample = islice(lines, _SAMPLE_LINES_OF_A_SIGNAL if guard.holds_signal else _SAMPLE_LINES)
    return find_separators(sample, options.decimal, not guard.holds_matrix, guard.holds_signal)


def _places(mark: str, guard: Guard) -> Places:
    return Places(guard.where, is_spaced=mark == WHITESPACE)


def _check_size(text: Text, options: ReadOptions, guard: Guard) -> None:
    """Refuse a text that is past the limits, before parsing it.

    Text declares no size, so the rows are counted. The first rows show how many are titles, and the table's width.
    """
    total, mark = count_rows(text, options), _separators(text, options, guard)[0]
    rows = (_row(number, line, mark) for number, line in _lines(text, options))
    try:
        shape = smallest_shape(rows, total, _places(mark, guard), options, guard)
    except CellError:
        return  # The full read will report the same error.
    guard.check_dense_rows(*shape)
    guard.check_dense(shape)


def _read_fast(text: Text, options: ReadOptions, guard: Guard) -> list[Reading]:
    """Parse the first lines in full and the rest with NumPy, which is faster.

    Return an empty list if the first lines can be read in more than one way, or if anything else is irregular.
    """
    data = text.data
    start = _FIRST_LINES.match(data) if text.encoding in ("utf-8", "cp1252") else None
    if start is None or options.decimal == "," or options.lines or options.leave_out or guard.holds_signal:
        return []
    with suppress(ValueError):
        (head,) = _read(replace(text, data=start[0]), options, guard)
        last, width = start[1], head.values.shape[1]
        # Only the plainest layouts take this path, since a comma between semicolons or spaces may be a decimal mark.
        delimiter = "," if b"," in last else "\t" if b"\t" in last else None
        rest = _plain_rows(data, start.start(1), delimiter, width, guard)
        if head.row_names is None and np.array_equal(rest[0], head.values[-1]) and np.isfinite(rest).all():
            values = np.concatenate([head.values[:-1], rest])
            guard.check_dense(values.shape)
            return [replace(head, values=values)]
    return []


def _plain_rows(data: bytes, start: int, delimiter: str | None, width: int, guard: Guard) -> np.ndarray:
    rows = data.count(b"\n", start) + (not data.endswith(b"\n"))
    guard.check_dense((rows, width))
    if width == 1 and data.find(b",", start) >= 0:
        raise ValueError("a comma is no part of a plain column")
    if guard.limits and len(data) - start > 32 * rows * width:
        raise ValueError("a line is too long to be plain")
    stream = io.BytesIO(data)
    stream.seek(start)
    if width == 1:  # Join the values into a few long lines, which NumPy reads faster than many short ones.
        chunks = iter(lambda: stream.read(2**16) + stream.readline(), b"")
        lines = (chunk.removesuffix(b"\n").replace(b"\r\n", b",").replace(b"\n", b",") for chunk in chunks)
        values = np.concatenate([np.loadtxt([line], delimiter=",", comments=None, ndmin=1) for line in lines])[:, None]
    elif guard.limits and max(map(len, data[start:].split(b"\n"))) > 64 * width:
        raise ValueError("a line is too long to be plain")
    else:
        values = np.loadtxt(stream, delimiter=delimiter, comments=None, ndmin=2)
    if values.shape != (rows, width):
        raise ValueError("a line is empty or ragged")
    return values


def _read(text: Text, options: ReadOptions, guard: Guard) -> list[Reading]:
    readings: list[Reading] = []
    failures: list[CellError] = []
    for mark in _separators(text, options, guard):
        try:
            readings += _read_as(mark, text, options, guard)
        except AmbiguityError:
            raise
        except CellError as failure:
            failures.append(failure)
    if not readings:
        raise furthest_failure(failures)
    return readings


def _read_as(mark: str, text: Text, options: ReadOptions, guard: Guard) -> Iterator[Reading]:
    def rows() -> Iterator[Row]:
        make_row = _row_of_a_signal if guard.holds_signal else _row
        return (make_row(number, line, mark) for number, line in _lines(text, options))

    # In locales that separate with semicolons, 1.234 may mean 1234.
    points_may_group = mark == ";" and b"." in text.data
    for notation, reading in read_rows(rows, _places(mark, guard), options, guard, points_may_group):
        one_column = mark == WHITESPACE and reading.values.shape[1] == 1 and not reading.row_names
        one_column = one_column and reading.times is None
        layout = "one value a line" if one_column else f"separated by {NAMES.get(mark, quote(mark))}"
        notes = (f"Text, {text.description}, {layout}, with {notation}.", *reading.notes)
        yield replace(reading, notes=notes, choices=reading.choices | {"delimiter": f"it is {layout}"})


def _row(number: int, line: str, delimiter: str) -> Row:
    mark = _COMMENT.match(line)
    if mark is None:
        return Row(number, split(line, delimiter), is_quoted=line.endswith('""'))
    cells = split(line, delimiter)
    first, *others = [cell.strip() for cell in cells[:9] if cell.strip()] or [""]
    # "#N/A,1,2" and "#7,1,2" are rows of data; "# 1,2,3" and "#see 2" are comments.
    touches_mark = line[mark.end() : mark.end() + 1].strip()
    is_word = line[mark.end() :][:1].isalpha() and delimiter == WHITESPACE
    if is_missing(first) or (touches_mark and others and not is_word and all(map(is_number, others))):
        return Row(number, cells)
    return Row(number, split(line[mark.end() :], delimiter), is_comment=True)


def _row_of_a_signal(number: int, line: str, delimiter: str) -> Row:
    if (mark := _COMMENT.match(line)) and line[mark.end() :].lstrip("+-.")[:1].isdigit():
        return Row(number, [], is_comment=True)  # No label precedes a time, so "#7,1" is a sample that was struck out.
    return _row(number, with_dates_quoted(line) if delimiter == WHITESPACE else line, delimiter)


def _may_be_data(line: str) -> bool:
    return bool(line.strip(",; \t")) and (not _COMMENT.match(line) or _HASH_IN_DATA.match(line) is not None)
