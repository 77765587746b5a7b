"""Pick b, or x, out of the columns of a table."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..column_lookup import find_columns, left_out, no_such_column
from ..errors import ReadError, listing, quote
from ..names import (
    MEASUREMENT_NAMES,
    TRUTH_NAMES,
    are_default_names,
    is_one_of,
    name_axis_and_values,
    names_labels,
    names_time,
)
from ..parts import Reading

NEEDS_A_BASIS = (
    "A single column of times is not enough for A. Samples of a signal need a basis to be sparse in, such as cosines: "
    "A's columns must be that basis, sampled at those times. “Your own” on the Signals page does that for you. "
    "As it is, only a straight line through zero can be fitted."
)
# The fewest rows in which an even rise, and any rise, count as times. Fewer rows could rise by chance.
_EVEN_ROWS, _RISING_ROWS = 4, 6


def without_columns(table: Reading, given: Sequence[str]) -> Reading:
    """Drop the columns that the user left out, and add a note that says so.

    Text and sheets arrive with those columns dropped already, since such columns need not hold numbers.
    """
    dropped = table.grid.left_out
    if given and not dropped:
        dropped = left_out(given, table.grid.names, table.grid.columns, table.where)
        kept = [at for at, place in enumerate(table.column_numbers) if place not in dropped]
        table = replace(table.select_columns(kept), grid=replace(table.grid, left_out=dropped))
    if not dropped:
        return table
    noun = "columns" if len(dropped) > 1 else "column"
    return table.with_notes(f"Left out: {noun} {listing([_label(table, p) for p in sorted(dropped)])}.")


def readings_with_column(readings: list[Reading], name: str | None) -> list[Reading]:
    """Keep the readings in which the column that the user named is data. If there are none, keep them all."""
    return [r for r in readings if name and find_columns(name, r.column_names or [], r.column_numbers)] or readings


def split_table(table: Reading, b_name: str | None) -> tuple[Reading, Reading]:
    """Split a table that holds both into A and b."""
    width, names = table.values.shape[1], table.column_names or []
    _require_filled(table, b_name)
    if width < 2:
        corner = "".join(table.grid.names[:1])
        is_series = table.grid.index and (names_time(corner) or "".join((table.row_names or [])[:1])[:1].isdigit())
        problem = f"{table.where} has only one column of values, so it cannot hold both A and b. Give a file for each."
        raise ReadError(f"{problem} {NEEDS_A_BASIS}" if is_series else problem)
    column = _find_column(table, "b", b_name)
    if column is not None:
        note = f"Its column {_column(table, column)} is b, and the others are A."
    elif are_default_names(names) or not (table.are_names_sure or _ends_in_a_series(names)):
        column, note = width - 1, "No column is named b, so the last column was taken as b and the others as A."
    else:
        problem = (
            f"{table.where} has no column named b or y. Say which column is b, or give it its own file. "
            f"The last columns are {listing([quote(name) for name in names[-5:]])}."
        )
        if width == 2 and any(holds_times(table.select_columns([at])) for at in (0, 1)):
            problem += f" {NEEDS_A_BASIS}"
        raise ReadError(problem, "b_name")
    others = slice(0, column) if column == width - 1 else [at for at in range(width) if at != column]
    b = Reading(
        table.values[:, [column]], table.where, (), choices=table.choices, columns=[table.column_numbers[column]]
    )
    return table.with_notes(note).select_columns(others), b


def pick_vector(table: Reading, role: str, name: str | None) -> Reading:
    """Narrow a table to the column named for this role, or to the column beside its times.

    A table with no such column is returned unchanged.
    """
    if role == "b":
        _require_filled(table, name)
    if table.values.shape[1] == 1 or (table.length and (name is None or not table.column_names)):
        return table
    column, names, reason = _find_column(table, role, name), table.column_names or [], ""
    if column is None and table.is_table:
        unlabelled = [at for at, label in enumerate(names) if not names_labels(label)]
        is_pair = table.values.shape[1] == 2 and (are_default_names(names) or name_axis_and_values(*names))
        if is_pair and _looks_like_times(table.values[:, 0], table.values[:, 1]):
            column, reason = 1, f", and column {_column(table, 0)} was taken as its times or positions"
            # Prefer to read 1,62 as one number with a decimal comma, because that reading drops nothing.
            table = replace(table, is_last_resort=table.is_last_resort or table.may_be_decimals)
        elif len(unlabelled) == 1:
            column = unlabelled[0]
    if column is None:
        return table
    return table.with_notes(f"Its column {_column(table, column)} is {role}{reason}.").select_columns([column])


def holds_times(matrix: Reading) -> bool:
    """Whether A is one column that is headed as times, or has no heading and rises. This only affects messages."""
    if matrix.values.shape[1] != 1 or sparse.issparse(matrix.values):
        return False
    names = matrix.column_names or []
    if are_default_names(names) or not names[0]:
        return len(matrix.values) >= _EVEN_ROWS and _rises(matrix.values[:, 0])
    return names_time(names[0])


def remarks_on(matrix: Reading) -> list[str]:
    """Return a note on the columns that stay in A although their headings suggest row labels."""
    names = matrix.column_names or []
    kept = [_column(matrix, at) for at, name in enumerate(names) if len(names) > 1 and names_labels(name)]
    # If most headings look like labels, they are simply the names of A's columns.
    if not kept or 2 * len(kept) > len(names):
        return []
    return [f"Kept in A: column {listing(kept)}. Leave out any that only labels the rows."]


def _rises(column: np.ndarray) -> bool:
    return not column.imag.any() and bool((column.real[1:] > column.real[:-1]).all())


def _looks_like_times(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether the first column rises like a series of times, and the second does not."""

    def is_even(column: np.ndarray) -> bool:
        steps = np.diff(column.real / 2)
        return len(column) >= _EVEN_ROWS and _rises(column) and np.ptp(steps) <= 0.02 * steps[0]

    if is_even(first):
        return not is_even(second)
    return len(first) >= _RISING_ROWS and _rises(first) and not _rises(second)


