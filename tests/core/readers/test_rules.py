"""Headers, labels and workspaces: each is read by a rule, or asked about with advice that works."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from sss_core.readers import ReadOptions
from tests.core.readers.samples import assert_problem, mat, npy, npz, octave, read, refusal, rezipped, text, xlsx

RANDOM = np.random.default_rng(0)
A, B = RANDOM.integers(-40, 40, (7, 5)) / 4, RANDOM.integers(100, 900, 7)
FRAME, TIMES, B_FIRST = pd.DataFrame(A), np.arange(7) * 10, text(np.column_stack([B, A]))
NAMED = FRAME.add_prefix("g")


def with_first(name, values, frame=NAMED):
    return pd.concat([pd.Series(values, name=name), frame], axis=1)


@pytest.mark.parametrize(
    "content",
    [
        '"y","","","","",""\n' + B_FIRST,
        '"","","","","","y"\n' + text(np.column_stack([A, B])),
        "My data,,,,,\n" + text(np.column_stack([A, B])),
        "# target,x1,x2,x3,x4,x5\n" + B_FIRST,
        "# response x1 x2 x3 x4 x5\n" + B_FIRST,
        "y,400,410,420,430,440\n" + B_FIRST,
        FRAME.assign(b=B).reset_index().to_csv(),
        FRAME.assign(b=B).reset_index().reset_index().to_csv(index=False),
        "Results,,,,,\n" + text(np.column_stack([A, B])),
        octave(b=B, A=A),
        json.dumps({"A": A.tolist(), "b": B.tolist()}),
        mat({"Problem": {"A": sparse.csc_array(A), "b": B, "name": "text"}}),
        mat({"A": A, "y": B, "B": np.eye(5)}),
        mat({"A": A, "b": B, "B": np.eye(7), "x": np.ones(5), "x0": np.zeros(5)}),
    ],
    ids=range(14),
)
def test_b_is_found_beside_a(content):
    problem = read(content)
    assert_problem(problem, A, B)
    assert problem.x is None


@pytest.mark.parametrize("header", ['"out","","","","",""', "# out,x1,x2,x3,x4,x5"])
def test_a_header_that_names_no_b_is_not_passed_over(header):
    assert refusal(f"{header}\n{B_FIRST}").option == "b_name"
    assert_problem(read(f"{header}\n{B_FIRST}", b_name="out"), A, B)


@pytest.mark.parametrize(
    "content",
    [
        with_first("Unnamed: 0", range(7), FRAME).to_csv(),
        with_first("sample_id", TIMES + 101).to_csv(index=False),
        with_first("PatientID", [9, 4, 70, 1, 8, 3, 2], FRAME).to_csv(index=False),
        with_first("Time (s)", TIMES / 7, FRAME).to_csv(),
    ],
    ids=range(4),
)
def test_a_column_named_as_labels_is_left_out(content):
    assert_problem(read(content, text(B)), A, B)


@pytest.mark.parametrize(("name", "values"), [("time", TIMES / 7), ("well", [9, 4, 70, 1, 8, 3, 2]), (None, TIMES + 5)])
def test_a_column_that_only_looks_like_labels_is_kept_until_it_is_pointed_at(name, values):
    content = with_first(name, values).to_csv(index=False, header=bool(name))
    assert_problem(read(content, text(B)), np.column_stack([values, A]), B)
    assert_problem(read(content, text(B), index=False), np.column_stack([values, A]), B)
    assert_problem(read(content, text(B), index=True), A, B)
    assert_problem(read(content, text(B), leave_out="1"), A, B)
    assert_problem(read(content, text(B), text(np.ones(5))), A, B)


@pytest.mark.parametrize("header", ["Time (ms),Counts\n", "t,value\n", "λ [nm],I\n"])
def test_b_is_the_column_beside_its_times(header):
    assert_problem(read(npy(A), header + text(np.column_stack([TIMES, B]))), A, B)


def test_a_title_with_a_comma_over_decimal_commas():
    assert read(npy(np.eye(3)), "Run 3,March\n1,5\n2,05\n7,1\n").b.tolist() == [1.5, 2.05, 7.1]
    content = "Run 3,March\n1,5\n2,5\n7,1\n"
    assert "set the decimal mark" in str(refusal(npy(np.eye(3)), content))
    assert read(npy(np.eye(3)), content, b_options=ReadOptions(decimal=",")).b.tolist() == [1.5, 2.5, 7.1]


def test_an_indented_error_value_is_not_a_comment():
    assert "line 1, column 2" in str(refusal("\t#N/A\t1\t2\n\t3\t4\t5\n\t6\t7\t8\n"))


def test_times_and_counts_without_a_header_are_decimals_unless_the_mark_is_a_point():
    content = text(np.column_stack([TIMES, B]))
    assert read(npy(A), content).b[1] == float(f"10.{B[1]}")
    assert_problem(read(npy(A), content, b_options=ReadOptions(decimal=".")), A, B)
    assert read(npy(A), content, b_options=ReadOptions(decimal=",")).b[1] == float(f"10.{B[1]}")


@pytest.mark.parametrize("save", [npz, xlsx, octave, lambda **variables: mat(variables)])
def test_one_of_many_columns_is_picked(save):
    many = np.column_stack([B + 0.5, B, -B])
    for files in ((save(A=A, b=many),), (npy(A), save(b=many)), (npy(A), save(runs=many))):
        assert refusal(*files).option == "b_name"
        assert_problem(read(*files, b_name="2"), A, B)
    assert_problem(read(save(A=A, runs=many), b_name="runs:2"), A, B)


def test_complex_pairs_and_printed_complex_values():
    values = A + 1j * A[::-1]
    for delimiter in " ,":
        pairs = "\n".join(delimiter.join(f"({v.real},{v.imag})" for v in row) for row in values)
        assert_problem(read(pairs, str(B)), values, B)
    assert_problem(read(str(values), repr(B)), values, B)


def test_octave_sparse_complex_and_integer_variables():
    content = (
        "# name: A\n# type: sparse complex matrix\n# nnz: 2\n# rows: 2\n# columns: 3\n1 1 (1,2)\n2 3 (3,-4)\n\n"
        "# name: b\n# type: int32 matrix\n# ndims: 2\n 2 1\n  5\n  6\n"
    )
    assert_problem(read(content), [[1 + 2j, 0, 0], [0, 0, 3 - 4j]], [5, 6])


@pytest.mark.parametrize(
    ("content", "message"),
    [(str(np.ones((99, 99))), '"..."'), ("[[1, 2], [3]]", "row 2"), ("[[1, null]]", '"null"'), ("[[[1]]]", "two deep")],
)
def test_a_printed_array_that_is_not_whole_is_refused(content, message):
    assert message in str(refusal(content, text(B)))


def test_a_formula_stored_as_zero_in_a_workbook_yet_to_be_calculated():
    content = rezipped(xlsx(A=np.eye(2), b=[[77], [77]]), b"<v>77</v>", b"<f>2*A!A1</f><v>0</v>")
    assert "cell A1: the formula has no saved result" in str(refusal(content))


def test_decimal_commas_stored_as_text_in_a_sheet():
    assert_problem(read(xlsx(Data=[line.split(";") for line in text(A, ";", ",").split()]), text(B)), A, B)
    assert refusal(npy(np.eye(2)), xlsx(b=[["1,234"], ["5,678"]])).option == "decimal"


@pytest.mark.parametrize("width", [1, 3])
def test_a_long_clean_file_is_read_whole_and_a_late_fault_is_named(width):
    values = np.random.default_rng(1).standard_normal((200, width))
    files = (lambda t: (npy(np.ones((200, 2))), t)) if width == 1 else (lambda t: (t, npy(np.ones(200))))
    problem = read(*files(text(values)))
    np.testing.assert_array_equal(problem.b[:, None] if width == 1 else problem.A, values)
    for fault in ("nan", "1_0", "1.5,2.5"):
        assert "line 200" in str(refusal(*files(text(values[:-1]) + ",".join([fault] * width))))


@pytest.mark.parametrize("name", ["time", "sample", "s2_id", "index"])
@pytest.mark.parametrize("index", [False, True])
def test_a_column_in_the_middle_is_never_an_index(name, index):
    frame = NAMED.assign(y=B)
    frame.insert(2, name, TIMES)
    problem = read(frame.to_csv(index=index))
    assert_problem(problem, frame.drop(columns="y"), B)
    assert f'Kept in A: column {3 + index} ("{name}")' in problem.notes[0]


@pytest.mark.parametrize("header", ["absorbance,std", "energy,error", "sample_mean,sd", "height,weight"])
def test_headings_that_do_not_say_which_is_b_are_asked_about(header):
    content = f"{header}\n{text(np.column_stack([TIMES / 8, B]))}"
    assert refusal(npy(A), content).option == "b_name"
    assert_problem(read(npy(A), content, b_name="1"), A, TIMES / 8)


@pytest.mark.parametrize("save", [xlsx, lambda Data: "\n".join(",".join(map(str, row)) for row in Data)])
def test_a_b_with_a_heading_and_no_values_is_refused(save):
    content = save(Data=[[*NAMED.columns, "b"], *A.tolist()])
    assert 'column 6 ("b") is empty' in str(refusal(content))
    assert_problem(read(content, text(B)), A, B)
    assert_problem(read(content, b_name="g4"), A[:, :4], A[:, 4])


def test_an_empty_last_column_of_a_sheet_is_asked_about_unless_it_is_for_remarks():
    assert refusal(xlsx(Data=[[*NAMED.columns, "absorbance"], *A.tolist()])).option == "b_name"
    assert_problem(read(xlsx(Data=[[*NAMED.columns, "notes"], *A.tolist()])), A[:, :4], A[:, 4])


@pytest.mark.parametrize("options", [{}, {"skip_rows": 3}, {"lines": "5-11"}, {"header": False}])
def test_the_factor_that_matlab_prints_is_applied(options):
    assert_problem(read(f"A =\n\n   1.0e+03 *\n\n{text(A, '   ')}", text(B), **options), 1000 * A, B)


def test_a_factor_holds_for_its_own_variable_only():
    content = f"A =\n   1.0e+03 *\n{text(A, ' ')}C =\n{text(A, ' ')}"
    assert_problem(read(content, text(B), lines="11-"), A, B)


@pytest.mark.parametrize("save", [octave, lambda **variables: mat(variables)])
def test_a_struct_beside_a_whole_problem_is_used_only_when_named(save):
    content = save(fit={"inner": {"k": [1]}, "y": B + 1}, A=A, meas=B)
    assert_problem(read(content), A, B)
    assert_problem(read(content, b_name="fit.y"), A, B + 1)


def test_a_table_that_pandas_saved_as_split_json():
    assert_problem(read(NAMED.assign(b=B).to_json(orient="split")), A, B)
    assert_problem(read(NAMED.to_json(orient="split"), pd.Series(B).to_json(orient="split")), A, B)
    assert refusal(NAMED.assign(out=B).to_json(orient="split")).option == "b_name"


def test_times_alone_are_told_of_a_basis_and_one_regressor_is_not():
    pairs = text(np.column_stack([TIMES / 8, B]))
    for files in ((pairs,), ("time,y\n" + pairs,), (text(TIMES / 8), text(B))):
        problem = read(*files)
        assert_problem(problem, TIMES[:, None] / 8, B)
        assert problem.needs_basis and "Signals page" in problem.notes[-1]
    dated = pd.Series(B, pd.date_range("2024-01-01", periods=7)).to_csv()
    assert all("need a basis" in str(refusal(content)) for content in ("time,volts\n" + pairs, dated))
    assert not any(read(*files).needs_basis for files in (("dose,y\n" + pairs,), (text(A[:, 0]), text(B))))
