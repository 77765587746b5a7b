"""One signal with gaps, as people save it."""

import gzip
import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

from sss_core.limits import APP_LIMITS, Limits
from sss_core.readers import ReadError, ReadOptions, Source, read_signal

VALUES = [1.5, np.nan, -2.25, 4.0]
FRAME = pd.DataFrame({"t": range(4), "v": VALUES})


def read(content, most=1000, limits=APP_LIMITS, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_signal(Source("mine", data), ReadOptions(**options), limits, most)


def saved(write):
    write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "1.5\n\n-2.25\n4\n\n",
        "Volts, peak\r\n1,5\r\nNA\r\n-2,25\r\n4\r\n",
        "v\r\r\n1.5\r\r\n\r\r\n-2.25\r\r\n4\r\r\n",
        '# logger\nv\n1.5\n""\n−2.25\n4'.encode("utf-16"),
        "1.5\n#N/A\n-2.25\n4",
        saved(lambda file: np.save(file, VALUES)),
        saved(lambda file: savemat(file, {"y": VALUES, "gain": 2})),
        "[1.5, null, -2.25, 4]",
        "[ 1.5    nan -2.25  4.  ]",
        "station,level\nA,1.5\nA,\nA,-2.25\nA,4",
        "1.0e+03 *\n0.0015\nNaN\n-0.00225\n0.004",
    ],
)
def test_a_column(content):
    signal = read(content)
    assert signal.times is None and np.array_equal(signal.values, VALUES, equal_nan=True)


@pytest.mark.parametrize(
    "content",
    [
        "0,1.5\n1,\n\n2,-2.25\n3,4",
        "Run 3\n\nZeit;Wert\ns;V\n0;1,5\n1;\n2;-2,25\n3;4\n;",
        "t,v,Remarks\n0,1.5,ok\n1,,lost\n2,-2.25\n3,4",
        "0 1,5\n1\n2 -2,25\n3 4",
        "v\ttime\n1.5\t0\nNaN\t1\n-2.25\t2\n4\t3",
        pd.Series(VALUES).to_csv(),
        pd.DataFrame({"t": range(4), "v": VALUES}).to_csv(),
        saved(lambda file: pd.DataFrame({"t": range(4), "v": VALUES}).to_excel(file, index=False, engine="openpyxl")),
        saved(lambda file: np.save(file, [range(4), VALUES])),
        saved(lambda file: np.savez(file, v=VALUES, t=range(4))),
        saved(lambda file: savemat(file, {"log": {"time": range(4), "volts": VALUES}, "fs": 1})),
        gzip.compress(b"t,v\n0,1.5\n1,\n2,-2.25\n3,4"),
        json.dumps({"t": [0, 1, 2, 3], "v": [1.5, None, -2.25, 4]}),
        *(FRAME.to_json(orient=orient) for orient in ("records", "columns", "split", "values")),
        pd.Series(VALUES).to_json(),
        FRAME.to_json(orient="records", lines=True),
        "2024-03-01 run 3\ntime,value\ns,V\n0,1.5\n1,\n2,-2.25\n3,4",
        "Device,ABC\nInterval,10\n0,1.5\n1,\n#1,9\n2,-2.25\n3,4",
        "t,v\n0,1.5\n1,\n2,-2.25\n3,4\n\nTotal,3.25\nMean,1.08\n",
        "site,t,v\nA,0,1.5\nA,1,\nA,2,-2.25\nA,3,4",
        "sep=;\nt;v\n0.0;1,5\n1.0;\n2.0;-2,25\n3.0;4".encode("utf-16"),
    ],
    # A packed file holds the time at which it was made, and both test processes must agree on the name.
    ids=lambda content: "packed" if isinstance(content, bytes) else repr(content)[:20],
)
def test_pairs(content):
    signal = read(content)
    assert list(signal.times) == [0, 1, 2, 3] and np.array_equal(signal.values, VALUES, equal_nan=True)


