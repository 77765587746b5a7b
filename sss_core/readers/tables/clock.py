"""Times on a clock, such as 23:59:30 or 9:05 PM."""

import re
from collections.abc import Sequence

import numpy as np

HOUR, DAY = 3600, 86_400
TIME_OF_DAY = r"(\d{1,3}):(\d\d)(?::(\d\d))?([.,]\d+)? ?(?:([ap])\.?m\.?)?"
_CLOCK = re.compile(TIME_OF_DAY, re.I)


def is_clock(cell: str) -> bool:
    return _CLOCK.fullmatch(cell) is not None


def seconds_of(clock: re.Match[str]) -> float:
    hours = int(clock[1]) % 12 + 12 * (clock[5] in "pP") if clock[5] else int(clock[1])
    fraction = float(clock[4].replace(",", ".")) if clock[4] else 0
    return HOUR * hours + 60 * int(clock[2]) + (int(clock[3]) + fraction if clock[3] else 60 * fraction)


def clock_times(cells: Sequence[str]) -> tuple[np.ndarray, str]:
    """Count clock times in their smallest unit, and go on counting where the clock starts again."""
    seconds = np.array([seconds_of(clock) for clock in map(_CLOCK.fullmatch, cells) if clock], float)
    has_seconds, hours = cells[0].count(":") == 2, seconds // HOUR
    unit = "seconds" if has_seconds else "minutes if they are hours:minutes, and otherwise in seconds"
    how = f"times on a clock, counted in {unit}"
    if hours.min() == 1 and hours.max() == 12 and not cells[0][-1].isalpha():
        period, event = DAY // 2, "from 12 to 1"
    elif seconds.max() <= DAY:
        period, event = DAY, "at midnight"
    else:  # Two numbers that go past 24:00 may be minutes and seconds, which start again at 60:00.
        period, event = 60 * HOUR if hours.max() < 60 and not has_seconds else 0, "at the hour"
    for direction in (1, -1) if period else ():  # A log may have its newest row first.
        steps = direction * np.diff(seconds)
        turns = (steps <= -period / 2).astype(int)
        # Just after midnight, a row that is out of order belongs to the day before.
        turns -= (steps > period * 23 / 24) & (turns.cumsum() > 0) & (np.roll(turns, -1) > 0)
        if (steps + period * turns < 0).sum() <= len(steps) // 10:
            if turns.any():
                seconds[1:] += direction * period * turns.cumsum()
                seconds, how = seconds + period * (direction < 0) * turns.sum(), f"{how}, and rolling over {event}"
            break
    return seconds if has_seconds else (seconds / 60).round(9), how
