"""Put (time, value) pairs on an even grid, with NaN at the times that are absent."""

import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..linalg.arrays import Array

_JITTER = 0.25  # Times may be off the grid by this share of a step, from rounding or a logger's clock.
_MOST_STEPS_A_SAMPLE = 50
_MOST_SHORT_STEPS = 0.05  # The share of a logger's steps that may be under half of its usual one.


@dataclass(frozen=True)
class Timeline:
    values: Array
    times: Array
    notes: tuple[str, ...] = ()


def on_a_grid(values: Any, times: Any = None, most: int | None = None) -> Timeline:
    """Put the values on an even grid of times, with NaN at the absent ones. The grid is cut short at `most` times."""
    times, notes = _index_of(values) if times is None else (times, [])
    values = _as_values(values)
    if times is None:
        return Timeline(values, np.arange(len(values)), tuple(notes))
    times = _as_times(times, len(values))
    # Values that were mistaken for times are in no order. A logger's are, but for a few rows at most.
    is_log = min((times[1:] < times[:-1]).sum(), (times[1:] > times[:-1]).sum()) <= len(times) // 10
    if (times[1:] < times[:-1]).any():
        order = np.argsort(times, kind="stable")
        values, times = values[order], times[order]
        notes.append("The samples were sorted by time.")
    if (times[1:] == times[:-1]).any():
        values, times = _without_repeats(values, times)
        notes.append("Repeats of a sample were dropped.")
    if len(times) < 2:
        return Timeline(values, times, tuple(notes))

    months = _months(times)
    axis = times if months is None else months
    offsets = (axis - axis[0]).astype(float)
    indices, step, off_by = _fit_grid(offsets, is_log)
    if most and indices[-1] >= most:
        indices, offsets, times, values = (whole[indices < most] for whole in (indices, offsets, times, values))
        notes.append(f"Shortened to the first {indices[-1] + 1:,} steps of time.")
    every = np.arange(indices[-1] + 1)
    if months is not None:
        grid = _days_in(months[0] + np.round(every * step).astype(int), times)
    elif times.dtype.kind == "f":
        grid = np.round(times[0] + np.interp(every, indices, offsets), 7 - int(np.log10(step)))
    else:
        between = np.interp(every, indices, offsets)
        is_whole = times.dtype.kind == "M" or np.allclose(between, between.round(), 0, 1e-6)
        grid = times[0] + (between.round().astype(np.int64) if is_whole else between)
    grid[indices] = times
    whole = np.full(len(grid), np.nan)
    whole[indices] = values
    if off_by is None:
        unevenness = (np.diff(offsets) / np.diff(indices)).std() / step if len(indices) > 1 else 0
        notes.append(
            f"The steps of time are uneven, by {unevenness:.1%} (RMS). The samples keep their times but count as "
            "evenly spaced, and a step of over 1.5 times the usual one is a gap."
        )
    elif off_by > 0.01:
        notes.append(f"The times were taken as evenly spaced, which they are to within {off_by:.0%} of a step.")
    if absent := len(grid) - len(times):
        notes.append(f"{absent:,} of the {len(grid):,} evenly spaced times are absent, and count as missing.")
    return Timeline(whole, grid, tuple(notes))


def _index_of(values: Any) -> tuple[Array | None, list[str]]:
    """Return the times that the index of a pandas Series or DataFrame holds, or None and a note on why not."""
    pd = sys.modules.get("pandas")  # If pandas is not loaded, the values cannot be its own.
    if pd is None or not isinstance(values, pd.Series | pd.DataFrame) or len(values) != values.size:
        return None, []
    index = values.index.to_timestamp() if isinstance(values.index, pd.PeriodIndex) else values.index
    if index.dtype.kind in "Mmf":
        return _as_times(index, len(index)), []
    # Row numbers that are out of order or repeat were left by sorting or joining tables, and are not times.
    if index.dtype.kind not in "iu" or (index.is_monotonic_increasing and index.is_unique):
        with suppress(ValueError):
            return _as_times(index, len(index)), []
    return None, ["The index holds neither dates nor rising numbers, so the values were taken as evenly spaced."]


def _as_values(given: Any) -> Array:
    try:
        if np.iscomplexobj(given):
            raise TypeError
        values: Array = np.ma.filled(np.ma.array(given, dtype=float, copy=True), np.nan)
    except (TypeError, ValueError):
        raise ValueError("The values must be real numbers, with NaN where one is missing.") from None
    if values.ndim == 0 or values.size != max(values.shape):
        raise ValueError(f"The values must be one row or column, not of shape {values.shape}.")
    if np.isinf(values).any():
        raise ValueError(f"Value {np.isinf(values).argmax() + 1:,} is infinite. Use NaN for one that is missing.")
    return np.asarray(values).ravel()


