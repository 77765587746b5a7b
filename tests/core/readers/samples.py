"""A small problem, and ways to save it."""

import io
import zipfile

import h5py
import numpy as np
import openpyxl
import pytest
import scipy.io
import xlwt
from scipy import sparse

from sss_core.readers import ReadError, ReadOptions, Source, read_problem
from tests.core.readers import corpus

A = np.array([[0.5, -1.25, 2.0, 0.75], [1.5, 0.25, -3.5, 4.0], [-2.5, 1.75, 0.125, -0.5]])
X = np.array([0.0, 2.0, 0.0, -1.0])
B = A @ X


def text(rows, delimiter=",", decimal="."):
    rows = np.asarray(rows).reshape(len(rows), -1).tolist()
    return "".join(delimiter.join(repr(v).replace(".", decimal) for v in row) + "\n" for row in rows)


def written(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def npy(array):
    return written(lambda stream: np.save(stream, array))


def npz(*unnamed, **arrays):
    return written(lambda stream: np.savez_compressed(stream, *unnamed, **arrays))


def mat(variables, **options):
    return written(lambda stream: scipy.io.savemat(stream, variables, **options))


def mtx(matrix, **options):
    return written(lambda stream: scipy.io.mmwrite(stream, matrix, **options))


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows.reshape(len(rows), -1).tolist() if isinstance(rows, np.ndarray) else rows:
            sheet.append(row)
    return written(book.save)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for at, row in enumerate(rows):
        for column, value in enumerate(row):
            if value == "#N/A":
                sheet.row(at).set_cell_error(column, 0x2A)
            else:
                sheet.write(at, column, value)
    return written(book.save)


def ods(rows):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    table = f'<office:document-content><table:table table:name="Data">{body}</table:table></office:document-content>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": table})


def mat73(variables, change=lambda file: None):
    def store(group, name, value):
        if isinstance(value, dict):
            group.create_group(name).attrs["MATLAB_class"] = np.bytes_("struct")
            for field in value:
                store(group[name], field, value[field])
            return
        if sparse.issparse(value):
            group.create_group(name).attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
            group[name].update(data=value.data, ir=value.indices.astype("u8"), jc=value.indptr.astype("u8"))
        else:
            columns = np.ascontiguousarray(np.atleast_2d(value).T)
            group[name] = columns.view([("real", "f8"), ("imag", "f8")]) if columns.dtype.kind == "c" else columns
        group[name].attrs["MATLAB_class"] = np.bytes_("double")

    def write(stream):
        with h5py.File(stream, "w", userblock_size=512) as file:
            for name in variables:
                store(file, name, variables[name])
            change(file)

    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + written(write)[128:]


def source(name, content):
    if content is None or isinstance(content, Source):
        return content
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(a, b=None, x=None, *, limits=None, b_options=None, **options):
    sources = source("first", a), source("second", b), source("third", x)
    return read_problem(*sources, ReadOptions(**options), limits, b_options=b_options)


def refusal(*files, **options):
    with pytest.raises(ReadError) as caught:
        read(*files, **options)
    return caught.value


def assert_problem(problem, a=A, b=B):
    dense = problem.A if isinstance(problem.A, np.ndarray) else problem.A.toarray()
    np.testing.assert_array_equal(dense, np.asarray(a) * 1.0, strict=True)
    np.testing.assert_array_equal(problem.b, np.asarray(b) * 1.0, strict=True)


def rezipped(data, old, new):
    def write(stream):
        with (
            zipfile.ZipFile(io.BytesIO(data)) as before,
            zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as after,
        ):
            assert any(old in before.read(name) for name in before.namelist())
            for name in before.namelist():
                after.writestr(name, before.read(name).replace(old, new))

    return written(write)


def zipped(files):
    def write(stream):
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)

    return written(write)


def octave(**variables):
    return corpus.octave(variables).decode()
