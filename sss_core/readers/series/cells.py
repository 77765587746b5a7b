"""A column of cells as numbers, with NaN for the missing, or as dates."""

import math
import re
import warnings
from collections.abc import Callable, Sequence

import numpy as np

from ..errors import ReadError, quote
from ..tables.cells import COMMA, GROUPED_COMMA, GROUPED_POINT, POINT, UNCALCULATED, Notation, is_missing, is_number

Blame = Callable[[int, str, str | None], ReadError]  # a cell's position, what is wrong, and the option that cures it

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
    """A column of 20240131 or 202401 holds dates. As numbers, they would leave a false gap after each month or year."""
    if not all(map(_COMPACT_DATE.fullmatch, cells)):
        return cells
    return [_COMPACT_DATE.sub(r"\1-\2-\3", cell).rstrip("-") for cell in cells]


def numbers(cells: Sequence[str], decimal: str | None, points_may_group: bool, blame: Blame) -> tuple[np.ndarray, str]:
    """The numbers, and their notation if it is not the plain one."""
    ways = [way for way in (POINT, COMMA, GROUPED_POINT, GROUPED_COMMA) if decimal in (None, way.decimal)]
    furthest = 0
    for way in ways:
        found = _parse(cells, way)
        if len(found) < len(cells):
            furthest = max(furthest, len(found))
            continue
        rival = GROUPED_POINT if way == COMMA else GROUPED_COMMA if way == POINT and points_may_group else None
        if rival and not decimal and len(other := _parse(cells, rival)) == len(cells):
            for at in np.flatnonzero(np.abs(other - found) > 0)[:1]:
                problem = f"{quote(cells[at])} may be {found[at]:g} or {other[at]:g}. Set the decimal mark."
                raise blame(int(at), problem, "decimal")
        return found, "" if way == POINT else str(way)
    cell = cells[furthest]
    if cell == UNCALCULATED:
        raise blame(furthest, "the formula has no saved result. Recalculate the workbook and save it.", None)
    if any(len(_parse([cell], way)) for way in (GROUPED_POINT, GROUPED_COMMA)):
        raise blame(
            furthest, f"{quote(cell)} does not go with the decimal mark in use. Correct one of them.", "decimal"
        )
    kind = "a finite, real number" if is_number(cell) else "a number"
    raise blame(furthest, f"{quote(cell)} is not {kind}. Correct it, or leave it blank if it is missing.", None)


def _parse(cells: Sequence[str], notation: Notation) -> np.ndarray:
    """As far as the first cell that is neither a number nor a gap."""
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


def dates(cells: Sequence[str], blame: Blame) -> tuple[np.ndarray, str]:
    """Dates, or seconds for times of day; and how they were read."""
    import pandas as pd  # slow to load, and only dates need it
    from pandas.tseries.api import guess_datetime_format

    first = cells[0]
    if _CLOCK.fullmatch(first):
        for at, cell in enumerate(cells):
            if not _CLOCK.fullmatch(cell) or cell.count(":") != first.count(":"):
                raise blame(at, f"{quote(cell)} is not a time like {quote(first)}. Correct it.", None)
        parts = np.array([cell.replace(",", ".").split(":") for cell in cells], float)
        unit = "seconds" if parts.shape[1] == 3 else "minutes if they are hours:minutes, and otherwise in seconds"
        return parts @ 60.0 ** np.arange(parts.shape[1])[::-1], f"times on a clock, counted in {unit}"

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # that the day cannot be where it was asked for
        orders = [False] if first[:4].isdigit() else [True] if re.match(r"\d+\.", first) else [False, True]
        guessed = [guess_datetime_format(first, dayfirst=order) for order in orders]
    forms = ["ISO8601"] if re.match(r"\d{4}-\d\d", first) else list(dict.fromkeys(filter(None, guessed)))
    tried = {form: pd.to_datetime(list(cells), format=form, errors="coerce", utc=True) for form in forms}
    whole = {form: found.tz_localize(None).to_numpy() for form, found in tried.items() if not found.hasnans}
    if not whole:
        at = max((int(found.isna().argmax()) for found in tried.values()), default=0)
        raise blame(at, f"{quote(cells[at])} cannot be read as a date. Write them all like 2024-03-31 14:05.", None)
    (form, times), *others = whole.items()
    if others and (differ := others[0][1] != times).any():
        at = int(differ.argmax())
        raise blame(at, f"{quote(cells[at])} may have the day or the month first. Write dates like 2024-03-31.", None)
    order = (
        "" if form == "ISO8601" or "%d" not in form or form.startswith("%Y") else "day" if form[1] == "d" else "month"
    )
    has_zone = re.search(r":\d\d(?:\.\d+)? ?(?:Z|[+-]\d\d)", first)
    return times, "dates" + f", {order} first" * bool(order) + ", turned to UTC" * bool(has_zone)
