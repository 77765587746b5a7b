"""Rows of cells as text and sheets both give them, and how their places are named."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import ReadError, quote

# Makes the error for a cell of a column, from the cell's position, what is wrong, and the option that would fix it.
MakeError = Callable[[int, str, str | None], ReadError]


class Row(NamedTuple):
    number: int
    cells: Sequence[str]
    is_comment: bool = False
    stored: list[Any] | None = None  # A sheet's own values, which need no parsing where they are numbers.
    is_quoted: bool = False  # Even the row's empty cells are in quotes, as R writes them.

    @property
    def width(self) -> int:
        """The number of cells, not counting those that trailing separators leave."""
        width = len(self.cells)
        while width and not self.cells[width - 1].strip():
            width -= 1
        return width

    @property
    def quoted(self) -> str:
        return quote(" ".join(self.cells[:40]).strip())

    def filled(self, start: int = 0) -> list[str]:
        return [cell.strip() for cell in self.cells[start : self.width]]


class CellError(ReadError):
    def __init__(
        self, message: str, option: str | None = None, place: tuple[int, int] = (0, 0), value: str | None = None
    ) -> None:
        super().__init__(message, option, value=value)
        self.place = place


class AmbiguityError(CellError):
    """The cell can be read in two ways, and only the user can say which. No other attempt at the file may hide this."""


class NoNumbersError(CellError):
    """The file or sheet holds no table of numbers at all."""


@dataclass(frozen=True)
class Places:
    """Names locations as the user sees them: by line and column in text, and as B7 in a sheet."""

    where: str
    in_sheet: bool = False
    is_spaced: bool = False  # Spaces separate the cells, so the words of a title look like names.
    in_json: bool = False

    @property
    def noun(self) -> str:
        return "row" if self.in_sheet or self.in_json else "line"

    def row(self, number: int) -> str:
        return f"{self.noun} {number}"

    def column(self, index: int) -> str:
        return f"column {_letters(index) if self.in_sheet else index + 1}"

    def error(
        self, row: int, column: int | None, problem: str, option: str | None = None, value: str | None = None
    ) -> CellError:
        if column is None:
            place = self.row(row)
        else:
            place = f"cell {_letters(column)}{row}" if self.in_sheet else f"{self.row(row)}, column {column + 1}"
        return CellError(f"{self.where}, {place}: {problem}", option, (row, column or 0), value)


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
