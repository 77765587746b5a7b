"""What every format's reader returns: named parts, each with the ways in which that part can be read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import sparse

from .errors import ReadError, dimensions
from .guard import Guard
from .options import ReadOptions
from .preview import PREVIEW_ROWS, Grid

# For each axis, one place along it, or `slice(None)` for all of it.
Index = tuple[int | slice, ...]


@dataclass(frozen=True)
class Reading:
    """One way to read a table or a variable. The sizes of A and b choose among several."""

    values: Any  # Two-dimensional, dense or sparse.
    where: str
    notes: tuple[str, ...]
    column_names: list[str] | None = None
    row_names: list[str] | None = None
    # For each option, what this reading assumes, such as "line 1 is a header".
    choices: dict[str, str] = field(default_factory=dict)
    # A last resort is used only if no other reading fits the sizes. The user settles any other choice of reading.
    is_last_resort: bool = False
    # What to tell the user to look at if the sizes do not fit.
    hint: str = ""
    is_table: bool = False  # From text or a sheet, so it may have a header and an index.
    are_names_sure: bool = True  # If False, the column names may be a title or a remark.
    columns: Sequence[int] | None = None  # See `column_numbers`.
    grid: Grid = field(default_factory=Grid)
    times: np.ndarray | None = None  # For a signal: a number or a date for each row.
    time_name: str = ""

    @property
    def column_numbers(self) -> Sequence[int]:
        """Where each column stands in the file, counted from 1."""
        return self.columns or range(1, self.values.shape[1] + 1)

    @property
    def length(self) -> int | None:
        """The number of values in a single row or column, and None for a matrix."""
        return max(self.values.shape) if 1 in self.values.shape else None

    @property
    def flat(self) -> np.ndarray:
        return np.array(self.values.toarray() if sparse.issparse(self.values) else self.values).ravel()

    @property
    def may_be_decimals(self) -> bool:
        """Whether the values are two columns of whole numbers with a comma between, which may be a decimal comma."""
        is_pair = self.values.shape[1] == 2 and "commas" in self.choices.get("delimiter", "")
        return is_pair and bool((self.values == self.values.real.round()).all())

    def with_notes(self, *notes: str) -> "Reading":
        return replace(self, notes=self.notes + notes)

    def select_columns(self, columns: slice | list[int]) -> "Reading":
        def kept(items: Any) -> Any:
            return items[columns] if isinstance(columns, slice) else [items[at] for at in columns]

        names = self.column_names and kept(self.column_names)
        return replace(self, values=self.values[:, columns], column_names=names, columns=kept(self.column_numbers))

    def transposed(self) -> "Reading":
        flipped = replace(self, values=self.values.T, column_names=self.row_names, row_names=self.column_names)
        return replace(flipped.with_notes("Transposed."), columns=None, are_names_sure=True)


@dataclass(frozen=True)
class Part:
    """A variable or a sheet, not unpacked until `read` is called. A plain file is one nameless part."""

    name: str | None
    read: Callable[[Guard], list[Reading]]
    shape: tuple[int, ...] | None = None  # None if the header gives no shape, or the part holds no numbers.
    is_sheet: bool = False
    # Like `read`, but with options. Sheets have this, because the user chooses lines and columns for each sheet.
    read_with: Callable[[ReadOptions, Guard], list[Reading]] | None = None
    # Returns a part of the array in its stored type, without loading the rest. Not every format can.
    load: Callable[[Index], np.ndarray] | None = None
    attributes: dict[str, str] = field(default_factory=dict)  # What the file says of it, such as its "units".
    is_text: bool = False  # A table in a text file, which is the file's only part.


def stored_part(
    name: str | None,
    shape: tuple[int, ...] | None,
    load: Callable[[Index], np.ndarray],
    note: str,
    attributes: dict[str, str] | None = None,
) -> Part:
    """Make the part for an array that can be loaded a slice at a time."""

    def read(guard: Guard) -> list[Reading]:
        if shape is None:
            load((slice(0),))  # If the array cannot be reached, this says why.
            raise ReadError(f"{guard.where} is not an array of numbers. Choose another one.")
        guard.check_dense(shape)
        return array_reading(load((slice(None),) * len(shape)), guard, note)

    return Part(name, read, shape, load=load, attributes=attributes or {})


def array_reading(values: Any, guard: Guard, note: str) -> list[Reading]:
    """Check an array from a binary file, and give it double precision and at least two dimensions."""
    where = guard.where
    if 0 in values.shape:
        raise ReadError(f"{where} is empty ({dimensions(values.shape)}). Save it again with its values.")
    dtype = np.complex128 if values.dtype.kind == "c" else np.float64
    with np.errstate(over="ignore", invalid="ignore"):
        if sparse.issparse(values):
            if hasattr(values, "check_format"):
                # Check the indices. SciPy's compiled code trusts them, so a damaged one would crash the process.
                values.check_format(full_check=True)
                if (values.indptr[1:] < values.indptr[:-1]).any():  # SciPy skips this if the last is 0.
                    raise ValueError("its index pointers decrease")
            values = sparse.csr_array(values.reshape(-1, 1) if values.ndim == 1 else values, dtype=dtype)
        else:
            values = np.require(_shaped(values, guard), dtype, ["W", "E"])
    _require_finite(values, guard)
    # A sparse matrix gets no preview: it is not a table to look at, and even one dense row may be too large.
    rows = {} if sparse.issparse(values) else dict(enumerate(values[:PREVIEW_ROWS], 1))
    return [Reading(values, where, (note,), grid=Grid(where, rows, range(1, values.shape[1] + 1)))]


def _shaped(values: np.ndarray, guard: Guard) -> np.ndarray:
    squeezed = values.squeeze() if values.ndim > 2 else values
    if squeezed.ndim > guard.most_dimensions:
        advice = "Save a matrix or a vector instead." if guard.most_dimensions == 2 else "Save one slice instead."
        raise ReadError(f"{guard.where} has {values.ndim} dimensions ({dimensions(values.shape)}). {advice}")
    return squeezed if squeezed.ndim >= 2 else squeezed.reshape(-1, 1)


def _require_finite(values: Any, guard: Guard) -> None:
    if guard.allows_infinity:
        return
    stored = values.data if sparse.issparse(values) else values
    finite = ~np.isinf(stored) if guard.allows_gaps else np.isfinite(stored)
    if finite.all():
        return
    first = int(finite.argmin())
    if sparse.issparse(values):
        row, column = int(np.searchsorted(values.indptr, first, side="right")) - 1, values.indices[first]
    else:
        row, column = divmod(first, values.shape[1])
    place = f"entry {row + column + 1}" if 1 in values.shape else f"row {row + 1}, column {column + 1}"
    if values.ndim > 2:
        place = f"entry ({', '.join(str(at + 1) for at in np.unravel_index(first, values.shape))})"
    what = "NaN" if np.isnan(stored.flat[first]) else "infinite"
    raise ReadError(f"{guard.where}, {place} (counting from 1): the value is {what}. Replace it with a finite number.")