def _as_times(given: Any, count: int) -> Array:
    times = np.asarray(given).ravel()
    if len(times) != count:
        raise ValueError(f"There are {len(times):,} times for {count:,} values. Give one for each.")
    if times.dtype.kind in "OUS":
        import pandas as pd  # slow to load, and only dates need it

        try:
            times = pd.to_numeric(times)
        except (TypeError, ValueError):
            try:
                times = pd.to_datetime(times, format="ISO8601", utc=True).tz_localize(None).to_numpy()
            except (TypeError, ValueError):
                raise ValueError("The times must be numbers, or dates such as 2024-03-31 14:05.") from None
    if times.dtype.kind == "m":
        times = times / np.timedelta64(1, "s")
    if times.dtype.kind not in "iufM":
        raise ValueError("The times must be real numbers or dates.")
    if not (is_given := np.isfinite(times)).all():
        raise ValueError(f"Sample {is_given.argmin() + 1:,} has no time. Give it one, or leave the sample out.")
    if times.dtype.kind != "f":
        return times if times.dtype.kind == "M" else times.astype(np.int64)
    sizes = np.abs(times := times.astype(float))
    if ((sizes > 1e100) | ((sizes > 0) & (sizes < 1e-100))).any():
        raise ValueError("A time is larger than 1e100 or smaller than 1e-100. Use another unit.")
    return times


def _without_repeats(values: Array, times: Array) -> tuple[Array, Array]:
    distinct, starts = np.unique(times, return_index=True)
    least, most = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
    if (differ := least < most).any():
        at = differ.argmax()
        raise ValueError(
            f"The time {distinct[at]} comes with different values, {least[at]:g} and {most[at]:g}. "
            "Keep one value for each time, or write the times with more digits."
        )
    return least, distinct


def _months(times: Array) -> Array | None:
    """Return the dates as months if they are monthly, and otherwise None. Such dates are not evenly spaced in days."""
    if times.dtype.kind != "M":
        return None
    months = times.astype("datetime64[M]")
    return months if (_days_in(months, times) == times).all() else None


def _days_in(months: Array, like: Array) -> Array:
    """Return the same day of each month as in `like`, counted from the month's start or else from its end."""
    own = like.astype("datetime64[M]")
    from_end = np.timedelta64(int(((like - own) != (like - own)[0]).any()), "M")
    return (months + from_end + (like[0] - (own[0] + from_end))).astype(like.dtype)


def _fit_grid(offsets: Array, is_log: bool) -> tuple[Array, float, float | None]:
    """Find the coarsest grid that fits. Return each time's index on it, its step, and the worst misfit in steps.

    The misfit is None for a logger whose steps are uneven, since its times drift away from any even grid.
    """
    spacings = np.diff(offsets)
    shortest = spacings.min()
    guesses = [(spacings[spacings < 1.6 * shortest].mean(), _JITTER), (np.median(spacings), _JITTER)]
    finer = [(shortest / parts, 0.01) for parts in range(1, 21)]
    # Try uneven steps before the finest grids, or steps of 9, 10 and 11 s would be a grid of seconds, mostly missing.
    found = (
        _even_grid(offsets, guesses + finer[:3])
        or (_uneven_steps(spacings) if is_log else None)
        or _even_grid(offsets, finer[3:])
    )
    if found is None:
        raise ValueError(
            "The times do not lie on an even grid, or fill under 2% of one, and have no usual step, so it is not clear "
            f"which are missing: the longest spacing is {spacings.max() / shortest:,.1f} times the shortest. "
            "Round them to a common step."
        )
    return found


def _even_grid(offsets: Array, guesses: list[tuple[float, float]]) -> tuple[Array, float, float] | None:
    """Return the first grid that fits. Each guess is a step, and the share of it by which a time may be off."""
    spacings = np.diff(offsets)
    for step, tolerance in guesses:
        if offsets[-1] > step * _MOST_STEPS_A_SAMPLE * len(offsets):
            continue
        # Refine the step on short spacings first, until it is exact enough to count the steps in the longer ones.
        for reach in (4, 32, np.inf):
            counts = np.round(spacings / step)
            near = counts <= reach * max(counts.min(), 1)
            step = spacings[near].sum() / max(counts[near].sum(), 1)
        indices = np.concatenate([[0], np.cumsum(counts)]).astype(int)
        if counts.min() >= 1:
            line = np.polynomial.Polynomial.fit(indices, offsets, 1)
            if (off_by := float(np.abs(line(indices) - offsets).max() / step)) <= tolerance:
                return indices, step, off_by
    return None


def _uneven_steps(spacings: Array) -> tuple[Array, float, None] | None:
    """Count each spacing by itself as a whole number of usual steps. Return None if no step is usual."""
    step = float(np.quantile(spacings, 0.2, method="lower"))  # A low one, since most spacings may span a gap.
    for _ in range(8):
        step = float(spacings[(spacings >= step / 2) & (spacings <= 1.5 * step)].mean())
    counts = np.maximum(np.round(spacings / step), 1)
    has_usual_step = (spacings < step / 2).sum() <= _MOST_SHORT_STEPS * (counts == 1).sum()
    if not has_usual_step or counts.sum() > _MOST_STEPS_A_SAMPLE * len(counts):
        return None
    return np.concatenate([[0], np.cumsum(counts)]).astype(int), step, None
