"""`fill_in`: the choice, the held-back samples and the times."""

import numpy as np
import pandas as pd
import pytest

from sss_core.signals import fill_in, filling
from sss_core.signals.frames import frames_for
from sss_core.signals.holding_back import gaps_of, hold_back
from sss_core.signals.timeline import on_a_grid

T = np.arange(240)
TONES = np.sin(0.713 * T) + 0.5 * np.cos(2.071 * T)
SCATTERED, RUN = np.random.default_rng(1).random(240) < 0.5, np.abs(T - 100) < 15


def filled(truth, missing):
    result = fill_in(np.where(missing, np.nan, truth))
    assert np.array_equal(result.filled, missing) and np.array_equal(result.values[~missing], truth[~missing])
    return result, np.abs(result.values - truth).max()


@pytest.mark.parametrize("missing", [SCATTERED, RUN, T > 220])
def test_tones_between_frequencies_are_filled_whatever_their_mean_and_trend(missing):
    result, worst = filled(TONES + 1e6 + T / 10, missing)
    assert result.basis == "tones" and worst < 0.15 and not result.notes


def test_short_tones_follow_a_changing_pitch_and_steady_ones_do_not():
    t = np.arange(600)
    errors = filled(np.sin(0.2 * t + 0.002 * t**2), np.random.default_rng(0).random(600) < 0.5)[0].errors
    assert errors["tones_128"] < 0.1 < 0.5 < errors["tones"]


@pytest.mark.parametrize("truth", [np.random.default_rng(0).normal(size=240).cumsum(), T * 1e300, T * 0.0 + 0.1])
def test_where_interpolation_wins_it_is_the_answer(truth):
    result, _ = filled(truth, SCATTERED)
    assert result.basis is None and result.method == result.interpolation and np.isfinite(result.values).all()


def test_regular_samples_alias_fast_tones_unseen_and_scattered_ones_do_not():
    (slow, slow_miss), (fast, fast_miss) = (filled(np.sin(speed * T), T % 3 > 0) for speed in (0.7, 1.6))
    assert slow_miss < 0.1 and fast_miss > 1 and fast.errors[fast.method] < 0.1
    assert "period under 6 steps" in fast.notes[0] and slow.spacing == 3
    control, miss = filled(np.sin(1.6 * T), np.random.default_rng(0).random(240) < 2 / 3)
    assert miss < 0.1 and not control.notes


def test_no_method_sees_what_it_is_scored_on(monkeypatch):
    monkeypatch.setattr(filling, "sparse_fit", lambda values, *_: np.nan_to_num(values))
    monkeypatch.setattr(filling, "interpolate", lambda values, *_: np.nan_to_num(values))
    assert min(fill_in(np.where(SCATTERED, np.nan, TONES)).errors.values()) > 0.8


def test_held_back_samples_resemble_the_gaps():
    rng = np.random.default_rng(0)
    singles, runs, both = (hold_back(missing, rng) for missing in (SCATTERED, RUN, SCATTERED | RUN))
    assert np.median(gaps_of(singles > 0)[1]) == 1 and set(gaps_of(runs > 0)[1]) == {RUN.sum()}
    assert not singles[SCATTERED].any() and not runs[RUN].any() and both.sum() == pytest.approx(1)


def test_any_pattern_leaves_samples_to_fit_and_to_score():
    rng = np.random.default_rng(0)
    for _ in range(300):
        missing = np.repeat(np.arange(12) % 2 == rng.integers(2), rng.integers(0, rng.choice([4, 9, 60], 12)))
        if (known := (~missing).sum()) >= filling.FEWEST_KNOWN:
            held = hold_back(missing, rng) > 0
            assert 0 < held.sum() <= known - 2 and not held[missing].any()


def test_every_frame_gives_its_signal_back():
    for frame in frames_for(1100).values():
        signal = np.random.default_rng(0).normal(size=frame.size)
        assert np.allclose(frame.synthesise(frame.analyse(signal)), signal, atol=1e-4)


