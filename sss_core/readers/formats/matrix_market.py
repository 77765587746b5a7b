"""Matrix Market files, in coordinate (sparse) or array (dense) form."""

import codecs
import io
import re

from ..errors import ReadError, count, decoding, quote
from ..guard import Guard
from ..parts import Part, Reading, array_reading

_BANNER = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,80}%%?MatrixMarket", re.IGNORECASE)
_SIZE_LINE = re.compile(rb"^[ \t]*+[^%\s].*\n", re.MULTILINE)
_REAL = rb"-?(?:\d++\.?\d*+|\.\d++)(?:e[+-]?\d++)?"
_VALUES = {"pattern": [], "complex": [_REAL, _REAL], "integer": [rb"-?\d++"], "unsigned-integer": [rb"\d++"]}
_FORTRAN_EXPONENT = bytes.maketrans(b"DdE", b"eee")
_KIND = "a Matrix Market file"


def is_matrix_market(data: bytes) -> bool:
    return _BANNER.match(data) is not None or _BANNER.match(_from_utf16(data[:200])) is not None


def matrix_market_part(data: bytes) -> Part:
    def read(guard: Guard) -> list[Reading]:
        with decoding(guard.where, _KIND):
            return _read(_from_utf16(data).removeprefix(codecs.BOM_UTF8), guard)

    return Part(None, read)


def _from_utf16(data: bytes) -> bytes:
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16", "replace").encode() if is_utf16 else data


def _read(data: bytes, guard: Guard) -> list[Reading]:
    from scipy.io import mminfo, mmread

    data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.endswith(b"\n"):
        data += b"\n"
    size_line = _SIZE_LINE.search(data)
    if size_line is None:
        raise ValueError("the line with its size is missing")
    head = data[: size_line.end()].lstrip()
    if head.lower().split()[1:2] == [b"vector"]:
        raise ReadError(f"{guard.where} is a Matrix Market vector. Save it as a matrix of one column.")
    rows, columns, entries, layout, field, symmetry = mminfo(io.BytesIO(head))
    if layout == "array":
        guard.check_dense((rows, columns))
    else:
        guard.check_sparse((rows, columns), entries if symmetry == "general" else 2 * entries - min(rows, entries))
    if 0 in (rows, columns):
        raise ReadError(f"{guard.where} is empty ({rows} × {columns}). Save it again with its values.")
    if symmetry != "general" and rows != columns:
        raise ValueError(f"a {symmetry} matrix must be square")

    body = data[size_line.end() :].translate(_FORTRAN_EXPONENT).removeprefix(b"+")
    for space in (b" ", b"\t", b"\n"):
        body = body.replace(space + b"+", space)
    cells = [rb"\d++"] * (2 if layout == "coordinate" else 0) + _VALUES.get(field, [_REAL])
    # Check every line first. SciPy reads as much of a value as it understands, so "1,5" would silently become 1.
    bad = re.search(rb"(?m)^(?![ \t]*+(?:" + rb"[ \t]++".join(cells) + rb")?[ \t]*+$)", body)
    if bad:
        above = data.count(b"\n", 0, size_line.end()) + body.count(b"\n", 0, bad.start())
        start = next(line for number, line in enumerate(io.BytesIO(data)) if number == above)[:80]
        raise ReadError(
            f"{guard.where}, line {above + 1}: {quote(start.decode('latin-1').strip())} is not an entry of "
            f"this {field} {layout} matrix. Give {count(len(cells), 'finite number')} a line, with no commas."
        )
    if layout == "array" and symmetry != "general":
        # Count the values of the stored triangle, because SciPy does not.
        expected = rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2
        if sum(not line.isspace() for line in io.BytesIO(body)) != expected:
            raise ValueError(f"it should hold {expected} values")
    values = mmread(io.BytesIO(head + body), spmatrix=False)
    return array_reading(values, guard, f"Matrix Market file ({layout}, {field}, {symmetry}).")