@pytest.mark.parametrize(
    ("content", "column", "times", "values"),
    [
        ("time;value\n0,0;10,125\n0,1;11,933", None, [0, 0.1], [10.125, 11.933]),
        ("1,101.5\n2,102.5\n3,103.5", None, [1, 2, 3], [101.5, 102.5, 103.5]),
        ("1,5\n2,7\n3,\n", None, [1, 2, 3], [5, 7, np.nan]),
        (",x,y\n0,0.0,1\n1,0.1,2\n2,0.4,5\n3,0.5,6", "y", [0, 0.1, 0.4, 0.5], [1, 2, 5, 6]),
        (",a,y\n0,0.7,1\n1,0.1,2\n2,0.4,5", "y", [0, 1, 2], [1, 2, 5]),
        ("left,right\n0.7,1\n0.1,2\n0.45,5\n0.2,6", "right", None, [1, 2, 5, 6]),
        ("# t a b\n0 1 2\n1 3 4", "b", [0, 1], [2, 4]),
        ("time,0,1,2,3,4,5,6,7\nvolts,7,,5,4,3,2,1,0", None, range(8), [7, np.nan, 5, 4, 3, 2, 1, 0]),
        ("t,a,b,c,d,e,f,g\n0,1,2,3,4,5,6,7\n1,2,3,4,5,6,7,8", "g", [0, 1], [7, 8]),
    ],
)
def test_which_columns_are_the_times_and_the_values(content, column, times, values):
    signal = read(content, b_name=column)
    assert np.array_equal(signal.values, values, equal_nan=True)
    assert signal.times is None if times is None else list(signal.times) == list(times)


@pytest.mark.parametrize(
    "content",
    ["v\n" + "\n" * 6000 + "1\n2", "".join(f"{at},\n" for at in range(6000)) + "6000,1\n6001,2"],
    ids=["column", "pairs"],
)
def test_a_signal_may_begin_with_a_long_gap(content):
    assert np.array_equal(read(content, most=10_000).values, [np.nan] * 6000 + [1, 2], equal_nan=True)


def test_a_comma_in_a_date_is_no_separator_even_if_most_values_are_missing():
    signal = read("May 01, 2023;\nMay 02, 2023;1.5\nMay 03, 2023;\nMay 04, 2023;2\nMay 05, 2023;")
    assert np.array_equal(signal.values, [np.nan, 1.5, np.nan, 2, np.nan], equal_nan=True)


def test_endless_comments_are_refused_and_a_long_signal_is_shortened():
    limits = Limits(matrix_entries=50_000)
    with pytest.raises(ReadError, match="too large"):
        read("1\n2\n" + "#\n" * 6000, limits=limits)
    assert len(read("1\n" * 6000, limits=limits).values) == 1000


def test_a_wide_table_is_asked_about_from_its_first_rows_and_only_two_columns_are_parsed():
    content = "t,a,b\n" + "".join(f"{at},bad{at},{at % 7}\n" for at in range(6000)).replace("bad0", "0")
    with pytest.raises(ReadError, match="3 columns"):
        read(content + "6000,1,2,3", most=10_000)
    assert np.array_equal(read(content, most=10_000, b_name="b").values, np.arange(6000) % 7)


@pytest.mark.parametrize(
    ("content", "words", "cure", "values"),
    [
        ("1,5\n2,7\n3,1", "may be one number", {"decimal": ","}, [1.5, 2.7, 3.1]),
        ("1,5\n2,7\n3,1", "may be one number", {"decimal": "."}, [5, 7, 1]),
        ("0;1.250\n1;2.500", "may be 1.25 or 1250", {"decimal": ","}, [1250, 2500]),
        ("t,a,b\n0,1,2\n1,3,4", "3 columns", {"b_name": "b"}, [2, 4]),
        ("1\n2\nend", 'line 3, column 1: "end" is not a number', {"lines": "1-2"}, [1, 2]),
        ("1.5\n2.5 7\n3.5\n4.5", "beside the table", None, None),
        ("t,v\n0,1\n,2", "has no time", None, None),
        ("t,v\nabout 0,1\n1,2", "line 2, column 1", None, None),
        ("t,v\n0,about 1\n1,\n2,3\n3,4", "line 2, column 2.*leave it blank", None, None),
        ("t,v\n0,1 V\n1,2 V", "is not a number", None, None),
        ("t,v\n0,\n1,", "no values", None, None),
        ("-4,886\n8,716\n9,379", "may be -4.886 or -4886", {"decimal": ","}, [-4.886, 8.716, 9.379]),
        (saved(lambda file: np.savez(file, a=[1, 2], c=[3, 4])), "several arrays", {"b_name": "c"}, [3, 4]),
        (saved(lambda file: np.savez(file, t=[1, 2, 3], v=[3, 4])), "one time for each", None, None),
        (saved(lambda file: np.save(file, np.eye(4, 3))), "4 × 3", {"b_name": "3"}, [0, 0, 1, 0]),
        ("1\ninf", "not a finite", None, None),
        (b"ID3\4\0\0\0", "not a kind that is read", None, None),
        (b"RIFF\0\0\0\0WAVEfmt ", "damaged", None, None),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_refusals_and_their_cures(content, words, cure, values):
    with pytest.raises(ReadError, match=words):
        read(content)
    if cure:
        assert list(read(content, **cure).values) == values
