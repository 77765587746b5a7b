"""Find where a log's local clock was put forward or back by an hour."""

import numpy as np

_HOUR = np.timedelta64(1, "h")
_MONTHS = (3, 4, 9, 10, 11)  # Clocks change in one of these, early on a Sunday, in nearly every country.


def through_clock_changes(times: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Return times in which no hour comes twice because the clock went back, and a note on each change.

    An hour that is absent may be a real gap, so that is only pointed out.
    """
    if times.dtype.kind != "M" or len(times) < 4:
        return times, []
    if times[0] > times[-1]:  # The newest row is first.
        forwards, remarks = through_clock_changes(times[::-1], values[::-1])
        return forwards[::-1], remarks
    steps = np.diff(times)
    usual = np.sort(steps)[len(steps) // 2]
    if not np.timedelta64(0, "h") < usual <= _HOUR:
        return times, []
    days = times.astype("datetime64[D]")
    may_change = np.is_busday(days, weekmask="Sun") & (times - days < 4 * _HOUR)
    may_change &= np.isin(times.astype("datetime64[M]").astype(int) % 12 + 1, _MONTHS)
    mended, notes = times.copy(), []
    for at in np.flatnonzero(may_change[1:] & (np.abs(np.abs(steps - usual) - _HOUR) < usual / 2)):
        when = np.datetime_as_string(times[at], "m").replace("T", " ")
        again = np.arange(at + 1, min(at + 1 + round(_HOUR / usual), len(times)))
        if steps[at] > usual:
            notes.append(
                f"An hour is absent after {when}. If the clocks went forward then, that is no real gap: "
                "write the times in UTC, or with their offsets."
            )
        elif not np.array_equal(values[again], values[again - round(_HOUR / usual)], equal_nan=True):
            mended[at + 1 :] += _HOUR
            notes.append(f"The clock went back an hour after {when}, so an hour was added to the later times.")
    return mended, notes
