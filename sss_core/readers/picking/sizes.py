"""Choose the readings of A, b and x whose sizes agree, or say why there is no single choice."""

from typing import NamedTuple

from ..errors import ReadError, count, dimensions, listing, quote, shorten
from ..parts import Reading

_ADVICE_BY_OPTION = {
    "decimal": "Set the decimal mark.",
    "delimiter": "Set the separator.",
    "header": "Say whether it has a header.",
    "index": "Say whether it has an index column.",
}


class Candidate(NamedTuple):
    a: Reading
    b: Reading
    x: Reading | None

    @property
    def last_resorts(self) -> set[str]:
        return {role for role, reading in zip("abx", self, strict=True) if reading and reading.is_last_resort}

    @property
    def b_fits(self) -> bool:
        return bool(self.b.length == self.a.values.shape[0])

    @property
    def x_fits(self) -> bool:
        return self.x is None or self.x.length == self.a.values.shape[1]


def choose(candidates: list[Candidate], files: dict[str, str]) -> Candidate:
    """Return the candidate whose sizes agree. Raise `ReadError` if none does, or if several with different values do.

    `files` tells, for each of a, b and x, which argument of `read_problem` it came from.
    """
    fitting = [c for c in candidates if c.b_fits and c.x_fits]
    if not fitting:
        raise _size_mismatch_error(candidates, files)
    best, *rivals = [c for c in fitting if not any(other.last_resorts < c.last_resorts for other in fitting)]
    for rival in rivals:
        _require_same(best, rival, files)
    return best


def _require_same(best: Candidate, rival: Candidate, files: dict[str, str]) -> None:
    for role, one, other in zip("abx", best, rival, strict=True):
        if one is None or other is None or one is other:
            continue
        if one.values.shape == other.values.shape and not (one.values != other.values).sum():
            continue
        option = next((key for key in _ADVICE_BY_OPTION if one.choices.get(key) != other.choices.get(key)), "index")
        ways = [f"{r.choices.get(option, 'not')} ({_outline(r)})" for r in (one, other)]
        raise ReadError(
            f"{one.where} can be read in two ways: either {ways[0]}, or {ways[1]}. {_ADVICE_BY_OPTION[option]}",
            option,
            files[role],
        )


def _outline(reading: Reading) -> str:
    values = reading.values
    return f"which gives {dimensions(values.shape)} values, from {values[0, 0]:.10g} to {values[-1, -1]:.10g}"


def _size_mismatch_error(candidates: list[Candidate], files: dict[str, str]) -> ReadError:
    def is_transposed(c: Candidate) -> bool:
        rows, columns = c.a.values.shape
        return c.b.length == columns and (c.x is None or c.x.length == rows)

    nearest = min(
        candidates, key=lambda c: (c.b.length is None, not c.b_fits, not is_transposed(c), len(c.last_resorts))
    )
    a, b, x = nearest
    rows, columns = a.values.shape
    if b.length is None and a.length is not None:
        return ReadError(f"{a.where} holds a vector and {b.where} a matrix. Give A first and b second.")
    if is_transposed(nearest):
        return ReadError(
            f"A ({a.where}) is {dimensions((rows, columns))}, but b ({b.where}) has {columns:,} values, "
            "one for each column. A looks transposed: it needs one row for each measurement. Transpose it.",
            "transpose",
            "a",
        )
    role, vector, needed, side = ("x", x, columns, "column") if nearest.b_fits and x else ("b", b, rows, "row")
    if vector.length is None:
        names, part = vector.column_names, vector.grid.part
        return ReadError(
            f"{vector.where} is {dimensions(vector.values.shape)}, but {role} must be one row or column. "
            f"Say which column is {role}"
            + (f": {listing([quote(name) for name in names])}, or its number" if names else " by its number")
            + (f", as in {shorten(part)}:{vector.column_numbers[-1]}." if part else ".")
            + (" If its commas are decimal marks, set the decimal mark instead." if vector.may_be_decimals else ""),
            f"{role}_name",
            files[role],
        )
    sentences = [
        f"The sizes do not match: A ({a.where}) has {count(needed, side)}, but {role} ({vector.where}) has "
        f"{count(vector.length, 'value')}. {role} needs one value for each {side} of A.",
        a.hint,
        vector.hint,
    ]
    option, file = None, files[role]
    longer = a if needed > vector.length else vector
    if longer.is_table or longer.column_names:
        is_row = side == "row" if longer is a else longer.values.shape[1] == 1
        is_row ^= "Transposed." in longer.notes
        file, is_one_more = "a" if longer is a else file, abs(vector.length - needed) == 1
        if is_one_more and not (longer.grid.names if is_row else longer.grid.index or longer.grid.names):
            option, line, label = ("header", "row", "a header") if is_row else ("index", "column", "an index")
            sentences.append(f"If the first {line} of {longer.where} is {label}, say so.")
        elif is_row:
            option = "lines"
            sentences.append(f"If {longer.where} has lines before or after its data, give the range to read.")
        else:
            option = "leave_out"
            sentences.append(f"If {longer.where} has columns that are not data, leave them out.")
    if option in ("lines", "leave_out") and longer is vector:
        file = role  # These two options belong to the vector's own table, even if that is a sheet in A's file.
    return ReadError(" ".join(filter(None, sentences)), option, file)
