"""One signal with gaps, as people save it."""

import io

import numpy as np
import pandas as pd
import pytest

from sss_core.limits import APP_LIMITS
from sss_core.readers import ReadError, ReadOptions, Source, read_signal

VALUES = [1.5, np.nan, -2.25, 4.0]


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
    ],
    ids=range(9),
)
def test_pairs(content):
    signal = read(content)
    assert list(signal.times) == [0, 1, 2, 3] and np.array_equal(signal.values, VALUES, equal_nan=True)


@pytest.mark.parametrize(
    "line", ["2024-03-13 00:00 5", "13.03.2024;5", "3/13/2024,5", "13/3/2024,5", "13 Mar 2024,5", "20240313;5"]
)
def test_dates(line):
    assert read(f"{line}\n{line.replace('13', '12')}").times[1] == np.datetime64("2024-03-12")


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
        ("t,v\n0,1 V\n1,2 V", "is not a number", None, None),
        ("t,v\n0,\n1,", "no values", None, None),
        ("01/02/2024,1\n01/03/2024,2", "day or the month", None, None),
        ("1\ninf", "not a finite", None, None),
        (b"ID3\4\0\0\0", "not a kind that is read", None, None),
        (b"RIFF\0\0\0\0WAVEfmt ", "damaged", None, None),
    ],
)
def test_refusals_and_their_cures(content, words, cure, values):
    with pytest.raises(ReadError, match=words):
        read(content)
    if cure:
        assert list(read(content, **cure).values) == values
