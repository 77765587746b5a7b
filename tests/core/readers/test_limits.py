import gzip
import json
import os
import struct
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy import sparse

from sss_core.limits import Limits
from tests.core.readers.samples import (
    A,
    B,
    assert_problem,
    mat,
    mtx,
    npy,
    npz,
    read,
    refusal,
    rezipped,
    text,
    written,
    xlsx,
)

SAVERS = [text, npy, npz, mtx, lambda a: mat({"A": a}, do_compression=True), lambda a: xlsx(A=a)]
MEGABYTE = 2**20


@pytest.mark.parametrize("save", SAVERS)
def test_the_limits_are_exact(save):
    assert_problem(read(save(A), npy(B), limits=Limits(matrix_entries=12)))
    assert_problem(read(save(A), npy(B), limits=Limits(dense_rows=3)))
    assert "11 entries" in str(refusal(save(A), npy(B), limits=Limits(matrix_entries=11)))
    assert "2 rows" in str(refusal(save(A), npy(B), limits=Limits(dense_rows=2)))
    assert "MB" in str(refusal(save(A), npy(B), limits=Limits(upload_bytes=20)))


def test_rows_are_counted_after_transposing():
    limits = Limits(dense_rows=3)
    assert refusal(text(A.T), text(B), limits=limits).option == "transpose"
    assert_problem(read(text(A.T), text(B), limits=limits, transpose=True))


def test_a_sparse_matrix_and_its_vectors_may_be_long():
    a, b = sparse.eye_array(500, 600), np.arange(500) + 0.5
    problem = read(mtx(a), text(b), text(np.ones(600)), limits=Limits(matrix_entries=6000, dense_rows=5))
    assert_problem(problem, a.toarray(), b)


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return written(lambda stream: np.lib.format.write_array_header_1_0(stream, header))


def with_member(data, name, content):
    def write(stream):
        stream.write(data)
        with zipfile.ZipFile(stream, "a") as archive:
            archive.writestr(name, content)

    return written(write)


def deflated(head, megabytes):
    """A zlib stream of the head and then zeros, made by repeating one block."""
    deflater = zlib.compressobj()
    start = deflater.compress(head) + deflater.flush(zlib.Z_FULL_FLUSH)
    return start + (deflater.compress(bytes(MEGABYTE)) + deflater.flush(zlib.Z_FULL_FLUSH)) * megabytes


def swollen_mat(value, shape=None):
    """A compressed variable that unpacks to a gigabyte."""
    plain = mat({"A": value})
    body = bytearray(plain[128:])
    struct.pack_into("<I", body, 4, 1000 * MEGABYTE)
    if shape:
        struct.pack_into("<II", body, 32, *shape)
    packed = deflated(bytes(body), 1000)
    return plain[:128] + struct.pack("<II", 15, len(packed)) + packed


def workbook_declaring(size):
    data = bytearray(rezipped(xlsx(A=A), b"</styleSheet>", b" " * MEGABYTE + b"</styleSheet>"))
    struct.pack_into("<I", data, data.rindex(b"xl/styles.xml") - 22, size)
    return bytes(data)


def picture_declaring(width, height):
    data = bytearray(written(lambda stream: Image.new("RGB", (1, 1)).save(stream, "PNG")))
    struct.pack_into(">II", data, 16, width, height)
    struct.pack_into(">I", data, 29, zlib.crc32(data[12:29]))
    return bytes(data)


