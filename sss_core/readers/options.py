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
    """What to say about a file when detection is not enough. A field that is left at None is detected.

    Parameters
    ----------
    delimiter : str, optional
        The separator: one character, or "comma", "semicolon", "tab" or "space", which is any run of whitespace.
    decimal : {".", ","}, optional
        The decimal mark. The other mark may then separate thousands.
    encoding : str, optional
        A Python codec, such as "cp1251".
    header : bool, optional
        Whether the table has a row of headings.
    index : bool, optional
        Whether its first column is an index, and not data.
    skip_rows : int, optional
        The number of lines to skip at the top.
    sheet : str, optional
        The one sheet of a workbook to use.
    a_name, b_name, x_name : str, optional
        The variable or sheet that holds A, b or the true x. For b, and for x in a file of its own, it may also be a
        column, by heading or by number from 1. "Y:2" is column 2 of Y. For `read_signal`, `b_name` picks the values.
    transpose : bool, default False
        True if each column of A's file is a measurement.
    lines : str, optional
        The lines to read, counted from 1 and with the header, as in "5-120", or "5-" to read to the end.
    leave_out : str or sequence of str, optional
        Columns to ignore, by heading or by number from 1, as in "time,3,7-9" or a list. They need not hold numbers.
    day_first : bool, optional
        For a signal's dates, True if 01/02/2024 is in February, and False if it is in January.

    Raises
    ------
    ReadError
        If `delimiter`, `decimal`, `encoding`, `skip_rows` or `lines` has an impossible value.

    Notes
    -----
    A column's number is its place in the file, counting any index. A heading takes precedence over a number, so write
    "03" for the third column if another is headed "3".

    Examples
    --------
    >>> from sss_core.readers import ReadOptions, Source, read_problem
    >>> table = Source("data.csv", b"site,p,q,level\\nnorth,1,0,2.5\\nsouth,0,1,3.5")
    >>> problem = read_problem(table, options=ReadOptions(b_name="level", leave_out="site"))
    >>> problem.column_names, problem.b.tolist()
    (['p', 'q'], [2.5, 3.5])
    """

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
    day_first: bool | None = None

    @property
    def line_range(self) -> tuple[int, int]:
        """The first and the last line to read, counted from 1. With no last line, that is `sys.maxsize`."""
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
