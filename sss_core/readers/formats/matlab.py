"""MATLAB .mat files up to v7. Only the variables that are used are unpacked."""

import io
import math
from collections.abc import Iterator
from functools import partial
from typing import Any, NoReturn

from ..errors import ReadError, decoding
from ..guard import Guard
from ..options import ReadOptions
from ..parts import Part, Reading, array_reading
from .matlab_headers import Variable, list_variables, struct_fields, unpack

_KIND = "a MATLAB file"
STRUCT_DEPTH = 2


def is_matlab(name: str, data: bytes) -> bool:
    return _has_header(data) or _is_version_4(name, data)


def _has_header(data: bytes) -> bool:
    version_and_byte_order = (b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI")
    return data[124:128] in version_and_byte_order or data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"))


def _is_version_4(name: str, data: bytes) -> bool:
    # Version 4 has no signature. Look for the zero bytes of the small integer that it opens with, which text lacks.
    return name.lower().endswith(".mat") and b"\0\0" in (data[:2], data[2:4])


def matlab_parts(data: bytes, options: ReadOptions, guard: Guard) -> list[Part]:
    with decoding(guard.where, _KIND):
        if not _has_header(data):
            return _version_4_parts(data)
        variables = list_variables(data, guard)
        shapes = [v.shape for v in variables if v.is_numeric]
        depth = STRUCT_DEPTH if needs_structs(shapes, options) else 0
        parts: list[Part] = []
        unpacked = 0
        for v in variables:
            if v.is_one_struct:
                unpacked += v.unpacked_bytes
            fits = guard.limits is None or unpacked <= guard.limits.upload_bytes
            parts += _parts(data, v, v.name, depth if fits else 0, guard)
            guard.check_sides([len(parts)])
        return parts


def needs_structs(shapes: list[tuple[int, ...]], options: ReadOptions) -> bool:
    """Whether to look inside structs for A and b.

    If a matrix and another array lie outside any struct, the structs are taken to serve other purposes. They are then
    opened only if the user named a field, as in "Problem.A".
    """
    arrays = [shape for shape in shapes if math.prod(shape) > 1]
    is_complete = len(arrays) > 1 and any(min(shape) > 1 for shape in arrays)
    return not is_complete or any("." in (name or "") for name in (options.a_name, options.b_name, options.x_name))


def _parts(data: bytes, variable: Variable, name: str, depth: int, guard: Guard) -> Iterator[Part]:
    if not (depth and variable.is_one_struct):
        yield Part(name, partial(_read, data, variable), variable.shape if variable.is_numeric else None)
        return
    for field, file in struct_fields(data, variable):
        yield from _parts(file, list_variables(file, guard)[0], f"{name}.{field}", depth - 1, guard)


def refuse_kind(kind: str, guard: Guard) -> NoReturn:
    raise ReadError(
        f"{guard.where} is {kind}, not a numeric array. Save A and b as variables of their own; "
        "for a table T, use table2array(T) or writetable(T, 'problem.csv'), "
        "and for the fields of a struct s, save('problem.mat', '-struct', 's')."
    )


def _read(data: bytes, variable: Variable, guard: Guard) -> list[Reading]:
    if not variable.is_numeric:
        refuse_kind(variable.kind, guard)
    if variable.is_sparse:
        guard.check_sparse(variable.shape, variable.entries)
    else:
        guard.check_dense(variable.shape)
    with decoding(guard.where, _KIND):
        return array_reading(_load(unpack(data, variable), variable.name), guard, "MATLAB file.")


def _version_4_parts(data: bytes) -> list[Part]:
    from scipy.io import whosmat

    def read(name: str, shape: tuple[int, ...], kind: str, guard: Guard) -> list[Reading]:
        if kind == "char":
            raise ReadError(f"{guard.where} is text, not a numeric array. Choose another variable.")
        if kind == "sparse":
            guard.check_sides(shape)  # Nothing is compressed, so the file's size bounds the entries.
        else:
            guard.check_dense(shape)
        with decoding(guard.where, _KIND):
            return array_reading(_load(data, name), guard, "MATLAB v4 file.")

    return [
        Part(name, partial(read, name, shape, kind), None if kind == "char" else shape)
        for name, shape, kind in whosmat(_Version4Stream(data))
    ]


class _Version4Stream(io.BytesIO):
    """A stream that limits its seeks, because a negative size in a damaged header would make SciPy loop for ever."""

    _seeks = 0

    def seek(self, offset: int, whence: int = 0, /) -> int:
        self._seeks += 1
        if self._seeks > 50_000:
            raise ValueError("too many variables")
        return super().seek(offset, whence)


def _load(data: bytes, name: str) -> Any:
    from scipy.io import loadmat

    return loadmat(io.BytesIO(data), variable_names=[name], spmatrix=True)[name]
