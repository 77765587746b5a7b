"""What the user can say about a file when detection is not enough."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from .errors import ReadError, quote

WHITESPACE = " "
_DELIMITER_NAMES = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "space": WHITESPACE,
    "whitespace": WHITESPACE,
}


@dataclass(frozen=True)
class ReadOptions:
    """Fields left at None are detected. The names pick a variable, a sheet or a column."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    index: bool | None = None
    skip_rows: int | None = None
    sheet: str | None = None
    a_name: str | None = None
    b_name: str | None = None
    x_name: str | None = None
    transpose: bool = False
    lines: str | None = None
    leave_out: Sequence[str] = ()
    day_first: bool | None = None  # For a signal's dates: whether 01/02/2024 is in February.

    @property
    def line_range(self) -> tuple[int, int]:
        """The first and the last line to read, counted from 1."""
        first, last = number_range(self.lines or "") or (1, None)
        return max(first, (self.skip_rows or 0) + 1), last or sys.maxsize

    def __post_init__(self) -> None:
        given = self.leave_out.split(",") if isinstance(self.leave_out, str) else map(str, self.leave_out or ())
        object.__setattr__(self, "leave_out", tuple(filter(None, map(str.strip, given))))
        if self.lines is not None and not number_range(str(self.lines)):
            raise ReadError(
                f"{quote(str(self.lines))} is not a range of lines. Give the first and the last, counted from 1, "
                "as in 5-120, or 5- to read to the end.",
                "lines",
            )
        if self.delimiter is not None:
            delimiter = _DELIMITER_NAMES.get(self.delimiter.lower(), self.delimiter)
            if len(delimiter) != 1 or delimiter.isalnum() or delimiter in '"\r\n\0.+-':
                raise ReadError(
                    f"{quote(self.delimiter)} cannot be the separator. "
                    "Give one character, or comma, semicolon, tab or space.",
                    "delimiter",
                )
            object.__setattr__(self, "delimiter", delimiter)
        if self.decimal not in (None, ".", ","):
            raise ReadError('The decimal mark must be "." or ",".', "decimal")
        if self.skip_rows is not None and self.skip_rows < 0:
            raise ReadError("The number of rows to skip cannot be negative.", "skip_rows")
        if self.encoding is not None:
            try:
                "0".encode(self.encoding)
            except (LookupError, ValueError):
                raise ReadError(
                    f"{quote(self.encoding)} is not a known text encoding. Try utf-8, utf-16 or cp1252.",
                    "encoding",
                ) from None


def number_range(text: str) -> tuple[int, int | None] | None:
    """Return the two ends of a range such as "5-120" or "5-", or None if the text is not a range."""
    ends = re.fullmatch(r"\s*(\d{1,9})\s*[-–:]\s*(\d{0,9})\s*", text)
    if ends is None or not 1 <= int(ends[1]) <= int(ends[2] or ends[1]):
        return None
    return int(ends[1]), int(ends[2]) if ends[2] else None
