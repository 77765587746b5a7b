"""Find a signal and its times among the arrays of a file."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..column_lookup import find_columns, no_such_column
from ..errors import ReadError, dimensions, listing, quote
from ..guard import Guard
from ..names import names_an_axis, names_time
from ..parts import Part, Reading


def read_arrays(parts: list[Part], wanted: str | None, guard: Guard) -> Reading:
    """Read the array that is `wanted`, or the only one besides the times. In a lone matrix, `wanted` is a column."""
    arrays = [part for part in parts if math.prod(part.shape or ()) > 1] or parts
    if not arrays:
        raise ReadError(f"{guard.where} holds no array of numbers. Save it again with its values.")
    named = [arrays[at] for at in find_columns(wanted, [part.name or "" for part in arrays], ())] if wanted else []
    timed = [part for part in parts if names_time(_last_name(part)) and (part in arrays or part.shape is None)]
    if len(arrays) == 2 and not timed:  # "x" may be an axis or the signal, so it counts only if it rises.
        axes = [part for part in arrays if names_an_axis(_last_name(part)) or part.name == "arr_0"]
        timed = [part for part in axes if _rises(_read(part, guard).flat)]
    timed = [part for part in timed if part not in named][:1] if len(parts) > 1 else []
    candidates = named or [part for part in arrays if part not in timed] or arrays
    has_columns = sum(side > 1 for side in candidates[0].shape or ()) > 1 or candidates[0].name is None
    if len(candidates) > 1 or (wanted and not named and not has_columns):
        names = listing([quote(part.name or "") for part in arrays])
        problem = f"has no array named {quote(wanted)}. It holds" if wanted else "holds several arrays:"
        raise ReadError(f"{guard.where} {problem} {names}. Name the one with the values.", "b_name")
    part = candidates[0]
    reading = _as_signal(_read(part, guard), None if named else wanted)
    if part.name:
        reading = replace(reading.with_notes(f"Values: {quote(part.name)}."), column_names=[part.name])
    if reading.times is not None or not timed or part in timed:
        return reading
    times, name = _read(timed[0], guard), timed[0].name or ""
    if times.length != len(reading.values):
        raise ReadError(
            f"{times.where} is {dimensions(times.values.shape)}, and there are {len(reading.values):,} values. "
            "Save one time for each."
        )
    return replace(reading.with_notes(f"Times: {quote(name)}."), times=times.flat, time_name=name)


def _rises(values: np.ndarray) -> bool:
    return bool((values[1:] > values[:-1]).all())


def _last_name(part: Part) -> str:
    return (part.name or "").rpartition(".")[2]


def _read(part: Part, guard: Guard) -> Reading:
    guard = guard.within(quote(part.name)) if part.name else guard
    reading = part.read(guard)[0]
    if np.iscomplexobj(reading.values):
        raise ReadError(f"{reading.where} holds complex numbers. Save the real and the imaginary part one at a time.")
    guard.check_dense(reading.values.shape)
    return replace(reading, values=reading.values.toarray()) if sparse.issparse(reading.values) else reading


def _as_signal(array: Reading, column: str | None) -> Reading:
    """Narrow an array to one column, which may have the times before it."""
    if array.length:
        return replace(array, values=array.flat[:, None])
    rows, columns = array.values.shape
    values, noun = (array.values, "column") if columns <= rows else (array.values.T, "row")
    numbers = range(1, values.shape[1] + 1)
    if len(numbers) == 2:
        noted = array.with_notes(f"Times are in the first {noun}, and values in the second.")
        if column != "1":
            return replace(noted, values=values[:, 1:], times=values[:, 0])
    if column is None:
        advice = f"Give the number of the {noun} of values, or save one or two, with the times first."
        raise ReadError(f"{array.where} is {dimensions(array.values.shape)}. {advice}", "b_name")
    if not (found := find_columns(column, [], numbers)):
        raise no_such_column(column, [], numbers, array.where, "b_name")
    array = replace(array.with_notes(f"Values: {noun} {found[0] + 1}."), values=values[:, found])
    has_times = found[0] and _rises(values[:, 0])
    return replace(array.with_notes(f"Times: {noun} 1."), times=values[:, 0]) if has_times else array
