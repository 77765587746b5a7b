"""How a text file separates its cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from itertools import groupby, takewhile

from ..options import WHITESPACE
from .cells import GROUPED_COMMA, is_gap, is_number
from .dates import is_time

NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", WHITESPACE: "spaces"}
_CHARACTERS_TO_JUDGE = 600
_QUOTED = re.compile(r'"[^"]*"?')
_WORD = re.compile(r'[^\s,;|"]+')
_CELL = re.compile(r"[^\s,;|][^,;|\t]*")
_ZONE_THEN_COMMA = re.compile(r":\d\d [+-][01]\d(?:00|30|45),")
_STARTS_WITH_A_DIGIT = re.compile(r'[\s"\',;|+\-−.]*\d')
_ONLY_A_DECIMAL = re.compile(r"^-0,|,0\d|^[^,\n]+\n", re.MULTILINE)  # The last line may be cut short.
_QUOTED_OR_BARE = re.compile(r'"((?:[^"]|"")*+)"|(\S+)')
_THOUSANDS_SPACE = re.compile(r"(?<=\d)[\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_SPACED_COMPLEX = re.compile(r"(?<=[\d.])\s+([+-])\s+(?=[\d.][\d.eE+-]*(?:im|[ij])\b)")


def split(line: str, delimiter: str) -> list[str]:
    if delimiter != ";":
        line = line.rstrip("; ")  # MATLAB ends a row with one.
    if delimiter == WHITESPACE:
        return _split_on_whitespace(line.rstrip(", \t"))
    if '"' in line:
        try:
            padded = line if delimiter == "\t" else line.replace("\t", " ")
            return next(csv.reader([padded], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            pass  # The cell with the stray quote is then reported as not a number.
    return line.split(delimiter)


def _split_on_whitespace(line: str) -> list[str]:
    if not line.isascii():
        line = _THOUSANDS_SPACE.sub("", line)
    if "i" in line or "j" in line:
        line = _SPACED_COMPLEX.sub(r"\1", line)
    if '"' in line:
        return [bare or quoted.replace('""', '"') for quoted, bare in _QUOTED_OR_BARE.findall(line)]
    return line.split()


def find_separators(sample: Iterable[str], decimal: str | None, is_vector: bool, has_gaps: bool = False) -> list[str]:
    """Return the first of tab, semicolon, bar, comma and space that a row of numbers holds.

    If `1,5` may be either one cell or two, both the comma and the space are returned.
    """
    sample = list(sample)
    lines = [line.strip().rstrip(",; \t")[:_CHARACTERS_TO_JUDGE] for line in sample]
    if has_gaps and lines:
        at = _typical_line(sample)
        row, ending = lines[at], sample[at].rstrip(" ")[-1]
        if ending in ",;\t" and (
            is_number(row) or (is_time(row) and not _CELL.findall(row)[1:])
        ):  # The second of two cells is blank.
            return [ending]
    else:
        # Judge by the fullest of the last three lines. Titles are at the top, and a footer or a cut line is less full.
        row = max([*lines[-2:], *lines[-3:-2]], key=_numbers_less_words, default="")
    row = _QUOTED.sub("0", row)
    if re.search(r"(?<![,;\t])\t", row) and not any(map(_has_spaces_between_numbers, lines)):
        return ["\t"]
    if marks := [mark for mark in ";|" if mark in row]:
        return marks[:1]
    if "," not in row:
        return [WHITESPACE]
    cells = split(row, WHITESPACE)
    if row.startswith(",") or not any("," in cell and is_number(cell) for cell in cells):
        return [","]
    if decimal == ",":
        return [WHITESPACE]
    if len(cells) > 1 and has_gaps:
        return _by_space_or_not(lines, row)
    if len(cells) > 1:
        return [WHITESPACE] if is_number(cells[0]) else [",", WHITESPACE]
    # "Volts, peak" may be one name, but "time,count" is two.
    above = list(takewhile(lambda line: not is_number(line), lines))[-1:]
    is_headed = any(re.search(r",\S", _QUOTED.sub("0", line)) for line in above)
    if has_gaps:
        return _by_comma_or_not(sample, is_headed or decimal == ".")
    has_two_columns = is_headed and not _ONLY_A_DECIMAL.search("\n".join(filter(is_number, lines)))
    # Try the comma as a decimal mark only for a vector, since a matrix of one column is not worth solving.
    return [WHITESPACE, ","] if is_vector and not has_two_columns else [","]


def _by_space_or_not(lines: list[str], row: str) -> list[str]:
    """Return the separators to try for a signal with lines like "7 12,5". The spaces may be within a date."""
    cells = split(row, WHITESPACE)
    are_whole = [is_number(cell) or is_gap(cell) or ("," not in cell and is_time(cell)) for cell in cells]
    if all(are_whole) and not _ZONE_THEN_COMMA.search(row):
        return [WHITESPACE]
    # Words may stand before or after the numbers, but one between them belongs to a date.
    has_word_within = [is_whole for is_whole, _ in groupby(are_whole)].count(True) > 1
    is_headed = any(re.search(r"[^\d\s],[^\d\s]", line) for line in lines)
    starts_with_a_month = is_time(row) and not are_whole[0]
    return [","] if has_word_within or is_headed or starts_with_a_month else [",", WHITESPACE]


def _by_comma_or_not(lines: list[str], has_two_columns: bool) -> list[str]:
    """Return the separators to try for a signal with lines like 12,5: one number, or a time and a value."""
    data = [line.strip() for line in lines if _STARTS_WITH_A_DIGIT.match(line) or is_gap(line.strip())]
    if has_two_columns or any("," in line and GROUPED_COMMA.parse(line) is None for line in data):
        return [","]
    return [WHITESPACE] if _ONLY_A_DECIMAL.search("\n".join([*data, ""])) else [WHITESPACE, ","]


def _typical_line(lines: list[str]) -> int:
    """Return the position of a line of data with no gap, in a table in which any line may have one."""
    data = [at for at, line in enumerate(lines) if _STARTS_WITH_A_DIGIT.match(line)]
    if len(data) < 2 and len(lines) - max(data, default=0) > 3:  # The rows start with a label or the name of a month.
        data = [at for at, line in enumerate(lines) if re.search(r"\d", line)]
    data = data or list(range(len(lines)))
    bare = {at: _QUOTED.sub("0", lines[at][:_CHARACTERS_TO_JUDGE]) for at in data}
    # If most lines have a separator, a space is part of a cell, as it is in a date with its time.
    mark = next((mark for mark in ";|\t," if 2 * sum(mark in line for line in bare.values()) > len(bare)), None)
    cells = {at: line.split(mark) if mark else _WORD.findall(line) for at, line in bare.items()}
    words = {at: sum(bool(cell.strip()) for cell in cells[at]) for at in cells}
    # A line of one word shows no separator. Among the others, titles and footers are outnumbered.
    counts = Counter(count for count in reversed(words.values()) if count > 1) or Counter(words.values())
    usual = counts.most_common(1)[0][0]
    return next(at for at in reversed(data) if words[at] == usual)


def _numbers_less_words(line: str) -> int:
    """Count a line's numbers, minus its other words. A first word is not subtracted, since it may be a label."""
    return sum(1 if is_number(word) else -min(at, 1) for at, word in enumerate(_WORD.findall(line)))


def _has_spaces_between_numbers(line: str) -> bool:
    spaced = (cell for cell in line.split("\t") if " " in cell.strip())
    return any(all(map(is_number, cell.split())) and not is_number(cell) for cell in spaced)
