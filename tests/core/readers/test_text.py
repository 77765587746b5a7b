import numpy as np
import pandas as pd
import pytest

from sss_core.readers import ReadError, ReadOptions
from tests.core.readers.samples import A, B, assert_problem, npy, read, refusal, text

CLEAN, NAMES = text(A), "p,q,r,s\n"
LINES = CLEAN.splitlines()

MATRICES = {
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": text(A, "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "code page": ("Größe,µ,é,ñ\n" + CLEAN).encode("cp1252"),
    "semicolons": text(A, ";", ","),
    "spaces and decimal commas": text(A, " ", ","),
    "quoted decimal commas": pd.DataFrame(A).to_csv(decimal=",", index=False, header=False),
    "aligned": text(A, "    "),
    "tabs and spaces": text(A, " ").replace(" ", "\t", 5),
    "comma and space": text(A, ", "),
    "comma and tab": text(A, ",\t"),
    "bars": text(A, "|"),
    "excel separator line": "sep=;\n" + text(A, ";"),
    "matlab rows": text(A, " ").replace("\n", ";\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "dos": CLEAN.replace("\n", "\r\n") + "\x1a",
    "unicode minus": CLEAN.replace("-", "−"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "empty first column": "".join(f",{line}\n" for line in LINES),
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "titles": "Run 3; March, 2024\nrows,3\n2024-03-01\n\n" + NAMES + CLEAN,
    "title over spaces": "Experiment 12\n" + text(A, " "),
    "comments": "# 3,4\n% made by hand\n" + CLEAN + "// end\n",
    "names and units": NAMES + "V,V,V,V\n" + CLEAN,
    "pandas": pd.DataFrame(A).to_csv(),
    "pandas without index": pd.DataFrame(A).to_csv(index=False),
    "pandas printed": pd.DataFrame(A).to_string(),
    "full-width": CLEAN.replace(".", "．").replace("5", "５"),
    "pandas filtered": pd.DataFrame(A, index=[7, 2, 9]).to_csv(),
    "pandas dates": pd.DataFrame(A, index=pd.date_range("2024-01-01", periods=3)).to_csv(),
    "r write.csv": '"","V1","V2","V3","V4"\n' + "".join(f'"{i + 1}",{r}\n' for i, r in enumerate(LINES)),
    "r write.table": '"V1" "V2" "V3" "V4"\n'
    + "".join(f'"{i + 1}" {r.replace(",", " ")}\n' for i, r in enumerate(LINES)),
    "short header and trailing tabs": "p\tq\tr\ts\t\n"
    + pd.DataFrame(A).to_csv(None, sep="\t", header=False, lineterminator="\n").replace("\n", "\t\n"),
    "labels": "".join(f"sensor {i},{line}\n" for i, line in enumerate(LINES)),
    "named index": "id," + NAMES + "".join(f"{10 * i},{line}\n" for i, line in enumerate(LINES)),
}
VECTORS = {
    "row": text([B]),
    "labelled row": "b," + text([B]),
    "row with decimal commas": text([B], ";", ","),
    "column with decimal commas": "b\n" + text(B, ";", ","),
    "trailing semicolons": text(B, ";", ",").replace("\n", ";\n"),
    "pandas": pd.Series(B).to_csv(),
    "pandas without index": pd.Series(B).to_csv(index=False),
    "pandas without header": pd.Series(B).to_csv(header=False),
    "pandas row": pd.DataFrame([B]).to_csv(index=False),
    "r": '"x"\n' + "".join(f'"{i + 1}" {value}\n' for i, value in enumerate(B)),
    "named column among others": pd.DataFrame({"time": [0.1, 0.2, 0.4], "y": B}).to_csv(index=False),
    "fortran": "-3.25D+00\n-0.35d1\n4.0D0\n",
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_reads_the_same_however_it_was_saved(form):
    assert_problem(read(MATRICES[form], text(B)))


@pytest.mark.parametrize("form", VECTORS)
def test_a_vector_reads_the_same_however_it_was_saved(form):
    assert_problem(read(CLEAN, VECTORS[form]))


def test_both_saved_by_pandas_without_an_index():
    assert_problem(read(MATRICES["pandas without index"], VECTORS["pandas without index"]))


def test_notes_say_how_the_file_was_read():
    body = "".join(f"r{i};{row}\n" for i, row in enumerate(text(A, ";", ",").split()))
    problem = read(("Versuch\n# roh\n;ä;ö;ü;ß\n" + body).encode("cp1252"), text(B))
    assert problem.column_names == ["ä", "ö", "ü", "ß"]
    for fact in [
        "3 × 4",
        "1252",
        "semicolons",
        "decimal comma",
        "line 1 as a title",
        "header is line 3",
        "index",
    ]:
        assert fact in problem.notes[0]


def test_a_chosen_encoding_gives_the_right_names():
    data = ("а,б,в,г\n" + CLEAN).encode("cp1251")
    assert read(data, text(B), encoding="cp1251").column_names == ["а", "б", "в", "г"]
    assert refusal(data, text(B), encoding="utf-8").option == "encoding"


@pytest.mark.parametrize("delimiter", [",", " ", "\t"])
@pytest.mark.parametrize("cell", ["1-2j", "1-2i", "(1.0e+00-2.0e+00j)", "1 - 2i", "(1+-2j)", "1 - 2im"])
def test_complex_values(cell, delimiter):
    problem = read(f"3,4,5\n6,{cell},2j\n7,8,9\n".replace(",", delimiter), text(B))
    assert_problem(problem, [[3, 4, 5], [6, 1 - 2j, 2j], [7, 8, 9]])


def test_thousands_separators_that_can_mean_nothing_else():
    assert read(CLEAN, "1.234,5\n2.000\n-7,25\n").b.tolist() == [1234.5, 2000, -7.25]
    assert read(CLEAN, "1,234.5\n2,000\n-7.25\n").b.tolist() == [1234.5, 2000, -7.25]
    assert read(CLEAN, "1\u202f234,5\n2\u00a0000\n-7,25\n").b.tolist() == [1234.5, 2000, -7.25]


@pytest.mark.parametrize("layout", ["\n", ";", "\t"])
def test_a_decimal_comma_after_a_long_run_of_zeros(layout):
    x = read(npy(np.ones((3, 901))), text(B), layout.join(["0"] * 900 + ["1,5"])).x
    assert x.tolist() == [0] * 900 + [1.5]


@pytest.mark.parametrize(
    ("b", "decimal_point", "decimal_comma"),
    [
        ("1,234\n5,678\n9,100\n", [1234, 5678, 9100], [1.234, 5.678, 9.1]),
        ("1.234;5.678;9.100\n", [1.234, 5.678, 9.1], [1234, 5678, 9100]),
        ("0,15\n1,27\n2,33\n", [15, 27, 33], [0.15, 1.27, 2.33]),
    ],
)
def test_an_ambiguous_mark_is_asked_about(b, decimal_point, decimal_comma):
    error = refusal(CLEAN, b)
    assert (error.option, error.file) == ("decimal", "b")
    assert read(CLEAN, b, b_options=ReadOptions(decimal=".")).b.tolist() == decimal_point
    assert read(CLEAN, b, b_options=ReadOptions(decimal=",")).b.tolist() == decimal_comma


def test_a_counting_first_column_is_settled_by_x_or_by_the_user():
    a = pd.DataFrame(A).to_csv(header=False)
    assert refusal(a, text(B)).option == "index"
    assert_problem(read(a, text(B), "1\n0\n0\n0\n"))
    assert_problem(read(a, text(B), index=True))
    assert read(a, text(B), index=False).A[:, 0].tolist() == [0, 1, 2]


def test_a_counting_first_row_is_settled_by_b_or_by_the_user():
    a = "0,1,2\n5,3,4\n9,7,8\n"
    assert_problem(read(a, "4\n5\n6\n"), [[0, 1, 2], [5, 3, 4], [9, 7, 8]], [4, 5, 6])
    assert refusal(a, "0\n5\n6\n").option == "header"
    assert_problem(read(a, "0\n5\n6\n", header=True), [[5, 3, 4], [9, 7, 8]], [5, 6])
    assert read(a, "0\n5\n6\n", header=False).b.tolist() == [0, 5, 6]


def test_a_title_one_word_short_does_not_cost_a_column():
    assert refusal("My matrix\n1 2 3\n4 5 6\n7 8 9\n", text(B)).option == "index"


def test_an_error_value_opening_a_row_of_b_is_not_a_comment():
    assert "line 1, column 1" in str(refusal(CLEAN, "#DIV/0!,1,2\n"))


def test_what_is_said_of_a_need_not_hold_for_b():
    a = "400,410,420,430\n" + CLEAN
    assert refusal(a, text(B)).option == "header"
    assert_problem(read(a, text(B), header=True))
    assert_problem(read("3 4\n" + text(A, ";", ","), text(B), skip_rows=1, decimal=",", delimiter="semicolon"))


@pytest.mark.parametrize(
    ("a", "message"),
    [
        ("5,2,3\n4,,6\n7,8,9\n", "line 2, column 2: the cell is empty"),
        ("5,2,\n4,5,6\n7,8,9\n", "line 1, column 3: the cell is empty"),
        (",2,3\n4,5,6\n7,8,9\n", "line 1, column 1: the cell is empty"),
        ("p,q,r\n5,2,\n4,5,\n7,8,\n", "line 2, column 3: the cell is empty"),
        ("# note\n\n5,2,3\n4,NaN,6\n7,8,9\n", 'line 4, column 2: "NaN" marks a missing value'),
        ("5,2,3\n4,1e999,6\n7,8,9\n", 'line 2, column 2: "1e999" is not a finite number'),
        ("5,2,3\n4,1_0,6\n7,8,9\n", 'line 2, column 2: "1_0" is not a number'),
        ("5,2,3\n4,5\n7,8,9\n", "line 2: it has 2 values where the other lines have 3"),
        ("5,2\n4,5,6\n7,8,9\n", "line 1: it has 2 values"),
        ("5,2,3\n4,5,6\n7,8,9,1\n", "line 3: it has 4 values"),
        ("5;2;3\n4,5,6\n7,8,9\n", "line 1: it has 1 value"),
        ("r1,2\nr2,5,6\nr3,8,9\n", "line 1: it has 2 values"),
        ("abc,2,3\n4,5,6\n7,8,9\n", 'line 1, column 1: "abc" is not a number'),
        ("5,x,y\n4,5,6\n7,8,9\n", 'line 1, column 2: "x" is not a number'),
        ("NA,NA,NA\n4,5,6\n7,8,9\n", "line 1, column 1"),
        ("#N/A,2,3\n4,5,6\n7,8,9\n", "line 1, column 1"),
        ("5,2,3\n#DIV/0!,5,6\n7,8,9\n", "line 2, column 1"),
        ("5%,2,3\n4%,5,6\n7%,8,9\n", "line 1, column 1"),
        ("5,5;2,5\n4,5;6.125\n7,5;8\n", "line 2, column 2"),
        ("1.5x,2.5x,3y\n4,5,6\n7,8,9\n", 'line 1, column 1: "1.5x" is not a number'),
        ("p,q,note\n4,5,ok\n7,8,ok\n", "Leave it out"),
        ("b,p\n4.5,5,6\n7,8,9\n", "line 1: it names 2 columns, but the numbers below have 3"),
        ("only\nwords here\n", "no rows of numbers"),
    ],
)
def test_a_bad_cell_or_row_is_named(a, message):
    # With b of either length, so that dropping the bad row cannot pass for a header.
    for b in ("4\n5\n", "4\n5\n6\n"):
        assert message in str(refusal(a, b))


@pytest.mark.parametrize("first", ["1.5x", "O.5", "nan", "N/A", "#VALUE!", "-"])
def test_a_bad_first_value_of_b_is_not_a_header(first):
    assert "second, line 1, column 1" in str(refusal(CLEAN, f"{first}\n" + text(B)))


@pytest.mark.parametrize(
    "options",
    [{"delimiter": "ab"}, {"decimal": ";"}, {"skip_rows": -1}, {"encoding": "zip"}, {"encoding": "?"}],
)
def test_impossible_options_are_refused(options):
    with pytest.raises(ReadError) as caught:
        ReadOptions(**options)
    assert caught.value.option in options


@pytest.mark.parametrize(("encoding", "name"), [("shift_jis", "表"), ("cp1251", "ж"), ("mac_roman", "é")])
def test_another_code_page_garbles_names_and_misreads_no_number(encoding, name):
    problem = read((",".join(name * (j + 1) for j in range(4)) + "\n" + text(A)).encode(encoding), text(B))
    assert_problem(problem)
    assert problem.column_names[0] != name


@pytest.mark.parametrize(
    ("encoding", "cell", "value"), [("shift_jis", "−3,5", -3.5), ("mac_roman", "1\xa0000,5", 1000.5)]
)
def test_another_code_pages_minus_or_space_is_refused(encoding, cell, value):
    content = f"a;b\n1;2\n{cell};4\n"
    assert read(content, "1\n2\n").A[1, 0] == value
    assert "line 3" in str(refusal(content.encode(encoding), "1\n2\n"))


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [(text(B), {"index": True}, "cannot be an index"), ("a,b\nc,d\ne,f\n", {}, "Leave only numbers")],
)
def test_a_table_that_leaves_no_numbers_is_refused(content, options, words):
    assert words in str(refusal(content, text(B), **options))
