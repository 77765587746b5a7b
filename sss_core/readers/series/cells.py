"""A column of cells as numbers, with NaN for the missing, or as dates."""

import math
import re
import warnings
from collections.abc import Callable, Sequence

import numpy as np

from ..errors import ReadError, quote
from ..tables.cells import COMMA, GROUPED_COMMA, GROUPED_POINT, POINT, UNCALCULATED, Notation, is_missing, is_number

# Makes the error for a cell, from the cell's position, what is wrong, and the option that would fix it.
MakeError = Callable[[int, str, str | None], ReadError]

_CLOCK = re.compile(r"\d{1,3}:\d\d(?::\d\d)?(?:[.,]\d+)?")
_COMPACT_DATE = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])?")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}(?![\d.,])|\d{{4}}-\d\d$|\d\d?[-. ]+{_MONTH}[- ]\d|{_MONTH}[-. ]+\d", re.I
)


def is_gap(cell: str) -> bool:
    return not cell or (is_missing(cell) and cell != UNCALCULATED)


def is_time(cell: str) -> bool:
    return bool(_CLOCK.fullmatch(cell) or _DATE.match(cell))


def with_dashes(cells: list[str]) -> list[str]:
    """Add dashes to a column of compact dates such as 20240131 or 202401. Return any other column unchanged.

    Read as numbers, such dates would leave a false gap after each month or year.
    """
    if not all(map(_COMPACT_DATE.fullmatch, cells)):
        return cells
    return [_COMPACT_DATE.sub(r"\1-\2-\3", cell).rstrip("-") for cell in cells]


def numbers(
    cells: Sequence[str], decimal: str | None, points_may_group: bool, make_error: MakeError
) -> tuple[np.ndarray, str]:
    """Parse the cells as numbers. Also return a description of their notation, which is empty for the plain one."""
    notations = [each for each in (POINT, COMMA, GROUPED_POINT, GROUPED_COMMA) if decimal in (None, each.decimal)]
    furthest = 0
    for notation in notations:
        found = _parse(cells, notation)
        if len(found) < len(cells):
            furthest = max(furthest, len(found))
            continue
        alternative = (
            GROUPED_POINT if notation == COMMA else GROUPED_COMMA if notation == POINT and points_may_group else None
        )
        if alternative and not decimal and len(other := _parse(cells, alternative)) == len(cells):
            for at in np.flatnonzero(np.abs(other - found) > 0)[:1]:
                problem = f"{quote(cells[at])} may be {found[at]:g} or {other[at]:g}. Set the decimal mark."
                raise make_error(int(at), problem, "decimal")
        return found, "" if notation == POINT else str(notation)
    cell = cells[furthest]
    if cell == UNCALCULATED:
        raise make_error(furthest, "the formula has no saved result. Recalculate the workbook and save it.", None)
    if any(len(_parse([cell], notation)) for notation in (GROUPED_POINT, GROUPED_COMMA)):
        raise make_error(
            furthest, f"{quote(cell)} does not go with the decimal mark in use. Correct one of them.", "decimal"
        )
    kind = "a finite, real number" if is_number(cell) else "a number"
    raise make_error(furthest, f"{quote(cell)} is not {kind}. Correct it, or leave it blank if it is missing.", None)


def _parse(cells: Sequence[str], notation: Notation) -> np.ndarray:
    """Parse the cells, stopping at the first that is neither a number nor a gap."""
    found, is_plain = [], notation == POINT
    for cell in cells:
        try:
            number: float | complex | None = float(cell) if is_plain and "_" not in cell else notation.parse(cell)
        except ValueError:
            number = notation.parse(cell)
        if isinstance(number, float) and not math.isinf(number):
            found.append(number)
        elif is_gap(cell):
            found.append(math.nan)
        else:
            break
    return np.array(found)


def dates(cells: Sequence[str], make_error: MakeError) -> tuple[np.ndarray, str]:
    """Parse the cells as dates, or as seconds if they are times of day. Also return a note on how they were read."""
    import pandas as pd  # slow to load, and only dates need it
    from pandas.tseries.api import guess_datetime_format

    first = cells[0]
    if _CLOCK.fullmatch(first):
        for at, cell in enumerate(cells):
            if not _CLOCK.fullmatch(cell) or cell.count(":") != first.count(":"):
                raise make_error(at, f"{quote(cell)} is not a time like {quote(first)}. Correct it.", None)
        parts = np.array([cell.replace(",", ".").split(":") for cell in cells], float)
        unit = "seconds" if parts.shape[1] == 3 else "minutes if they are hours:minutes, and otherwise in seconds"
        return parts @ 60.0 ** np.arange(parts.shape[1])[::-1], f"times on a clock, counted in {unit}"

    with warnings.catch_warnings():
        # pandas warns when a date cannot have its day where `dayfirst` puts it.
        warnings.simplefilter("ignore", UserWarning)
        orders = [False] if first[:4].isdigit() else [True] if re.match(r"\d+\.", first) else [False, True]
        guessed = [guess_datetime_format(first, dayfirst=order) for order in orders]
    forms = ["ISO8601"] if re.match(r"\d{4}-\d\d", first) else list(dict.fromkeys(filter(None, guessed)))
    tried = {form: pd.to_datetime(list(cells), format=form, errors="coerce", utc=True) for form in forms}
    whole = {form: found.tz_localize(None).to_numpy() for form, found in tried.items() if not found.hasnans}
    if not whole:
        at = max((int(found.isna().argmax()) for found in tried.values()), default=0)
        raise make_error(
            at, f"{quote(cells[at])} cannot be read as a date. Write them all like 2024-03-31 14:05.", None
        )
    (form, times), *others = whole.items()
    if others and (differ := others[0][1] != times).any():
        at = int(differ.argmax())
        raise make_error(
            at, f"{quote(cells[at])} may have the day or the month first. Write dates like 2024-03-31.", None
        )
    order = (
        "" if form == "ISO8601" or "%d" not in form or form.startswith("%Y") else "day" if form[1] == "d" else "month"
    )
    has_zone = re.search(r":\d\d(?:\.\d+)? ?(?:Z|[+-]\d\d)", first)
    note = f"dates, {order} first" if order else "dates"
    return times, f"{note}, turned to UTC" if has_zone else note
