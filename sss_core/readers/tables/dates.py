"""Recognise dates in cells, and parse a column of them with one format."""

import re
import warnings
from collections.abc import Sequence

import numpy as np

from ..errors import quote
from .clock import DAY, HOUR, TIME_OF_DAY, clock_times, is_clock, seconds_of
from .rows import MakeError

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
_NUMERIC_DATE = r"\d{1,4}(?:-\d\d?-|/\d\d?/|\. ?\d\d?\. ?)\d{1,4}(?![\d.]|,\d)"
_DURATION = re.compile(r"\d+ days?,?(?: \d\d?:\d\d:[\d.]+)?")
_DATE = re.compile(
    rf"{_WEEKDAY}(?:{_NUMERIC_DATE}|\d\d?[-./ ]*{_MONTH}[-/, ]*\d|{_MONTH}[-./ ]+\d|\d{{4}}[-/ ]{_MONTH})"
    r"|\d{4}(?:[-/]\d\d|[- ]?Q[1-4])$|Q[1-4][- ]\d{4}$|\d\d?/\d{4}$|\d{8}[T ]\d\d",
    re.I,
)
_TIME_IN_DATE = re.compile(rf"(?:T|[ ,_]+){TIME_OF_DAY} ?([a-z]{{1,5}})? ?([+-]\d\d?(?::?\d\d)?)?(?= \d{{4}}$|$)", re.I)
_WHOLE_HOUR = re.compile(r"( \d\d?)(?= ?[AP]M$)", re.I)
_SPACED_DATE = re.compile(r"(\d{1,4}[-/.]\w+[-/.]\d+) +(\d\d?:\d\d\S*(?: [AP]M)?(?: UTC| GMT)?)")
_COMPACT = re.compile(
    r"((?:19|20)\d\d)(0[1-9]|1[0-2])(?:(0[1-9]|[12]\d|3[01])(?:([01]\d|2[0-4])([0-5]\d)?([0-5]\d)?)?)?"
)
_COMPACT_CLOCK = re.compile(r"([01]\d|2[0-4])([0-5]\d)([0-5]\d)?")
_QUARTER = re.compile(r"(\d{4})[- ]?Q([1-4])|Q([1-4])[- ](\d{4})")
_ISO_ZONE = re.compile(r":\d\d(?:\.\d+)? ?(?:Z|[+-]\d\d)")
# Hours east of UTC. They are needed only where a column has two names, for winter and summer time.
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "BST": 1, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2}
_ZONES |= {"EET": 2, "EEST": 3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_ZONES |= {"AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13}
_CLEARLY_FULLER = 4  # An order of day and month wins if its dates fill their span this many times better.


def is_time(cell: str) -> bool:
    """Whether the cell is a time on a clock or a duration, or starts with a date."""
    return len(cell) < 80 and bool(is_clock(cell) or _DATE.match(cell) or _DURATION.fullmatch(cell))


def with_dates_quoted(line: str) -> str:
    """Keep each date in one cell with its time of day, in a line that spaces separate."""
    return _SPACED_DATE.sub(r'"\1 \2"', line) if ":" in line and '"' not in line else line


def with_separators(cells: list[str]) -> list[str]:
    """Rewrite a column such as 20240131, 2024013123, 2024Q1 or 0930 with dashes and colons. Return any other unchanged.

    Read as numbers, such times would leave a false gap after each hour, day, month or year.
    """
    if all(map(_QUARTER.fullmatch, cells)):
        return [f"{short[:4]}-{3 * int(short[4]) - 2:02}" for short in (_QUARTER.sub(r"\1\4\2\3", c) for c in cells)]
    if len(set(map(len, cells))) > 1:
        return cells
    if all(map(_COMPACT.fullmatch, cells)):
        form = r"\1-\2-\3" + {6: "", 8: "", 10: r" \4:00", 12: r" \4:\5", 14: r" \4:\5:\6"}[len(cells[0])]
        return [_COMPACT.sub(form, cell).rstrip("-") for cell in cells]
    if min(cells).startswith("0") and (clock := with_colons(cells)) is not cells:
        # A counter may be padded with zeros too, so take these for a clock only if that leaves fewer gaps or repeats.
        numbers, times = np.array(cells, float), clock_times(clock)[0]
        if filled_share(times) > 1.25 * filled_share(numbers) or len(np.unique(times)) > len(np.unique(numbers)):
            return clock
    return cells


def with_colons(cells: list[str]) -> list[str]:
    """Rewrite a column of times of day such as 930 or 093015 with colons. Return any other unchanged."""
    digits = max(map(len, cells))
    clocks = [cell and _COMPACT_CLOCK.fullmatch(cell.zfill(digits + digits % 2)) for cell in cells]
    return [":".join(filter(None, clock.groups())) for clock in clocks if clock] if all(clocks) else cells


def filled_share(times: np.ndarray) -> float:
    """Return the share of their span that the times would fill at their median step. It is 1 for even times."""
    steps = np.diff(np.unique(times)).astype(float)
    return min(float(np.quantile(steps, 0.5, method="lower") / steps.mean()), 1.0) if len(steps) else 1.0


def parse_times(cells: Sequence[str], day_first: bool | None, make_error: MakeError) -> tuple[np.ndarray, str]:
    """Parse the cells as dates, or as numbers if they have no date. Also say how they were read."""
    first = cells[0]
    has_days = any("day" in cell for cell in (first, cells[-1]) if _DURATION.fullmatch(cell))
    if is_clock(first) and not has_days:
        for at, cell in enumerate(cells):
            if not is_clock(cell) or cell.count(":") != first.count(":"):
                raise make_error(at, f"{quote(cell)} is not a time like {quote(first)}. Correct it.", None)
        return clock_times(cells)

    import pandas as pd  # slow to load, and only dates need it

    if has_days:
        durations = pd.to_timedelta(list(cells), errors="coerce")
        for at in np.flatnonzero(durations.isna())[:1]:
            raise make_error(at, f"{quote(cells[at])} is not a duration like {quote(first)}. Correct it.", None)
        return durations.total_seconds().to_numpy(), "durations, counted in seconds"
    if re.match(r"\d{4}-\d\d|\d{8}[T ]", first):
        found = pd.to_datetime(list(cells), format="ISO8601", errors="coerce", utc=True)
        if not found.hasnans:
            return found.tz_localize(None).to_numpy(), "dates, turned to UTC" if _ISO_ZONE.search(first) else "dates"
    days, seconds, is_utc = _split_dates(cells, make_error)
    times, how = _choose_format(days, np.round(seconds * 1e6).astype("timedelta64[us]"), day_first, make_error)
    return times, f"{how}, turned to UTC" if is_utc else how


def _split_dates(cells: Sequence[str], make_error: MakeError) -> tuple[list[str], np.ndarray, bool]:
    """Return each cell's date, its seconds since midnight, and whether those were turned to UTC.

    The two are parsed apart because spreadsheets leave out the time at midnight, and loggers write 24:00.
    """
    days, seconds, zones, is_utc = list(cells), np.zeros(len(cells)), {}, False
    for at, cell in enumerate(cells):
        if cell[-1] in "Mm":
            cell = _WHOLE_HOUR.sub(r"\1:00", cell)
        if not (clock := _TIME_IN_DATE.search(cell[:80])):
            continue
        days[at], seconds[at] = cell[: clock.start()] + cell[clock.end() :], seconds_of(clock)
        if seconds[at] > DAY or int(clock[2]) > 59 or int(clock[3] or 0) > 60:
            raise make_error(at, f"{quote(cell)} has no valid time of day. Correct it.", None)
        if offset := clock[7]:
            digits = offset[1:].replace(":", "")
            hours, minutes = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
            seconds[at] -= int(offset[0] + "1") * (HOUR * hours + 60 * minutes)
            is_utc = True
        elif clock[6]:
            zones[at] = clock[6].upper()
    if is_utc or len(set(zones.values())) > 1:
        for at, zone in zones.items():
            if zone not in _ZONES:
                problem = f"the time zone {quote(zone)} is not known. Write its offset from UTC, such as +02:00."
                raise make_error(at, problem, None)
            seconds[at] -= HOUR * _ZONES[zone]
        is_utc = True
    return days, seconds, is_utc


def _formats(day: str, day_first: bool | None) -> list[str]:
    """Return the formats that a date may have, the most usual first."""
    from pandas.tseries.api import guess_datetime_format

    if numeric := re.fullmatch(r"(\d{1,4})([-/]|\. ?)\d\d?\2(\d{1,4})", day):
        mark, year = numeric[2], "%Y" if len(numeric[3]) > 2 else "%y"
        if len(numeric[1]) > 2:
            return [mark.join(["%Y", "%m", "%d"])]
        orders = {True: [["%d", "%m", year]], False: [["%m", "%d", year], ["%y", "%m", "%d"]]}
        return [
            mark.join(order) for order in (orders[True] + orders[False] if day_first is None else orders[day_first])
        ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # pandas warns when it finds the day before the month.
        guessed = guess_datetime_format(day)
    # pandas guesses no format with a year of two digits, or without a day, so name the parts in their order.
    form = re.sub(r"^(?:mon|tue|wed|thu|fri|sat|sun)", "%a", day.replace("%", "%%"), flags=re.I)
    form = re.sub(r"(?<!\d)\d{4}(?!\d)", "%Y", re.sub(_MONTH, "%b", form, flags=re.I))
    numbers = len(re.findall(r"\d+", form))
    for part in ["%d", "%y"][2 - numbers :] if "%Y" not in form else ["%d" if "%b" in form else "%m"]:
        form = re.sub(r"\d+", part, form, count=1)
    return [form, *filter(None, [guessed])]


def _parse_days(days: list[str], form: str) -> np.ndarray:
    """Parse dates with one format. A date that does not fit it becomes NaT."""
    import pandas as pd

    try:
        found = pd.to_datetime(days, format=form, errors="coerce", utc=True).tz_localize(None)
    except (ValueError, re.error):  # The format names a part twice.
        return np.full(len(days), np.datetime64("NaT", "us"))
    if "%y" in form and not found.hasnans and np.ptp(years := np.unique(found.year)) > 90:
        # pandas takes 68 as 2068 and 69 as 1969, which cuts a long record in two. Move the later piece back.
        last = years[np.diff(years).argmax()]
        found = found.where(found.year <= last, found - pd.DateOffset(years=100))
    return found.to_numpy()


def _choose_format(
    days: list[str], clock: np.ndarray, day_first: bool | None, make_error: MakeError
) -> tuple[np.ndarray, str]:
    """Find the format that fits every date. Among several, take one whose dates are clearly more evenly spaced."""
    # Cut the names of months and weekdays to three letters, since "May" does not show which length a column has.
    written, days = days, [re.sub(r"([A-Za-z]{3})[A-Za-z]+|(?<=\d)(?:st|nd|rd|th)\b", r"\1", day) for day in days]
    if re.fullmatch(r"[A-Za-z]{3}\W+\d\d?", days[0]) and 2 * len({day[:3] for day in set(days[:12])}) <= len(
        set(days[:12])
    ):
        raise make_error(0, f"{quote(written[0])} has no year, or one of two digits. Write the year in full.", None)
    tried = {form: _parse_days(days, form) + clock for form in _formats(days[0], day_first)}
    fitting = {form: times for form, times in tried.items() if not np.isnat(times).any()}
    if not fitting:
        at = max(int(np.isnat(times).argmax()) for times in tried.values())
        if day_first is not None and len(_formats(days[0], None)) > len(tried):
            problem = f"{quote(written[at])} is not a date with the {'day' if day_first else 'month'} first."
            raise make_error(at, f"{problem} Correct it, or change the order of dates.", "day_first")
        like = f"a date like {quote(written[0])}. Correct it" if at else "a date. Write dates like 2024-03-31 14:05"
        raise make_error(at, f"{quote(written[at])} cannot be read as {like}.", None)
    shares = {form: filled_share(times) for form, times in fitting.items()}
    form, *rivals = (form for form in fitting if _CLEARLY_FULLER * shares[form] > max(shares.values()))
    times = fitting[form]
    # Dates with points have the day first by custom, and so have those that could only otherwise start with the year.
    if form[:3] in ("%d/", "%d-") and (rival := next((other for other in rivals if other.startswith("%m")), None)):
        for at in np.flatnonzero(fitting[rival] != times)[:1]:
            problem = (
                f"{quote(written[at])} may have the day or the month first. Say which, or write it like 2024-03-31."
            )
            raise make_error(at, problem, "day_first")
    if "%b" in form or "%d" not in form or form.startswith("%Y"):
        return times, "dates"
    order = {"d": "day", "m": "month", "y": "year"}.get(form[1], "day")
    reason = (
        " (which spaces them more evenly)"
        if any(shares[other] * _CLEARLY_FULLER <= shares[form] for other in shares)
        else ""
    )
    first, last = np.datetime_as_string(times[[0, -1]], "D")
    return times, f"dates, {order} first{reason}, from {first} to {last}"
