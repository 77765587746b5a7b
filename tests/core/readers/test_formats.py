import gzip
import json
import pickle
from contextlib import suppress
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from sss_core.host.processes import Child
from sss_core.limits import APP_LIMITS, Limits
from sss_core.readers import ReadError, Source
from sss_core.readers.formats import converters
from tests.core.readers.samples import (
    A,
    B,
    assert_problem,
    mat,
    mat73,
    mtx,
    npy,
    npz,
    octave,
    ods,
    read,
    refusal,
    rezipped,
    text,
    written,
    xls,
    xlsx,
    zipped,
)

SPARSE = sparse.csc_array(A)
DENSE_FILES = {
    "npy": npy(A),
    "npy float32 big-endian": npy(np.asfortranarray(A, ">f4")),
    "npz": npz(A),
    "mat": mat({"A": A}),
    "mat compressed": mat({"A": A}, do_compression=True),
    "mat v4": mat({"A": A}, format="4"),
    "mtx": mtx(A),
    "csv.gz": gzip.compress(text(A).encode()),
    "zip": zipped({"data/": "", "data/A.csv": text(A), "__MACOSX/data/._A.csv": "x"}),
    "mat struct": mat({"s": {"empty": [], "inner": {"A": A, "title": "text"}}}, do_compression=True),
    "octave": octave(A=A).encode(),
    "printed": str(A).encode(),
    "repr": repr(A.astype("f4")).encode(),
    "json": json.dumps(A.tolist(), indent=1).encode(),
    "json object": json.dumps({"A": A.tolist(), "k": 2}).encode(),
    "matlab literal": f"A = [{text(A, ' ').strip().replace(chr(10), '; ')}];".encode(),
    "xls": xls(A.tolist()),
    "ods": ods(A.tolist()),
    "xlsx": xlsx(Sheet1=A, Sheet2=[]),
    "xlsx by pandas": written(pd.DataFrame(A).to_excel),
    "xlsx off the corner": xlsx(Data=[["Run 3"], [], *([None, *row] for row in A.tolist())]),
}
SPARSE_FILES = {
    "sparse npz": written(lambda stream: sparse.save_npz(stream, SPARSE)),
    "sparse coo npz": written(lambda stream: sparse.save_npz(stream, SPARSE.tocoo())),
    "sparse mat": mat({"A": SPARSE}),
    "sparse mat v4": mat({"A": SPARSE}, format="4"),
    "sparse mtx": mtx(SPARSE),
    "sparse mtx from windows": mtx(SPARSE).decode().replace("\n", "\r\n").encode("utf-16"),
    "sparse mtx.gz": gzip.compress(mtx(SPARSE)),
}
FILES = DENSE_FILES | SPARSE_FILES
MARKET = "%%MatrixMarket matrix coordinate real general\n% note\n3 4 2\n1 1 2.5\n"


def named(form, data):
    return Source("A.mat" if "v4" in form else "no extension", data)


@pytest.mark.parametrize("form", FILES)
def test_a_format_is_known_by_its_content(form):
    problem = read(named(form, FILES[form]), npy(B), limits=APP_LIMITS)
    assert_problem(problem)
    assert sparse.issparse(problem.A) == (form in SPARSE_FILES)


@pytest.fixture
def one_decoder(monkeypatch):
    """Starting a process takes far longer than a small workbook does, so one is kept until a file ends it."""
    started = []

    def kept(most_bytes, most_seconds, _output):
        if not (started and started[-1].is_alive):
            started.append(Child(most_bytes, most_seconds))
        return SimpleNamespace(run=started[-1].run, close=lambda: None)

    monkeypatch.setattr(converters, "Child", kept)
    yield
    for child in started:
        child.close()


@pytest.mark.usefixtures("one_decoder")
@pytest.mark.parametrize("form", FILES)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_damaged_file_raises_only_read_errors(form):
    data, random = FILES[form], np.random.default_rng(0)
    for position in random.integers(len(data), size=15):
        changed = data[:position] + random.bytes(1) + data[position + 1 :]
        for damaged in (changed, data[:position]):
            with suppress(ReadError):
                assert read(named(form, damaged), npy(B), limits=APP_LIMITS).A.shape[0] == 3


@pytest.mark.parametrize("save", [npy, mtx, lambda a: mat({"A": a}), lambda a: mat({"A": sparse.csc_array(a)})])
def test_complex_values_are_kept_and_nan_is_placed(save):
    assert_problem(read(save(A * (1 + 2j)), npy(B)), A * (1 + 2j))
    holed = A.copy()
    holed[1, 2] = np.nan
    message = str(refusal(save(holed), npy(B)))
    assert ("line 11" if save is mtx else "row 2, column 3") in message


@pytest.mark.parametrize(("indices", "indptr"), [([0], [0, 900, 0, 0]), ([900], [0, 1, 1, 1])])
def test_sparse_indices_that_point_outside_are_refused(indices, indptr):
    content = npz(format="csr", shape=(3, 4), data=[1.0], indices=indices, indptr=indptr)
    assert "damaged" in str(refusal(content, npy(B)))


def test_matrix_market_values_are_read_whole_or_refused():
    assert read(MARKET + "3 2 +1.5D+02", npy(B)).A[2, 1] == 150
    assert read(MARKET + "3\t2\t+1.5", npy(B)).A[2, 1] == 1.5
    for entry in ("3 2 1,5", "3 2 1.5 7", "3 2 1.5x", "3 2"):
        assert f'line 5: "{entry}"' in str(refusal(MARKET + entry, npy(B)))
    assert "cut short" in str(refusal(MARKET, npy(B)))


