"""Time reading clean text against numpy.loadtxt, reading a workbook against calamine, and refusing large files."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from python_calamine import CalamineWorkbook
from scipy import sparse

from sss_core.limits import APP_LIMITS
from sss_core.readers import ReadError, Source, read_problem

from .reporting import finish, side_by_side, table, verdict

ROW = b"0.1," * 9_999 + b"0.1"
# Most of these files are only just past a limit, so a rough count of their size would not refuse them.
TOO_LARGE: dict[str, Callable[[], bytes]] = {
    "A, 4,001 × 10,000": lambda: (ROW + b"\n") * 4_001,
    "A, 4,000 × 10,001, decimal commas": lambda: (b"0,5;" * 10_000 + b"1\r\n") * 4_000,
    "A, 4,001 × 5,000, UTF-16": lambda: (("0.5\t" * 4_999 + "1\n") * 4_001).encode("utf-16"),
    "A, 4,001 × 4,000, complex pairs": lambda: (b"(0.5,1.5) " * 4_000 + b"\n") * 4_001,
    "A, 11 × 3,700,000": lambda: (b"0.5 " * 3_700_000 + b"\n") * 11,
    "b, 4,000,001 lines": lambda: b"0.123456789012345\n" * 4_000_001,
    "b, 100 million lines": lambda: b"1\n" * 10**8,
    "A, 4,001 × 10,000, JSON array": lambda: b"[" + b",".join([b"[" + ROW + b"]"] * 4_001) + b"]",
    "A, 4,001 × 10,000, JSON object": lambda: b'{"A":[' + b",".join([b"[" + ROW + b"]"] * 4_001) + b'],"b":[1,2]}',
    "b, 40 million values, JSON array": lambda: b"[" + b",".join([ROW] * 4_000) + b"]",
    "A, 4,001 × 10,000, MATLAB literal": lambda: b"A = [" + (ROW + b";\n") * 4_001 + b"];",
}


def refusal_row(label: str) -> list[str]:
    large, small = Source("large", TOO_LARGE[label]()), Source("small", b"5,2\n3,4\n")
    start, message = time.perf_counter(), ""
    try:
        read_problem(*((large, small) if label.startswith("A") else (small, large)), limits=APP_LIMITS)
    except ReadError as error:
        message = str(error)
    seconds = time.perf_counter() - start
    is_met = "too large" in message and seconds <= 3
    return [label, f"{len(large.data) / 2**20:.0f} MB", f"{seconds:.2f} s", verdict("3 s", is_met)]


def read(a: Path, b: Path) -> None:
    read_problem(Source.from_path(a), Source.from_path(b))


def calamine(path: Path) -> None:
    CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def main() -> None:
    random, rows = np.random.default_rng(0), []
    with TemporaryDirectory() as name:
        folder, A = Path(name), random.standard_normal((500, 1000))
        np.savetxt(folder / "A.csv", A, delimiter=",")
        np.save(folder / "b.npy", A[:, 0])
        sparse.save_npz(folder / "long.npz", sparse.coo_array((500_000, 2)))
        np.savetxt(folder / "b.csv", random.standard_normal(500_000))
        for label, files, text in (
            ("A, 500 × 1,000", ("A.csv", "b.npy"), "A.csv"),
            ("b, 500,000 lines", ("long.npz", "b.csv"), "b.csv"),
        ):
            readers = partial(read, *(folder / f for f in files)), partial(np.loadtxt, folder / text, delimiter=",")
            ours, theirs = side_by_side(*readers)
            rows.append([label, f"{ours:.2f} s", f"{ours / theirs:.2f}×", verdict("1.3×", ours <= 1.3 * theirs)])
        pd.DataFrame(A).to_excel(folder / "A.xlsx", header=False, index=False)
        ours, theirs = side_by_side(
            partial(read, folder / "A.xlsx", folder / "b.npy"), partial(calamine, folder / "A.xlsx")
        )
        rows.append(["A as a workbook", f"{ours:.2f} s", f"{ours / theirs:.2f}×", verdict("0.7 s", ours <= 0.7)])
    table("Reading", ["file", "time", "÷ the library alone", "target"], rows)
    table("Refusing what is past the limits", ["file", "size", "time", "target"], list(map(refusal_row, TOO_LARGE)))
    finish()


if __name__ == "__main__":
    main()
