import numpy as np
import pandas as pd
import pytest

from sss_core.limits import Limits
from sss_core.readers import ReadError, Source
from tests.core.readers.samples import A, B, X, assert_problem, mat, npy, npz, read, refusal, text, xlsx

TABLE = np.column_stack([A, B])


@pytest.mark.parametrize(
    "content",
    [
        text(TABLE),
        npy(TABLE),
        xlsx(Sheet1=TABLE),
        "y,p,q,r,s\n" + text(np.column_stack([B, A])),
        "# b p q r s\n" + text(np.column_stack([B, A]), " "),
        pd.DataFrame(TABLE).to_csv(index=False),
        pd.DataFrame(A).assign(b=B).to_csv(),
        pd.DataFrame(A).assign(b=B).to_csv(index=False),
    ],
    ids=range(8),
)
def test_one_table_holds_both(content):
    assert_problem(read(content))


def test_an_ambiguous_mark_in_the_column_of_b_alone_is_asked_about():
    content = "5;2;1.234\n4;7;5.678\n"
    assert refusal(content).option == "decimal"
    assert read(content, decimal=",").b.tolist() == [1234, 5678]


def test_taking_the_last_column_is_noted():
    assert "last column was taken as b" in read(text(TABLE)).notes[0]


@pytest.mark.parametrize("header", ["p,q,r,s,out", "a,b,c,d,out", "b,y,r,s,out"])
def test_an_unclear_column_is_asked_for(header):
    content = f"{header}\n{text(TABLE)}"
    assert refusal(content).option == refusal(content, b_name="other").option == "b_name"
    for name in ("out", "5"):
        problem = read(content, b_name=name)
        assert_problem(problem)
        assert problem.column_names == header.split(",")[:4]


@pytest.mark.parametrize(
    "content",
    [
        npz(A=A, b=B, x=X),
        npz(Phi=A, y=B, x_true=X, x=X + 1, k=2),
        npz(A, B, X),
        mat({"A": A, "b": B, "x0": X, "remark": "text", "settings": {"k": 2}}),
        xlsx(A=A, b=B, x=X, remarks=[["made on Monday"]]),
    ],
    ids=range(5),
)
def test_one_file_holds_all_three(content):
    problem = read(content)
    assert_problem(problem)
    assert problem.x.tolist() == X.tolist()


@pytest.mark.parametrize("save", [npz, xlsx, lambda **variables: mat(variables)])
def test_shapes_tell_where_names_do_not(save):
    assert_problem(read(save(out=B, design=A, weights=X + 0.5)))
    content = save(design=A, clean=B + 1, noisy=B, weights=X)
    assert refusal(content).option == "b_name"
    problem = read(content, b_name="noisy", x_name="weights")
    assert_problem(problem)
    assert problem.x.tolist() == X.tolist()
    content = save(first=A + 1, second=A, b=B)
    assert refusal(content).option == refusal(content, a_name="third").option == "a_name"
    assert_problem(read(content, a_name="second"))


def test_an_x_of_another_length_is_left_out_with_a_note():
    problem = read(npz(A=A, b=B, x=np.arange(9)))
    assert problem.x is None
    assert "not used as the true x" in problem.notes[-1]


def test_a_transposed_matrix_is_pointed_out():
    assert refusal(text(A.T), text(B)).option == "transpose"
    assert refusal(npz(design=A.T, out=B)).option == "transpose"
    problem = read(pd.DataFrame(A.T, index=list("pqrs")).to_csv(), text(B), transpose=True)
    assert_problem(problem)
    assert problem.column_names == list("pqrs")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ((text(A), "1\n\n2\n"), "has 3 rows, but b (second) has 2 values"),
        ((text(A), "1\n\n2\n"), "Empty: line 2 of second"),
        ((text(A), text(B), "1\n2\n"), "has 4 columns, but x (third) has 2 values"),
        ((text(B), text(A)), "Give A first"),
        ((text(A), text(A[:, :2])), "b must be one row or column"),
        ((text(B),), "only one column"),
        ((npz(A=A),), "Give b in a file of its own"),
    ],
)
def test_sizes_that_do_not_match_are_explained(files, message):
    assert message in str(refusal(*files))


def test_a_path_is_read_or_explained(tmp_path, monkeypatch):
    path = tmp_path / "A.csv"
    path.write_bytes(b"1,2\n")
    assert Source.from_path(path) == Source(str(path), b"1,2\n")
    with pytest.raises(ReadError, match="does not exist"):
        Source.from_path(tmp_path / "other.csv")
    with pytest.raises(ReadError, match="is a folder"):
        Source.from_path(tmp_path)
    with pytest.raises(ReadError, match="too large"):
        Source.from_path(path, Limits(upload_bytes=3))

    def deny(*_):
        raise PermissionError

    monkeypatch.setattr(type(path), "open", deny)
    with pytest.raises(ReadError, match="permission denied"):
        Source.from_path(path)
