"""Parse the rows below a table's header into numbers, naming the place of whatever is wrong."""

import cmath
import re
from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..column_lookup import column_key
from ..errors import count, quote
from ..guard import Guard
from ..names import MEASUREMENT_NAMES, is_one_of
from .cells import POINT, UNCALCULATED, Notation, is_gap, is_missing, is_name, is_number
from .layout import Layout
from .rows import CellError, MakeError, Places, Row

_IMAGINARY_UNIT = re.compile(r"[\d.][ij]")
_MOST_TO_ADVISE = 200


class ValueParser:
    def __init__(self, layout: Layout, notation: Notation, places: Places, guard: Guard) -> None:
        self._layout, self._notation, self._places, self._guard = layout, notation, places, guard
        self._heading, self._columns = layout.heading, layout.columns

    def parse(self, rows: Iterable[Row]) -> tuple[np.ndarray, list[str]]:
        """Return the values, and also the first column as it was written, since that column may be an index."""
        margin, width, left_out = self._heading.margin, self._heading.width, self._layout.left_out
        # If spaces separate the cells, require the full width, because a short row does not show which cell it lacks.
        least = width if self._places.is_spaced else self._columns[-1] + 1
        first_cells, real, imaginary = [], array("d"), array("d")
        for row in rows:
            is_long = row.width > width and not left_out.issuperset(range(width + 1, row.width + 1))
            if len(row.cells) < least or is_long or "".join(row.cells[:margin]).strip():
                raise self._ragged_row_error(row)
            # Check the size again here, since the first count may have taken rows of data for comments.
            self._guard.check_entries(len(real) // 2)
            first_cells.append(row.cells[margin].strip())
            numbers = self._plain_numbers(row) or [self._number(row, at) for at in self._columns]
            if imaginary or isinstance(sum(numbers), complex):
                imaginary.frombytes(bytes(8 * (len(real) - len(imaginary))))
                imaginary.fromlist([number.imag for number in numbers])
                numbers = [number.real for number in numbers]
            real.fromlist(numbers)
        values = np.frombuffer(real) + 1j * np.frombuffer(imaginary) if imaginary else np.frombuffer(real)
        return values.reshape(len(first_cells), len(self._columns)), first_cells

    def _kept(self, cells: Sequence[Any]) -> Any:
        columns = self._columns
        return cells[columns.start : columns.stop] if isinstance(columns, range) else [cells[at] for at in columns]

    def _plain_numbers(self, row: Row) -> list[Any] | None:
        """Quickly parse a row of finite numbers as programs write them. Return None for any other row."""
        if row.stored and self._notation.decimal == ".":
            with suppress(TypeError):  # Some are text.
                if cmath.isfinite(sum(stored := self._kept(row.stored))):
                    return stored
        cells = self._kept(row.cells)
        written = joined = "\n".join(cells)
        if "_" in joined:
            return None
        if self._notation.decimal == ",":
            if "." in joined or ",\n" in joined + "\n":  # "1," belongs to a file that commas separate.
                return None
            joined = joined.replace(",", ".")
        joined = joined.replace("−", "-").replace("D", "e")
        parse: type[float | complex] = float
        if ("j" in joined or "i" in joined) and len(_IMAGINARY_UNIT.findall(joined)) == len(cells):
            parse, joined = complex, joined.replace("i", "j")
        try:
            numbers = list(map(parse, cells if joined is written else joined.split("\n")))
        except ValueError:
            return None
        return numbers if len(numbers) == len(cells) and cmath.isfinite(sum(numbers)) else None

    def _number(self, row: Row, column: int) -> float | complex:
        cell = row.cells[column].strip()
        number = self._notation.parse(cell)
        if number is not None and (cmath.isfinite(number) or self._guard.allows_infinity):
            return number
        if self._guard.allows_gaps and "nan" in cell.lower() and is_number(cell):
            return cmath.nan
        if cell != UNCALCULATED and self._is_text_column(column):
            raise self._text_column_error(row, column)
        if fault := _misread_number(cell, self._notation, self._places.in_sheet):
            raise self._places.error(row.number, column, *fault)
        option = None
        if not cell:
            problem = "the cell is empty. Fill it in, with 0 if that is meant."
        elif is_missing(cell):
            problem = f"{quote(cell)} marks a missing value. Replace it with a number, or remove the row."
        elif number is not None:
            problem = f"{quote(cell)} is not a finite number. Replace it, or remove the row."
        elif row.number == self._heading.body[0].number and self._heading.header is None:
            problem = f"{quote(cell)} is not a number. Correct it, or say that this is a header."
            option = "header"
        else:
            problem = f"{quote(cell)} is not a number. Correct it, or remove the {self._places.noun}."
        raise self._places.error(row.number, column, problem, option)

    def _is_text_column(self, column: int) -> bool:
        rows = self._heading.body
        return len(rows) > 1 and not any(is_number(cell) for row in rows for cell in row.cells[column : column + 1])

    def _text_column_error(self, row: Row, column: int) -> CellError:
        cell, name = row.cells[column].strip(), self._layout.name(column)
        problem = f"{quote(cell)} is not a number, nor are" if cell else "the cell is empty, and no number is among"
        problem += " the cells below it" + (f" in the column {quote(name)}." if name else ".")
        if is_one_of(name, MEASUREMENT_NAMES):
            return self._places.error(row.number, column, f"{problem} Fill in the measurements.")
        texts = [at + 1 for at in self._columns[:_MOST_TO_ADVISE] if self._is_text_column(at)]
        return self._leave_out_error(row, column, f"{problem} Leave it out, if it is no part of the problem.", texts)

    def _leave_out_error(self, row: Row, column: int, problem: str, more: Iterable[int]) -> CellError:
        places = sorted({column + 1, *more, *self._layout.left_out})
        if set(places) >= {at + 1 for at in self._columns}:
            return self._places.error(row.number, column, problem.rpartition(". ")[0] + ". Give a table of numbers.")
        headings = set(self._layout.names or ())
        return self._places.error(
            row.number, column, problem, "leave_out", ",".join(column_key(p, headings) for p in places)
        )

    def _ragged_row_error(self, row: Row) -> CellError:
        margin, width, noun = self._heading.margin, self._heading.width, self._places.noun
        beyond = row.filled(width)
        if (
            beyond
            and is_name(beyond[-1])
            and not any(map(is_number, beyond))
            and is_number(row.cells[self._columns[-1]])
        ):
            problem = f"{quote(beyond[-1])} stands beside the table. Leave its column out, if it holds remarks."
            return self._leave_out_error(row, row.width - 1, problem, range(width + 1, row.width))
        if self._places.in_sheet and row.width < width and row is not self._heading.body[0]:
            return self._places.error(row.number, row.width, "the cell is empty. Fill it in, with 0 if that is meant.")
        found = sum(bool(cell.strip()) for cell in row.cells)
        problem = (
            f"it has {count(found, 'value')} where the other {noun}s have {width - margin:,}. "
            f"Give every {noun} the same number of values"
        )
        if row is self._heading.body[0] and self._heading.header is None:
            return self._places.error(
                row.number, None, f"{problem}, or skip it if it is a title.", "skip_rows", str(row.number)
            )
        return self._places.error(row.number, None, f"{problem}, or remove this one.")


def parse_with_gaps(cells: Sequence[str], notation: Notation, in_sheet: bool, make_error: MakeError) -> np.ndarray:
    """Parse one column of real numbers, with NaN for each cell that is blank or marked as missing."""
    values, is_plain = np.full(len(cells), np.nan), notation == POINT
    for at, cell in enumerate(cells):
        try:
            number: float | complex | None = float(cell) if is_plain and "_" not in cell else notation.parse(cell)
        except ValueError:
            number = notation.parse(cell)
        if isinstance(number, float) and not cmath.isinf(number):
            values[at] = number
        elif not is_gap(cell):
            kind = "a number" if number is None else "a finite, real number"
            problem = f"{quote(cell)} is not {kind}. Correct it, or leave it blank if it is missing."
            raise make_error(at, *_misread_number(cell, notation, in_sheet) or (problem, None))
    return values


def _misread_number(cell: str, notation: Notation, in_sheet: bool) -> tuple[str, str | None] | None:
    """If the cell stands for a number that cannot be read, return the reason, and any option that would fix it."""
    if cell == UNCALCULATED and in_sheet:
        return "the formula has no saved result. Open the workbook in a spreadsheet, recalculate it and save it.", None
    if notation.parse(cell) is None and is_number(cell):
        advice = "Correct it, or set the decimal mark; the other mark then separates thousands."
        return f"{quote(cell)} does not go with {notation}, which the file is read with. {advice}", "decimal"
    return None
