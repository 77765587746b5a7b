"""Decide which of a table's columns hold a signal's values and its times."""

from dataclasses import dataclass

import numpy as np

from ..column_lookup import find_columns, left_out, no_such_column
from ..errors import ReadError, listing, quote
from ..names import REMARK_NAMES, is_one_of, names_an_axis, names_an_index, names_time
from ..options import ReadOptions
from .cells import GROUPED_COMMA, GROUPED_POINT, POINT, counts_up, is_gap, is_number
from .clock import is_clock
from .dates import is_time, with_colons, with_separators
from .layout import Layout
from .rows import CellError, Places

_CALENDAR = (("year", "yr", "yyyy"), ("month", "mo", "mon"), ("day", "dy"), ("hour", "hr"), ("minute", "min"))
_CELLS_TO_JUDGE = 200


@dataclass(frozen=True)
class Roles:
    """Columns are counted from 0."""

    values: int
    times: tuple[int, ...]  # None, one, a date and a time of day, or a year, a month and so on.
    text: list[int]  # Those that were passed over because they hold no numbers.


class _Columns:
    """The filled cells of each column in a table's first rows."""

    def __init__(self, layout: Layout) -> None:
        self.name = layout.name
        self.cells: dict[int, list[str]] = {}
        for row in layout.heading.body:
            for at, cell in enumerate(row.cells[: layout.heading.width]):
                if not is_gap(cell := cell.strip()):
                    self.cells.setdefault(at, []).append(cell)

    def first(self, at: int) -> list[str]:
        return self.cells.get(at, [])[:_CELLS_TO_JUDGE]

    def is_text(self, at: int) -> bool:
        cells = self.cells.get(at, [])
        return bool(cells) and not any(is_number(cell) or is_time(cell) for cell in cells)

    def is_timed(self, at: int) -> bool:
        return names_time(self.name(at)) or any(map(is_time, self.first(at)[:1]))

    def is_index(self, at: int) -> bool:
        cells, name = self.first(at), self.name(at)
        return counts_up(cells) and (not name or names_an_index(name))

    def numbers(self, at: int) -> np.ndarray:
        for notation in (POINT, GROUPED_COMMA, GROUPED_POINT):
            numbers = [notation.parse(cell) for cell in self.first(at)]
            if all(isinstance(number, float) and abs(number) < 1e300 for number in numbers):
                return np.array(numbers)
        return np.empty(0)

    def could_be_times(self, at: int) -> bool:
        """Whether the column's numbers are in order, or else all differ and are mostly one step apart when sorted."""
        steps = np.diff(numbers := self.numbers(at))
        return bool(len(steps) and min((steps <= 0).sum(), (steps >= 0).sum()) <= len(steps) // 10) or _is_grid(numbers)


def _is_grid(numbers: np.ndarray) -> bool:
    steps = np.diff(np.sort(numbers))
    return len(steps) > 1 and steps.min() > 0 and 2 * (steps < 1.05 * steps.min()).sum() > len(steps)


def choose_columns(layout: Layout, places: Places, options: ReadOptions) -> Roles:
    try:
        return _choose(layout, places, options)
    except ReadError as error:  # Another separator may yet give the column that was asked for.
        raise CellError(str(error), error.option) from None


def _choose(layout: Layout, places: Places, options: ReadOptions) -> Roles:
    columns, heading = _Columns(layout), layout.heading
    every = range(heading.margin, heading.width)
    names, numbers = [layout.name(at) for at in every], range(heading.margin + 1, heading.width + 1)
    dropped = left_out(options.leave_out, names, numbers, places.where)
    kept = [at for at in every if at + 1 not in dropped]
    # A column that is empty so far counts only if there is no other for the values.
    filled = [at for at in kept if at in columns.cells]
    used = filled if len(filled) > 1 else [at for at in kept if at in filled or layout.name(at)] or kept[:1]
    text = [at for at in used if columns.is_text(at) and not names_time(layout.name(at))]
    if len(used) - len(text) < 2:  # Text after the only column of numbers may be values, written with their units.
        first = next((at for at in used if at not in text), -1)
        text = [at for at in text if at < first or (at > first >= 0 and is_one_of(layout.name(at), REMARK_NAMES))]
    used = [at for at in used if at not in text]

    if options.b_name:
        if not (meant := find_columns(options.b_name, names, numbers)):
            raise no_such_column(options.b_name, names if any(names) else [], numbers, places.where, "b_name")
        values = every[meant[0]]
        return Roles(
            values, _times([at for at in used if at != values], values, columns), [at for at in text if at != values]
        )
    if len(used) == 1:
        return Roles(used[0], (), text)
    if len(used) == 2:
        is_reversed = columns.is_timed(used[1]) and not (columns.is_timed(used[0]) or columns.is_index(used[0]))
        return Roles(used[not is_reversed], (used[is_reversed],), text)
    times = _times(used[:-1], used[-1], columns)
    others = [at for at in used if at not in times and not any(map(is_time, columns.first(at)[:1]))]
    others = [at for at in others if not (at == used[0] and columns.is_index(at))]
    if len(others) != 1 or not times:
        shown = listing([quote(layout.name(at)) if layout.name(at) else at + 1 for at in used])
        raise ReadError(f"{places.where} has {len(used):,} columns: {shown}. Name the column of values.", "b_name")
    return Roles(others[0], times, text)


def _times(others: list[int], values: int, columns: _Columns) -> tuple[int, ...]:
    """Return the columns that together give the time of each value."""
    calendar: list[int] = []
    for usual in _CALENDAR:
        if not (found := [at for at in others if is_one_of(columns.name(at), usual)]):
            break
        calendar.append(found[0])
    if len(calendar) > 1 and all(cell.isdecimal() for at in calendar for cell in columns.first(at)):
        return tuple(calendar)
    if timed := [at for at in others if columns.is_timed(at)]:
        return _date_and_clock(others, columns) or (timed[0],)
    if not others or others[0] > values:
        return ()
    first, *rest = others
    if rest and rest[0] < values and columns.is_index(first):
        # pandas numbers the rows that are there, so its index would hide the gaps that the next column shows.
        axis = columns.numbers(rest[0])
        rises = len(axis) > 1 and (np.diff(axis) > 0).all()
        if rises and (names_an_axis(columns.name(rest[0])) or _is_grid(axis)):
            return (rest[0],)
    name = columns.name(first)
    is_another_signal = name and not names_an_axis(name) and len(columns.numbers(first)) > 2
    return () if is_another_signal and not columns.could_be_times(first) else (first,)


def _date_and_clock(others: list[int], columns: _Columns) -> tuple[int, ...]:
    """Return a column of dates and one of times of day, if there are such, and the dates alone would not do."""
    cells = {at: columns.first(at) for at in others if columns.first(at)}
    written = {
        at: with_separators(cells[at]) if columns.is_timed(at) or not columns.name(at) else cells[at] for at in cells
    }
    dates = [at for at in written if is_time(written[at][0]) and not any(":" in cell for cell in written[at])]
    clocks = [at for at in written if is_clock(written[at][0])]
    clocks += [at for at in cells if at not in dates and columns.is_timed(at) and is_clock(with_colons(cells[at])[0])]
    if not (dates and clocks):
        return ()
    date, clock = dates[0], min(clocks, key=lambda at: not names_time(columns.name(at)))
    is_daily = len(set(columns.cells[date])) == len(columns.cells[date])
    is_time_of_sample = names_time(columns.name(clock)) or not columns.name(clock)
    # One sample a day, at whatever hour, is a daily series. A logger that writes less often keeps to a few times.
    keeps_to_hours = len(set(cells[clock])) <= max(len(cells[clock]) // 2, 2)
    return (date, clock) if not is_daily or (is_time_of_sample and keeps_to_hours) else (date,)