def _ends_in_a_series(names: list[str]) -> bool:
    """Whether the last headings form a numbered series, as in "out, x1, x2", so that the last column belongs to A."""
    stems = [re.sub(r"\d+$", "", name) for name in names]
    return len(stems) > 2 and stems[-1] == stems[-2] != stems[0]


def _label(table: Reading, place: int) -> str:
    at = place - table.grid.columns.start
    return f"{place} ({quote(table.grid.names[at])})" if any(table.grid.names[at : at + 1]) else str(place)


def _column(table: Reading, at: int) -> str:
    name = table.column_names[at] if table.column_names else ""
    return f"{table.column_numbers[at]} ({quote(name)})" if name else str(table.column_numbers[at])


def _require_filled(table: Reading, b_name: str | None) -> None:
    """Refuse a b that has a heading and nothing under it."""
    grid, names = table.grid, table.column_names or []
    empty = {p: name for p, name in zip(grid.columns, grid.names, strict=False) if p > (grid.last_filled or p)}
    for place, name in empty.items():
        is_b = b_name in (name, str(place)) if b_name else is_one_of(name, MEASUREMENT_NAMES)
        if is_b and place not in grid.left_out and not any(is_one_of(other, MEASUREMENT_NAMES) for other in names):
            raise ReadError(
                f"{table.where}: column {_label(table, place)} is empty. Fill it in, or say which other column is b.",
                "b_name",
            )


def _find_column(table: Reading, role: str, name: str | None) -> int | None:
    names, option, grid = table.column_names or [], f"{role}_name", table.grid
    if name is None:
        usual = MEASUREMENT_NAMES if role == "b" else TRUTH_NAMES
        found = [at for at, label in enumerate(names) if is_one_of(label, usual)]
        if role == "b" and [label.lower() for label in names[:3]] == ["a", "b", "c"]:
            raise ReadError(
                f"{table.where} has columns named a, b, c…, so the name b does not show which one holds "
                "the measurements. Say which column is b.",
                option,
            )
    elif not (found := find_columns(name, names, table.column_numbers)):
        for place in (grid.columns[at] for at in find_columns(name, grid.names, grid.columns)):
            if place in grid.left_out or place in grid.index:
                state = "the index" if place in grid.index else "left out"
                raise ReadError(
                    f"{table.where}: column {_label(table, place)} is {state}, so it cannot be {role}. "
                    "Choose another. Columns are counted from the file's first.",
                    option,
                )
        raise no_such_column(name, names, table.column_numbers, table.where, option)
    if len(found) > 1:
        rivals = listing([f"{quote(names[at])} (number {table.column_numbers[at]})" for at in found])
        raise ReadError(
            f"{table.where}: more than one column could be {role}: {rivals}. Say which, by name or number.", option
        )
    return found[0] if found else None
