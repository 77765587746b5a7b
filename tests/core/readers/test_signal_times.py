"""A signal's dates and clock times, as loggers, spreadsheets and pandas write them."""

import numpy as np
import pandas as pd
import pytest

from sss_core.readers import ReadError
from sss_core.signals.timeline import on_a_grid
from tests.core.readers.test_signal import read, saved

HOURS = pd.date_range("2023-12-30 21:00", periods=60, freq="h").delete([5, 6])


def log(times, header="time,value", mark=","):
    return "\n".join([header, *(f"{time}{mark}{at}" for at, time in enumerate(times))])


def has_no_gaps(signal):
    return list(on_a_grid(signal.values, signal.times).values) == list(range(len(signal.values)))


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%d %H:%M:%S UTC",
        "%m/%d/%Y %I:%M %p",
        "%m/%d/%y %H:%M",
        "%d.%m.%y %H:%M:%S.%f",
        "%y-%m-%d %H:%M",
        "%d-%b-%y %H:%M",
        "%d %B %Y %H:%M",
        '"%A, %B %d, %Y %I:%M:%S %p"',
        "%a %b %d %H:%M:%S %Y",
        "%Y%m%d%H",
        "%Y%m%d%H%M%S",
        "%Y%m%dT%H%M%S",
    ],
)
def test_formats_of_dates(form):
    assert np.array_equal(read(log(HOURS.strftime(form))).times, HOURS)


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Date,Time,Value", "%Y-%m-%d,%H:%M"),
        ("Time,Date,Value", "%I:%M %p,%d/%m/%Y"),
        ("", "%Y%m%d,%H:%M:%S"),
        ("date,time,value", "%Y%m%d,%H%M"),
        ("year,month,day,hour,value", "%Y,%m,%d,%H"),
        ("Date Time Value", "%Y-%m-%d %H:%M"),
    ],
)
def test_columns_of_dates_and_times_join(header, form):
    assert np.array_equal(read(log(HOURS.strftime(form), header, " " if " " in header else ",")).times, HOURS)


def test_dates_in_a_sheet_and_in_json():
    table = pd.DataFrame({"Date": HOURS.date, "Time": HOURS.time, "v": 1.5})
    assert np.array_equal(read(saved(lambda file: table.to_excel(file, engine="openpyxl"))).times, HOURS)
    assert np.array_equal(read(pd.Series(1.5, HOURS).to_json(date_format="iso")).times, HOURS)


def test_one_sample_a_day_is_daily_at_whatever_hour():
    times = ["2024-03-01,07:10", "2024-03-02,21:45", "2024-03-03,06:00", "2024-03-04,12:30"]
    assert has_no_gaps(read(log(times, "Date,Time,Weight")))


@pytest.mark.parametrize(
    "times",
    [
        ["22:00", "23:00", "00:00", "01:00"],
        ["23:00", "24:00", "01:00"],
        ["00:00", "12:00", "00:00", "12:00", "00:00"],
        ["23:59:59.5", "00:00:00.0", "00:00:00.5"],
        ["59:58", "59:59", "00:00", "00:01"],
        ["11:59 PM", "12:00 AM", "12:01 AM"],
        ["11:00", "12:00", "1:00", "2:00"],
        ["2358", "2359", "0000", "0001"],
        ["0100", "0200", "0300"],
        ["25:00", "26:00", "27:00"],
        ["0 days 23:00:00", "1 days 00:00:00", "1 days 01:00:00"],
        ["Nov 2020", "Dec 2020", "Jan 2021"],
        ["April 2020", "May 2020", "June 2020"],
        ["Dec-99", "Jan-00", "Feb-00"],
        ["11/2020", "12/2020", "01/2021"],
        ["Q4 2020", "Q1 2021", "Q2 2021"],
        ["March 31st 2024", "April 1st 2024", "April 2nd 2024"],
        ["3/13/2024 11 AM", "3/13/2024 12 PM", "3/13/2024 1 PM"],
        ["2020Q3", "2020Q4", "2021Q1"],
        ["12/31/67", "12/31/68", "12/31/69", "12/31/70"],
        ["3/13/2024 23:00", "3/14/2024", "3/14/2024 1:00"],
        ["2024-03-13 23:00", "2024-03-13 24:00", "2024-03-14 01:00"],
        [f"{month % 12 + 1}/1/{2020 + month // 12}" for month in range(14)],
    ],
    ids=lambda times: times[0],
)
def test_even_times_leave_no_gaps(times):
    assert has_no_gaps(read(log(times)))


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        (["01:00", "00:00", "23:00", "22:00"], [25, 24, 23, 22]),
        (["06:00", "07:00", "20:00", "21:00"], [6, 7, 20, 21]),
        (["20:00", "03:00", "22:00", "01:00", "15:00", "14:00", "16:00", "15:30"], [20, 3, 22, 1, 15, 14, 16, 15.5]),
    ],
)
def test_a_clock_rolls_over_only_in_a_log_that_is_in_order(times, hours):
    assert list(read(log(times)).times / 60) == hours


def test_the_order_of_day_and_month_is_asked_for_if_both_are_as_even():
    content = log(["01/02/2024", "01/03/2024", "01/04/2024"])
    with pytest.raises(ReadError, match="day or the month") as refusal:
        read(content)
    assert refusal.value.option == "day_first"
    assert read(content, day_first=True).times[1] == np.datetime64("2024-03-01")
    assert read(content, day_first=False).times[1] == np.datetime64("2024-01-03")
    with pytest.raises(ReadError, match='line 3, column 1: "01/13/2024" is not a date with the day first'):
        read(log(["01/12/2024", "01/13/2024"]), day_first=True)


@pytest.mark.parametrize("times", [["1 Mär 2024", "2 Mär 2024"], ["2024-W01", "2024-W02"]])
def test_dates_that_are_not_understood_are_refused_or_warned_of(times):
    with pytest.raises(ReadError, match="line 2, column 1"):
        read(log(times))
    unheaded = read(log(times, ""))
    assert list(unheaded.values) == [0, 1] and "If they have dates" in " ".join(unheaded.notes)


def test_dates_with_no_year_are_refused():
    with pytest.raises(ReadError, match="has no year"):
        read(log(["Mar 30", "Mar 31"], ""))


def test_a_column_has_one_format():
    with pytest.raises(ReadError, match=r"line 3.*cannot be read as a date"):
        read(log(["13/01/2024", "01/14/2024"]))


@pytest.mark.parametrize("day", ["2024-03-30", "2024-10-26"])
@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M:%S%z", "%d.%m.%Y %H:%M %z", "%Y-%m-%d %H:%M %Z"])
def test_zones_carry_a_log_through_a_change_of_the_clocks(day, form):
    times = pd.date_range(day, periods=96, freq="30min", tz="UTC")
    assert np.array_equal(read(log(times.tz_convert("Europe/Berlin").strftime(form))).times, times.tz_localize(None))


@pytest.mark.parametrize("step", ["h", "10min"])
def test_local_times_are_mended_in_autumn_and_warned_of_in_spring(step):
    def local(day):
        return read(log(pd.date_range(day, periods=60, freq=step, tz="America/New_York").tz_localize(None)))

    assert has_no_gaps(autumn := local("2024-11-02 22:00")) and "went back an hour" in autumn.notes[-1]
    assert "If the clocks went forward" in local("2024-03-09 22:00").notes[-1]
    assert "clock" not in local("2024-06-08 22:00").notes[-1]
