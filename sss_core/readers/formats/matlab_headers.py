"""List the variables of a v5 to v7 .mat file from their first bytes, and cut one out.

`scipy.io.whosmat` does not tell how many entries a sparse matrix stores, and `loadmat` trusts
the sizes and type codes that it meets, so both are checked here first.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from ..guard import MOST_VARIABLES, Guard

_FILE_HEADER, _TAG, _VARIABLE_HEAD = 128, 8, 1024
_MATRIX, _COMPRESSED = 14, 15
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_STRUCT, _SPARSE, _NUMERIC_CLASSES, _OPAQUE = 2, 5, range(5, 16), 17
_COMPLEX_FLAG = 0x800
_KINDS = {1: "a cell array", 2: "a struct", 4: "text"}


@dataclass(frozen=True)
class Variable:
    name: str
    flags: int
    shape: tuple[int, ...]
    entries: int
    span: slice
    compressed: bool
    unpacked_bytes: int

    @property
    def is_numeric(self) -> bool:
        return self.flags & 0xFF in _NUMERIC_CLASSES

    @property
    def is_sparse(self) -> bool:
        return self.flags & 0xFF == _SPARSE

    @property
    def is_one_struct(self) -> bool:
        return self.flags & 0xFF == _STRUCT and self.entries == 1

    @property
    def kind(self) -> str:
        return _KINDS.get(self.flags & 0xFF, "an object, such as a table")


def list_variables(data: bytes, guard: Guard) -> list[Variable]:
    if len(data) < _FILE_HEADER + _TAG:
        raise ValueError("it holds no variables")
    order, position = _byte_order(data), _FILE_HEADER
    variables: list[Variable] = []
    while position < len(data):
        code, size = struct.unpack_from(order + "II", data, position)
        end = position + _TAG + size
        if code not in (_MATRIX, _COMPRESSED) or end > len(data):
            raise ValueError("a variable is incomplete")
        compressed = code == _COMPRESSED
        variables.append(_describe(data, slice(position + (_TAG if compressed else 0), end), compressed))
        guard.check_variables(len(variables))
        position = end
    # Skip the nameless variable in which MATLAB keeps the internal data of objects.
    return [variable for variable in variables if variable.name]


def unpack(data: bytes, variable: Variable) -> bytes:
    """Return an uncompressed .mat file that holds only this numeric variable."""
    column_pointer_bytes = 8 * variable.shape[-1] if variable.is_sparse else 0
    if variable.unpacked_bytes > 24 * variable.entries + column_pointer_bytes + _VARIABLE_HEAD:
        raise ValueError("a variable is longer than its shape allows")
    body: bytes | memoryview = memoryview(data)[variable.span]
    if variable.compressed:
        inflater = zlib.decompressobj()
        body = inflater.decompress(body, variable.unpacked_bytes + _TAG)
        if not inflater.eof:  # Reaching the end is what verifies the checksum.
            raise ValueError("a variable is not as long as it says")
    arrays = list(_elements(body, _byte_order(data)))[3:]
    expected = (3 if variable.is_sparse else 1) + bool(variable.flags & _COMPLEX_FLAG)
    if len(arrays) != expected or any(
        code not in _NUMBER_TYPES or start + size > len(body) for code, start, size in arrays
    ):
        raise ValueError("a variable's values are incomplete")
    return b"".join((data[:_FILE_HEADER], body))


def struct_fields(data: bytes, variable: Variable) -> Iterator[tuple[str, bytes]]:
    """Yield the name of each field of a 1 × 1 struct, with a .mat file that holds that field as its only variable."""
    order, body = _byte_order(data), data[variable.span]
    if variable.compressed:
        body = zlib.decompressobj().decompress(body, variable.unpacked_bytes)
    elements = _elements(body, order, MOST_VARIABLES)
    *_, (_, length_at, _), (_, names_at, names_size) = islice(elements, 5)
    (length,) = struct.unpack_from(order + "I", body, length_at)
    for name_at, (_, start, size) in zip(range(names_at, names_at + names_size, length), elements, strict=False):
        field = bytearray(body[start - _TAG : start + size])
        if size and struct.unpack_from(order + "I", field, 2 * _TAG)[0] & 0xFF != _OPAQUE:
            # Name the field "v", because SciPy skips a variable with an empty name. One letter fits in the same tag.
            _, _, (_, name_end, _) = islice(_elements(field, order), 3)
            field[name_end - _TAG : name_end] = struct.pack(order + "I4s", 1 << 16 | 1, b"v")
            yield body[name_at : name_at + length].partition(b"\0")[0].decode("latin-1"), data[:_FILE_HEADER] + field


def _byte_order(data: bytes) -> str:
    return "<" if data[126:128] == b"IM" else ">"


def _describe(data: bytes, span: slice, compressed: bool) -> Variable:
    order, start = _byte_order(data), memoryview(data)[span][: 64 * _VARIABLE_HEAD]
    head = zlib.decompressobj().decompress(start, _VARIABLE_HEAD) if compressed else bytes(start)
    elements = _elements(head, order)

    def take() -> bytes:
        _, offset, size = next(elements)
        return head[offset : offset + size]

    flags, _ = struct.unpack(order + "II", take())
    sides = b"" if flags & 0xFF == _OPAQUE else take()
    shape = struct.unpack(f"{order}{len(sides) // 4}I", sides)
    name = take().decode("latin-1")
    # In a sparse matrix, the next element holds the row index of each stored entry, in four bytes each.
    entries = next(elements)[2] // 4 if flags & 0xFF == _SPARSE else math.prod(shape)
    (size,) = struct.unpack_from(order + "I", head, 4)
    return Variable(name, flags, shape, entries, span, compressed, _TAG + size)


def _elements(matrix: bytes | bytearray | memoryview, order: str, most: int = 8) -> Iterator[tuple[int, int, int]]:
    """Yield the type code, offset and size of a matrix's flags, shape, name and arrays."""
    position = _TAG
    for _ in range(most):  # A complex sparse matrix has seven.
        if position + _TAG > len(matrix):
            return
        code, size = struct.unpack_from(order + "II", matrix, position)
        if code >> 16:  # Up to four bytes are packed into the tag itself.
            yield code & 0xFFFF, position + 4, code >> 16
            position += _TAG
        else:
            yield code, position + _TAG, size
            position += _TAG + size + -size % 8
