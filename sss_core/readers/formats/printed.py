"""Arrays in brackets: JSON, and what NumPy, Python and MATLAB print."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ..errors import ReadError, count, decoding, quote
from ..guard import Guard
from ..parts import Part, Reading, array_reading
from ..tables.cells import POINT
from .counting import count_cells
from .encoding import Text

_OPENING = re.compile(r"\s*(?:\w+ ?= ?)?(?:(?:np\.|numpy\.)?(?:array|matrix|tensor)\()?(?=\[[\s\[]*[-+(.\d])")
_CLOSING = re.compile(r"(?:,\s*dtype=[\w.]+)?[\s);,]*")
_ROW = re.compile(r"\[([^\[\]]*)\]")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"(\s*:\s*\[)?')
_MOST_STRINGS = 500_000
_PANDAS_KEYS = {"columns", "index", "data", "name", "index_names", "column_names"}
_GAP_IN_COMPLEX = re.compile(r"(?<=[\d.]) +(?=[+-][\d.]+(?:e[+-]?\d+)?j)")


def printed_parts(text: Text) -> list[Part]:
    """Return the arrays in a JSON object or a printed array, or an empty list if the text is neither."""
    head = text.data[:800].decode(text.encoding, "replace").lstrip("\ufeff")
    is_object, opening = re.match(r'\s*\{\s*"', head), _OPENING.match(head)
    if not (is_object or opening):
        return []
    whole = text.whole()
    if opening:
        end = whole.rfind("]") + 1
        return [Part(None, partial(_read, whole[opening.end() : end]))] if _CLOSING.fullmatch(whole, end) else []
    with decoding(text.guard.where, "JSON"):
        return _json_parts(whole, text.guard)


def _json_parts(whole: str, guard: Guard) -> list[Part]:
    outline, arrays = _without_arrays(whole, guard)
    members = json.loads(outline)
    lists = {
        name: arrays[value[0]] if isinstance(value[0], int) and len(value) == 1 else json.dumps(value)
        for name, value in members.items()
        if value and isinstance(value, list)
    }
    if "data" in lists and members.keys() <= _PANDAS_KEYS:  # A table that pandas saved with orient="split".
        names = [str(name) for name in json.loads(lists.get("columns", "[]"))]
        return [Part("data", partial(_read_frame, lists["data"], names), _shape(lists["data"]))]
    lists = {name: array for name, array in lists.items() if name != "index" or "data" not in lists}
    return [Part(name, partial(_read, array, is_json=True), _shape(array)) for name, array in lists.items()]


def _without_arrays(whole: str, guard: Guard) -> tuple[str, list[str]]:
    """Return the text with each array of numbers replaced by its index, and the arrays that were cut out.

    Only the arrays that are used then need to be parsed.
    """
    if guard.limits and whole.count('"') > 2 * _MOST_STRINGS:
        guard.refuse(f"it holds more than {_MOST_STRINGS:,} names and texts")
    pieces: list[str] = []
    arrays: list[str] = []
    copied = at = 0
    while (at := whole.find('"', at)) >= 0 and (string := _STRING.match(whole, at)):
        at = string.end()
        if string[1]:
            stop = whole.find('"', at) % (len(whole) + 1)
            array = whole[at - 1 : whole.rfind("]", at, stop) + 1].partition("}")[0].rstrip()
            if "{" not in array and array.count("[") == array.count("]") > 0 and not re.fullmatch(r"\[\s*\]", array):
                pieces += [whole[copied:at], f"{len(arrays)}]"]
                arrays.append(array)
                guard.check_variables(len(arrays))
                copied = at = at - 1 + len(array)
    outline = "".join([*pieces, whole[copied:]])
    guard.check_sides([outline.count(",") + outline.count("[")])
    return outline, arrays


def _shape(array: str) -> tuple[int, ...]:
    width = array.count(",", 0, array.find("]")) + 1
    return (array.count("[") - 1, width) if re.match(r"\[\s*\[", array) else (width,)


def _read_frame(array: str, names: list[str], guard: Guard) -> list[Reading]:
    (table,) = _read(array, guard, is_json=True)
    if len(names) != table.values.shape[1]:
        return [table]
    return [replace(table, column_names=names, grid=replace(table.grid, names=names))]


def _read(printed: str, guard: Guard, is_json: bool = False) -> list[Reading]:
    # A new line ends a row only in a matrix, as MATLAB prints one. In a vector it is NumPy wrapping a long line.
    is_nested = re.match(r"\[\s*\[", printed)
    if not is_nested and guard.holds_matrix and not is_json:
        printed = printed.replace("\n", ";")
    if guard.limits:
        _check_size(printed, bool(is_nested), guard)
    if "..." in printed:
        raise ReadError(f'{guard.where} was printed with "..." in place of most values. Save it as CSV or .npy.')
    lines = _ROW.findall(printed)
    between = _ROW.sub("", printed)
    if re.sub(r"[\s,]", "", between) not in ("", "[]"):
        raise ReadError(f"{guard.where} is not one matrix or vector in brackets. Check that they pair up, two deep.")
    if not between:
        lines = [line for line in lines[0].split(";") if line.strip()]
    rows: list[np.ndarray] = []
    for number, line in enumerate(lines, 1):
        guard.check_sides([len(line) // 32])
        rows.append(_numbers(_GAP_IN_COMPLEX.sub("", line) if "j" in line else line, f"{guard.where}, row {number}"))
        if len(rows[-1]) != len(rows[0]):
            found = count(len(rows[-1]), "value")
            raise ReadError(f"{guard.where}, row {number}: it has {found}, and the first has {len(rows[0]):,}.")
        guard.check_entries(number * len(rows[0]))
    guard.check_dense((len(rows), len(rows[0])))
    return array_reading(np.array(rows), guard, "An array in brackets.")


def _check_size(printed: str, is_nested: bool, guard: Guard) -> None:
    guard.check_sides([printed.count("[") - 1, printed.count(";") // 2])
    if is_nested:
        rows, first = printed.count("[") - 1, printed[: printed.find("]")]
    else:
        lines = [line for line in printed[1:-1].split(";") if line and not line.isspace()]
        rows, first = len(lines), "".join(lines[:1])
    guard.check_dense((rows, first.count("j") or count_cells(first, "[", guard.longest_side)))


def _numbers(line: str, where: str) -> np.ndarray:
    if re.search(r",\s*,", line):
        raise ReadError(f"{where}: a value is missing between two commas. Fill it in, with 0 if that is meant.")
    cells = line.replace(",", " ").split()
    with suppress(ValueError):
        if "_" not in line:  # Python's float would read 1_0 as ten.
            return np.array(cells, float)
    numbers = [POINT.parse(cell) for cell in cells]
    if None in numbers:
        raise ReadError(f"{where}: {quote(cells[numbers.index(None)])} is not a number. Correct it.")
    return np.array(numbers)
