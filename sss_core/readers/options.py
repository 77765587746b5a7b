"""What the user can say about a file when detection is not enough."""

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

    def __post_init__(self) -> None:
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