def test_a_symmetric_matrix_market_file_is_filled_in():
    assert_problem(read(mtx(A @ A.T, symmetry="symmetric"), mtx(B[:, None])), A @ A.T)


@pytest.mark.parametrize(
    ("cell", "problem"), [(None, "the cell is empty"), ("#N/A", '"#N/A"'), ("=1+1", "the formula has no")]
)
def test_a_bad_cell_of_a_sheet_is_named(cell, problem):
    rows = A.tolist()
    rows[1][3] = cell
    assert f'sheet "Data", cell D2: {problem}' in str(refusal(xlsx(Data=rows), npy(B)))


def test_numbers_typed_as_text_in_a_sheet():
    content = xlsx(Data=[["-3,25"], [-3.5], ["4"]])
    assert refusal(npy(A), content).option == "decimal"
    assert_problem(read(npy(A), content, decimal=","))


def test_a_sheet_is_chosen_by_name():
    content = xlsx(old=np.column_stack([A, -B]), new=np.column_stack([A, B]))
    assert_problem(read(content, sheet="new"))
    assert refusal(content, sheet="newer").option == "sheet"


def test_a_sheet_is_read_whole_whatever_size_it_declares():
    for declared in (b"A1:B2", b"A1:XFD1048576"):
        assert_problem(read(rezipped(xlsx(Data=A), b"A1:D3", declared), npy(B), limits=APP_LIMITS))


def test_an_error_in_the_last_column_of_an_old_workbook_is_not_passed_over():
    assert "row 3" in str(refusal(xls([[*row, "#N/A"] for row in A.tolist()])))


def test_dates_label_the_rows_of_a_sheet():
    dated = pd.DataFrame(A, index=pd.date_range("2024-01-01", periods=3))
    assert_problem(read(written(dated.to_excel), npy(B)))


def test_a_stray_cell_far_from_the_table_is_explained():
    content = rezipped(xlsx(Data=A), b'<c r="D3"', b'<c r="XFD1048576"')
    assert "stray cell" in str(refusal(content, npy(B), limits=APP_LIMITS))


def test_a_stray_cell_spoils_only_its_own_sheet():
    content = rezipped(xlsx(A=A, b=B, Notes=[[1], *[[]] * 7, [2]]), b'<c r="A9"', b'<c r="XFD1048576"')
    assert_problem(read(content, limits=APP_LIMITS))
    assert 'sheet "Notes"' in str(refusal(content, a_name="Notes", limits=APP_LIMITS))


def test_matlab_v73():
    assert_problem(read(mat73({"A": A * (1 + 2j), "b": B})), A * (1 + 2j))
    problem = read(mat73({"Problem": {"A": SPARSE, "b": B}}), limits=APP_LIMITS)
    assert_problem(problem)
    assert sparse.issparse(problem.A)


def test_matlab_v73_reads_no_other_file(tmp_path):
    B.tofile(tmp_path / "private")

    def point_outside(file):
        stored = file.create_dataset("b", (1, 3), "f8", external=[(str(tmp_path / "private"), 0, 24)])
        stored.attrs["MATLAB_class"] = np.bytes_("double")

    assert "outside" in str(refusal(mat73({"A": A}, point_outside)))


def test_matlab_v73_is_stopped_before_it_takes_all_memory():
    def add_vast(file):
        file.create_dataset("A", (20_000, 20_000), "f8", fillvalue=1.0).attrs["MATLAB_class"] = np.bytes_("double")

    content = mat73({"b": B}, add_vast)
    assert "it is 20,000 × 20,000" in str(refusal(content, limits=APP_LIMITS))
    assert "256 MB to open" in str(refusal(content, limits=Limits(2**20, matrix_entries=10**9, dense_rows=10**5)))


def test_matlab_v73_may_hold_a_variable_past_the_4_gib_of_v5():
    def add_vast(file):
        file.create_dataset("movie", (10**4, 10**4, 10**4), "f8", chunks=True).attrs["MATLAB_class"] = b"double"

    assert_problem(read(mat73({"A": A, "b": B}, add_vast)))


def test_nothing_is_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "sprung").touch, ()

    objects = np.array([Trap()])
    for content in (npy(objects), npz(A=objects), pickle.dumps(Trap())):
        assert "pickle" in str(refusal(content, npy(B)))
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b" \n\n", "holds no numbers"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"),
        (zipped({"content.xml": "1"}), ".ods"),
        (zipped({"A.csv": "1", "b.csv": "1"}), "Unpack it"),
        (bytes(range(256)), "neither text nor"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "'-v7'"),
        (b"# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n", "cut short"),
        (mat({"data": np.array([A, "text"], dtype=object)}), "a cell array"),
        (npy(np.ones((2, 3, 4))), "3 dimensions"),
        (npy(np.ones((0, 3))), "is empty"),
        (npy(np.array(["1"])), "not plain numbers"),
    ],
    ids=range(13),
)
def test_a_wrong_file_is_explained(content, message):
    error = refusal(content, npy(B))
    assert str(error).startswith("first")
    assert message in str(error)


def test_matlab_v73_with_only_a_table_is_not_damaged():
    def add_table(file):
        file.create_group("#subsystem#")
        file.create_dataset("T", data=np.ones((1, 6), "u4")).attrs["MATLAB_class"] = np.bytes_("table")

    message = str(refusal(mat73({}, add_table)))
    assert all(words in message for words in ('"T"', "table2array")) and "damaged" not in message