def oversized_files():
    market = b"%%MatrixMarket matrix coordinate real general\n"
    vast = sparse.coo_array(([1.0], ([0], [0])), shape=(2 * 10**9, 3))
    return {
        "wide.npy": (npy_header((3000, 10**6)), "40,000,000 entries"),
        "tall.npy": (npy_header((4001, 9000)), "4,000 rows"),
        "member.npz": (with_member(npz(b=B), "A.npy", npy_header((3000, 10**6))), "40,000,000 entries"),
        "vast.npz": (written(lambda stream: sparse.save_npz(stream, vast)), "rows or columns"),
        "large.mat": (swollen_mat(A, (4000, 32000)), "40,000,000 entries"),
        "lying.mat": (swollen_mat(A), "longer than its shape"),
        "struct.mat": (swollen_mat({"field": A}), "a struct"),
        "cell.mat": (swollen_mat(np.array([A, "text"], dtype=object)), "a cell array"),
        "many.mtx": (market + b"9000 9000 80000000\n", "40,000,000 entries"),
        "vast.mtx": (market + b"3 2000000000 1\n1 1 1\n", "rows or columns"),
        "bomb.mtx.gz": (gzip.compress(market) + gzip.compress(bytes(MEGABYTE)) * 1000, "unpacks to"),
        "large.xlsx": (workbook_declaring(2**31), "unpacks to"),
        "lying.xlsx": (workbook_declaring(100), "longer than it says"),
        "far.xlsx": (rezipped(xlsx(A=A), b'<row r="3"', b'<row r="2000000000"'), "past the end"),
        "tall.csv": (b"1,2\n" * 5_000_000, "4,000 rows"),
        "line.csv": (b"11," * 10_000_000, "rows or columns"),
        "endless.csv": (b"1" * 33_000_000, "characters"),
        "wide.csv": ((b"1," * 20_000 + b"1\n") * 2100, "40,000,000 entries"),
        "large.png": (picture_declaring(60_000, 60_000), "50 megapixels"),
    }


CAPPED_READER = """
import json, resource, sys
from pathlib import Path
import openpyxl, psutil, scipy.io
from sss_core.limits import APP_LIMITS
from sss_core.readers import ReadError, Source, read_picture, read_problem

cap = psutil.Process().memory_info().vms + 300 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, resource.getrlimit(resource.RLIMIT_AS)[1]))
results = {}
for path in Path(sys.argv[1]).iterdir():
    try:
        if path.suffix in (".png", ".jpg"):
            shape = read_picture(Source.from_path(path), 512, APP_LIMITS).pixels.shape
        else:
            shape = read_problem(Source.from_path(path), limits=APP_LIMITS).A.shape
        results[path.name] = str(shape)
    except ReadError as error:
        results[path.name] = str(error)
print(json.dumps(results))
"""


@pytest.mark.slow
def test_large_files_are_refused_or_read_under_a_memory_cap(tmp_path):
    pytest.importorskip("resource")
    if sys.platform == "darwin":
        pytest.skip("macOS does not enforce RLIMIT_AS")
    photo = Image.new("RGB", (6000, 4000))
    files = oversized_files() | {
        "fine.csv": ((b"0.25," * 4000 + b"1\n") * 1000, "(1000, 4000)"),
        "fine.jpg": (written(lambda stream: photo.save(stream, "JPEG")), "(341, 512, 3)"),
        "fine.png": (written(lambda stream: photo.save(stream, "PNG", compress_level=1)), "(341, 512, 3)"),
    }
    for name, (data, _) in files.items():
        (tmp_path / name).write_bytes(data)
    run = subprocess.run(
        [sys.executable, "-c", CAPPED_READER, str(tmp_path)],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    results = json.loads(run.stdout)
    assert {name: results[name] for name, (_, expected) in files.items() if expected not in results[name]} == {}


@pytest.mark.parametrize(
    "save",
    [
        lambda a: "Title\n\n# remark\np,q,r\n" + text(a),
        lambda a: text(a, ";", ",").replace("\n", "\r\n\r\n").encode("utf-16"),
        lambda a: pd.DataFrame(a).to_csv(),
        lambda a: json.dumps({"A": a.tolist()}, indent=1),
        lambda a: str(a.tolist()),
        lambda a: f"[{text(a, ' ')}]",
    ],
)
@pytest.mark.parametrize("limits", [Limits(dense_rows=200), Limits(matrix_entries=600)])
def test_text_just_past_a_limit_is_refused_before_it_is_parsed(save, limits):
    a = np.full((201, 3), 0.5)
    assert_problem(read(save(a[:200]), npy(a[:200, 0]), limits=limits), a[:200], a[:200, 0])
    a[-1, -1] = np.nan  # Parsing would stop here, with another message.
    assert "too large" in str(refusal(save(a), npy(a[:, 0]), limits=limits))
