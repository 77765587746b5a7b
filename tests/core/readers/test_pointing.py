"""Columns and lines that the user points at, the advice that leads there, and the preview."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from sss_core.readers import ReadError, ReadOptions
from tests.core.readers.samples import assert_problem, mtx, npy, npz, read, refusal, text, xlsx

RANDOM = np.random.default_rng(0)
A, B = RANDOM.integers(-40, 40, (7, 3)) / 4 + 0.125, RANDOM.integers(-90, 90, 7) / 4 + 0.125
FRAME, TIMES = pd.DataFrame(A, columns=list("pqr")), 400 + np.arange(7) / 2
BOTH, SPECTRUM = FRAME.assign(y=B).to_csv(index=False), np.column_stack([TIMES, B])
SETTINGS = "Instrument;Model 7\n" + "".join(f"Setting {letter};20\n" for letter in "abcdefghijkl")


def following_advice(*files, **chosen):
    """Set each option to the value that a refusal gives, until there is none."""
    options = {"a": chosen, "b": {}}
    for step in range(4):
        try:
            problem = read(*files, b_options=ReadOptions(**options["b"]) if options["b"] else None, **options["a"])
        except ReadError as error:
            assert error.value, error
            options[error.file][error.option] = int(error.value) if error.option == "skip_rows" else error.value
        else:
            assert step > 0, "nothing was refused"
            return problem
    pytest.fail(f"the advice goes round in circles: {options}")


ADVISED = {
    "instrument": (text(A), f"Instrument;Model 7\nGain;20\nPoints;7\n[Data]\n{text(SPECTRUM, ';')}[End]\n"),
    "more settings than data": (text(A), f"{SETTINGS}nm;counts\n{text(SPECTRUM, ';', ',')}End;1\nSum;7\nOK\nBye\n"),
    "another separator": (text(A), f"Points: 7\n>>>Begin<<<\n{text(SPECTRUM, chr(9))}>>>End<<<\na, b, c\nd, e\n"),
    "long preamble": (text(A), "Some remark\n" * 200 + text(B) + "End of data\n"),
    "footer": (BOTH + "Exported on Monday\n",),
    "totals": (BOTH + "Total,1,2,3\n",),
    "sizes on top": ("7 3\n" + text(A, " "), text(B)),
    "text columns": (FRAME.assign(who="Ann", y=B, note="ok").to_csv(index=False),),
    "mostly text": (text(A), pd.DataFrame({"y": B, "who": "Ann", "how": "fast", "why": "fun"}).to_csv(index=False)),
    "empty column": (FRAME.assign(note="", y=B).to_csv(index=False),),
    "text among numbered columns": (pd.DataFrame(A).assign(y=B).to_csv(index=False).replace("\n", ",ok\n")[11:],),
    "one remark": (text(np.column_stack([A, B])).replace("\n", ",check this\n", 2),),
    "footer and text": (FRAME.assign(y=B, note="ok").to_csv(index=False) + "The end\n",),
}


@pytest.mark.parametrize("kind", ADVISED)
def test_following_the_advice_gives_the_right_reading(kind):
    assert_problem(following_advice(*ADVISED[kind]), A, B)


def test_each_sheet_has_lines_and_columns_of_its_own():
    b = [["Gain", 20], *([value] for value in B), ["End"]]
    assert_problem(following_advice(xlsx(A=[[*row, "ok"] for row in A.tolist()], b=b)), A, B)


@pytest.mark.parametrize("row", [0, 1, 3, 5, 6])
@pytest.mark.parametrize("fault", ["1.5,oops,2.5", "NA,1.5,2.5", "1.5,2.5"])
def test_no_range_is_advised_that_would_drop_measurements(row, fault):
    lines = text(A).splitlines()
    lines[row] = fault
    assert refusal("\n".join(lines)).option != "lines"


def test_no_range_is_advised_for_half_of_a_wrapped_matrix():
    wrapped = f"Columns 1 through 3\n\n{text(A, '  ')}\nColumns 4 through 5\n\n{text(A[:, :2], '  ')}"
    assert refusal(wrapped, text(B)).value is None


@pytest.mark.parametrize("lines", ["2-9", "2–9", " 2 : 9 "])
def test_a_range_counts_the_lines_of_the_file(lines):
    assert_problem(read(f"1,2,3,4\n{BOTH}5,6,7,8\n", lines=lines), A, B)


def test_the_lines_and_columns_of_a_are_not_those_of_b():
    assert_problem(read("9,9,9,9\n" + text(np.column_stack([B, A])), text(B), lines="2-", leave_out="1"), A, B)
    assert refusal(text(A), "9\n" + text(B) + "9\n").option == "lines"


@pytest.mark.parametrize(
    ("files", "options"),
    [
        *(((BOTH,), {"lines": lines}) for lines in ("9-2", "0-4", "top", "50-60")),
        *(((BOTH,), {"leave_out": columns}) for columns in ("5", "0", "z", "1-4", "2-9")),
        ((npy(A), npy(B)), {"lines": "1-3"}),
        ((npy(A), npy(B)), {"leave_out": "4"}),
    ],
)
def test_pointing_at_nothing_is_explained(files, options):
    assert refusal(*files, **options).option in options


@pytest.mark.parametrize("save", [text, npy, lambda a: npz(A=a), lambda a: mtx(sparse.coo_array(a))])
def test_columns_are_left_out_of_any_format(save):
    wide = np.column_stack([A[:, 0], B, B, A[:, 1:], B])
    assert_problem(read(save(wide), text(B), leave_out="2-3, 6"), A, B)


@pytest.mark.parametrize("margin", ["", ","])
def test_a_number_is_a_place_in_the_file(margin):
    table = pd.DataFrame({"out": B, "junk": B}).join(FRAME).to_csv()
    content, shift = "".join(margin + line for line in table.splitlines(keepends=True)), len(margin)
    assert_problem(read(content, b_name=str(2 + shift), leave_out=[3 + shift]), A, B)
    assert "is the index" in str(refusal(content, b_name=str(1 + shift)))
    assert "is left out" in str(refusal(content, b_name="out", leave_out="OUT"))


def test_the_preview_has_the_numbers_as_parsed_and_each_role():
    content = FRAME.assign(note="ok", y=B).to_csv(sep=";", decimal=",")
    (shown,) = read("Title\n" + content, leave_out="note").previews
    assert [column.role for column in shown.columns] == ["index", "A", "A", "A", "left out", "b"]
    assert (shown.rows[0], shown.columns[1].name, shown.columns[1].cells[0]) == (3, "p", str(A[0, 0]))
    (shown,) = refusal(content).previews
    assert shown.columns[4].cells[0] == "ok"


def test_every_previewed_column_can_be_picked_whatever_the_headings():
    for files in ((pd.DataFrame(A).to_csv(index=False),), (npy(A), npz(runs=A)), (npy(A), text(A))):
        shown = read(*files, b_name="runs:1" if "PK" in str(files[-1][:2]) else "1").previews[-1]
        for at, column in enumerate(shown.columns):
            assert read(*files, b_name=column.b_name).b.tolist() == A[:, at].tolist()
