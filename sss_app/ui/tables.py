"""CSV files that the pages and the command line hand out."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from sss_core import Result
from sss_core.linalg.arrays import Array

# A spreadsheet may split at semicolons or tabs instead of commas, so a cell can also begin after one of those.
_BEFORE_A_FORMULA = re.compile(r'^(?=[\t\r])|(?:^|(?<=[;\t\r\n]))(?=(?:[^\S\t\r\n]|")*+[=+\-@])')
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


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
    return csv_text([("column", "x"), *zip(names, (x + 0.0).tolist(), strict=True)])


def csv_text(rows: Iterable[Iterable[object]], line_end: str = "\r\n") -> str:
    """Return rows as CSV in which text stays text. Every file that holds a user's words is written by this.

    It starts with a byte-order mark, without which Excel garbles letters that are not ASCII.
    """
    return "\ufeff" + "".join(",".join(map(_cell, row)) + line_end for row in rows)


def _cell(value: object) -> str:
    """Write one cell, with an apostrophe before any text that a spreadsheet would run as a formula."""
    if not isinstance(value, str):
        return "" if value is None else _number(value) if isinstance(value, complex) else str(value)
    text = _BEFORE_A_FORMULA.sub("'", value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _number(value: complex) -> str:
    return f"{value.real!r}{value.imag:+}j" if isinstance(value, complex) else repr(value + 0.0)
