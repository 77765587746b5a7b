"""MATLAB v7.3 files, which are HDF5. Only the variables that are used are read, so a file may have any size."""

import math
import posixpath
from functools import partial

import numpy as np
from scipy import sparse

from ..errors import decoding
from ..guard import Guard
from ..options import ReadOptions
from ..parts import Index, Part, Reading, array_reading, stored_part
from .hdf5 import Hdf5File, Member
from .matlab import STRUCT_DEPTH, needs_structs, refuse_kind

_NOTE = "MATLAB file."
_ADVICE = "Save only what is needed, with save('problem.mat', 'A', 'b', '-v7')."
_NUMERIC = ("double", "single", "logical", "int", "uint")
_KINDS = {"char": "text", "cell": "a cell array", "struct": "a struct"}


def is_matlab_v73(head: bytes) -> bool:
    return head.startswith(b"MATLAB 7.3") or head[124:128] in (b"\0\2IM", b"\2\0MI")


def matlab_v73_parts(content: bytes | str, options: ReadOptions, guard: Guard) -> list[Part]:
    file = Hdf5File(content, guard, "a MATLAB v7.3 file", _ADVICE)
    within: dict[str, dict[str, Member]] = {"": {}}
    for member in file.members():
        folder, name = posixpath.split(member.path)
        if name.isidentifier():
            within.setdefault(folder, {})[name] = member

    def parts_of(folder: str, depth: int) -> list[Part]:
        parts: list[Part] = []
        for member in within.get(folder, {}).values():
            if depth and member.is_group and member.attributes.get("MATLAB_class") == "struct":
                parts += parts_of(member.path, depth - 1)
            elif part := _part(file, member, within.get(member.path, {})):
                parts.append(part)
        return parts

    with decoding(guard.where, file.kind, _ADVICE):
        shapes = [part.shape for part in parts_of("", 0) if part.shape]
        found = parts_of("", STRUCT_DEPTH if needs_structs(shapes, options) else 0)
    # If no variable can be read, keep the names of tables and other objects, so that the error can list them.
    return found or [Part(name, partial(refuse_kind, "an object, such as a table")) for name in within[""]]


def _part(file: Hdf5File, member: Member, children: dict[str, Member]) -> Part | None:
    name, kind = member.path.replace("/", "."), member.attributes.get("MATLAB_class", "")
    if "MATLAB_sparse" in member.attributes:
        starts = children["jc"]
        if starts.shape is None:
            return stored_part(name, None, partial(_load, file, starts), _NOTE)
        shape = (int(member.attributes["MATLAB_sparse"]), math.prod(starts.shape) - 1)
        return Part(name, partial(_read_sparse, file, children, shape), shape)
    if kind in _KINDS:
        return Part(name, partial(refuse_kind, _KINDS[kind]))
    if member.attributes.get("MATLAB_empty", "0") != "0":  # For an empty array, MATLAB stores only the shape.
        return stored_part(name, (0, 0), lambda _: np.zeros((0, 0)), _NOTE)
    if member.fault or (kind.startswith(_NUMERIC) and member.shape is not None):
        return stored_part(name, member.shape and member.shape[::-1], partial(_load, file, member), _NOTE)
    return None


def _load(file: Hdf5File, member: Member, index: Index) -> np.ndarray:
    """MATLAB stores arrays in column-major order, so HDF5 sees their axes reversed."""
    return file.read([member], index[::-1])[0].T


def _read_sparse(file: Hdf5File, children: dict[str, Member], shape: tuple[int, int], guard: Guard) -> list[Reading]:
    stored = [children[name] for name in ("data", "ir") if name in children]
    guard.check_sparse(shape, max((math.prod(member.shape or ()) for member in stored), default=0))
    *entries, starts = file.read([*stored, children["jc"]])
    with decoding(guard.where, file.kind, _ADVICE):
        values, rows = entries if "data" in children else (np.zeros(0), np.zeros(0, int))
        return array_reading(sparse.csc_array((values * 1.0, rows, starts), shape=shape), guard, _NOTE)
