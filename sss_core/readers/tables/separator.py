"""How a text file separates its cells."""

import csv
import re
from collections.abc import Iterable
from itertools import takewhile

from ..options import WHITESPACE
from .cells import is_number

NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", WHITESPACE: "spaces"}
_CHARACTERS_TO_JUDGE = 600
_QUOTED = re.compile(r'"[^"]*"?')
_WORD = re.compile(r'[^\s,;|"]+')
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


def find_separators(sample: Iterable[str], decimal: str | None, is_vector: bool) -> list[str]:
    """Return the first of tab, semicolon, bar, comma and space that a row of numbers holds.

    If `1,5` may be either one cell or two, both the comma and the space are returned.
    """
    lines = [line.strip().rstrip(",; \t")[:_CHARACTERS_TO_JUDGE] for line in sample]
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
    if len(cells) > 1:
        return [WHITESPACE] if is_number(cells[0]) else [",", WHITESPACE]
    # "Volts, peak" may be one name, but "time,count" is two.
    above = list(takewhile(lambda line: not is_number(line), lines))[-1:]
    is_headed = any(re.search(r",\S", _QUOTED.sub("0", line)) for line in above)
    has_two_columns = is_headed and not _ONLY_A_DECIMAL.search("\n".join(filter(is_number, lines)))
    # Try the comma as a decimal mark only for a vector, since a matrix of one column is not worth solving.
    return [WHITESPACE, ","] if is_vector and not has_two_columns else [","]


def _numbers_less_words(line: str) -> int:
    """Count a line's numbers, minus its other words. A first word is not subtracted, since it may be a label."""
    return sum(1 if is_number(word) else -min(at, 1) for at, word in enumerate(_WORD.findall(line)))


def _has_spaces_between_numbers(line: str) -> bool:
    spaced = (cell for cell in line.split("\t") if " " in cell.strip())
    return any(all(map(is_number, cell.split())) and not is_number(cell) for cell in spaced)
