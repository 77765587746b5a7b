"""CSV files that the pages and the command line hand out."""

import csv
import io
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from sss_core import Result
from sss_core.linalg.arrays import Array

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def trace_csv(results: Mapping[str, Result]) -> str:
    """Return the traces as CSV, with a row for each iteration. A curve that a method does not have is left empty."""
    tables = [
        pd.DataFrame(
            {"method": method, "iteration": np.arange(1, result.iterations + 1)}
            | {name: curve for name, curve in vars(result.trace).items() if curve is not None}
        )
        for method, result in results.items()
    ]
    return pd.concat(tables).to_csv(index=False, lineterminator="\n")


def values_text(x: Array) -> str:
    """Return the values as text, one a line, at full precision."""
    return "".join(f"{_number(value)}\n" for value in x.tolist())


def named_values_csv(x: Array, names: Sequence[str]) -> str:
    """Return names and values as CSV, with a byte-order mark, without which Excel garbles names that are not ASCII."""
    text = io.StringIO()
    rows = zip(map(as_plain_cell, names), map(_number, x.tolist()), strict=True)
    csv.writer(text).writerows([("column", "x"), *rows])
    return "\ufeff" + text.getvalue()


def as_plain_cell(text: str) -> str:
    """Put an apostrophe before any text that a spreadsheet would run as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) or text.lstrip().startswith(_FORMULA_STARTS) else text


def _number(value: complex) -> str:
    return f"{value.real!r}{value.imag:+}j" if isinstance(value, complex) else repr(value + 0.0)