@pytest.mark.parametrize(
    "times",
    [
        T / 10,
        np.round(T / 360, 3),
        1_700_000_000_000 + 20 * T,
        T + np.random.default_rng(0).uniform(-0.1, 0.1, 240),
        pd.date_range("2024-03-25", periods=240, freq="h", tz="UTC"),
        pd.date_range("2001-01-01", periods=240, freq="MS"),
        pd.date_range("2001-01-31", periods=240, freq="ME"),
        pd.date_range("2001-01-01", periods=240, freq="YS"),
    ],
)
def test_absent_times_are_gaps_in_any_order_and_with_repeats(times):
    rows = np.random.default_rng(0).permutation([0, 0, 239, *T[~SCATTERED]])
    line = on_a_grid(TONES[rows], times[rows])
    assert np.array_equal(line.values, np.where(np.isin(T, rows), TONES, np.nan), equal_nan=True)
    if isinstance(times, pd.DatetimeIndex):
        assert np.array_equal(line.times, times.tz_localize(None))
    else:
        assert np.abs(line.times - times).max() < 0.3 * (times[1] - times[0])


@pytest.mark.parametrize(
    "index",
    [
        T,
        T / 10,
        pd.date_range("2024-03-25", periods=240, freq="h", tz="Europe/Paris"),
        pd.date_range("2024-03-25", periods=240).astype(str),
        pd.period_range("2001-01", periods=240, freq="M"),
        pd.to_timedelta(T, "s"),
    ],
)
def test_a_series_brings_its_times(index):
    rows = ~RUN
    for given in (pd.Series(TONES, index)[rows], pd.DataFrame({"v": TONES}, index)[rows]):
        assert np.array_equal(on_a_grid(given).values, np.where(RUN, np.nan, TONES), equal_nan=True)
    assert len(on_a_grid(given, T[: rows.sum()]).values) == rows.sum()


@pytest.mark.parametrize("index", [T[::-1], T % 100, [f"row {t}" for t in T]])
def test_an_index_that_is_not_times_is_passed_over_with_a_note(index):
    line = on_a_grid(pd.Series(np.where(RUN, None, TONES), index, dtype="Float64"))
    assert np.array_equal(line.values, np.where(RUN, np.nan, TONES), equal_nan=True) and "index" in line.notes[0]


@pytest.mark.parametrize("steps", [(9.8, 10.2), (8, 12), (6, 14), "whole"])
def test_a_logger_with_uneven_steps_keeps_its_times_and_gains_only_its_gaps(steps):
    rng, lost = np.random.default_rng(0), np.isin(np.arange(3000), [50, 700, 701, 702, 2000])
    spacings = rng.integers(9, 12, 3000) if steps == "whole" else rng.uniform(*steps, 3000)
    times = np.where(lost | np.roll(lost, 1), 10, spacings).cumsum()
    line = on_a_grid(np.sin(times / 200)[~lost], times[~lost])
    assert np.array_equal(np.isnan(line.values), lost) and "uneven" in line.notes[0]
    assert np.array_equal(line.times[~lost], times[~lost]) and np.allclose(line.times, times, atol=0.01)


def test_the_gaps_of_an_uneven_logger_are_filled():
    seconds = np.random.default_rng(0).normal(1, 0.05, 240).cumsum()
    dates = pd.Timestamp("2024-03-01") + pd.to_timedelta(seconds, "s")
    result = fill_in(pd.Series(np.sin(seconds / 5), dates)[T % 17 != 5])
    assert np.array_equal(result.filled, T % 17 == 5) and np.abs(result.values - np.sin(seconds / 5)).max() < 0.05


@pytest.mark.parametrize(
    ("values", "times", "words"),
    [
        ([1, np.nan, 2], None, "At least 8"),
        ([], [], "At least 8"),
        ([1, np.inf], None, "Value 2 is infinite"),
        (TONES * 1j, None, "real numbers"),
        (np.ones((9, 2)), None, "one row or column"),
        (TONES, T[1:], "239 times for 240"),
        (TONES, T // 2, "time 0 comes with different values"),
        (TONES, np.random.default_rng(0).random(240), "even grid"),
        (TONES, np.sort(np.random.default_rng(0).random(240)), "no usual step"),
        (TONES, [*T[1:], 1e15], "even grid"),
        ([1, 2], [0, np.nan], "Sample 2 has no time"),
        ([1, 2], ["soon", "later"], "numbers, or dates"),
    ],
)
def test_refusals_name_the_cause(values, times, words):
    with pytest.raises(ValueError, match=words):
        fill_in(values, times)
