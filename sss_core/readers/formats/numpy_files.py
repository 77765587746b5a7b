"""NumPy's .npy and .npz files, and SciPy's sparse .npz. Nothing is unpickled."""

import io
import math
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import IO

import numpy as np
from numpy.lib import format as npy_format
from scipy import sparse

from ..errors import ReadError, decoding, quote
from ..guard import Guard
from ..parts import Index, Part, Reading, array_reading
from .raw import read_raw

NPY_MAGIC = b"\x93NUMPY"
_HEADER_BYTES = 2**14
_NUMERIC_KINDS = "biufc"
_SPARSE_MEMBERS = {
    "format",
    "shape",
    "data",
    "indices",
    "indptr",
    "row",
    "col",
    "coords",
    "offsets",
    "_is_array",
}


@dataclass(frozen=True)
class _StoredArray:
    open: Callable[[], IO[bytes]]
    shape: tuple[int, ...]
    dtype: np.dtype
    is_fortran: bool
    start: int  # Where the values begin.

    def load(self) -> np.ndarray:
        with self.open() as stream:
            return npy_format.read_array(stream, allow_pickle=False)

    def load_part(self, guard: Guard, index: Index) -> np.ndarray:
        # A compressed array is unpacked all the way to the part that is kept.
        guard.check_bytes(math.prod(self.shape) * self.dtype.itemsize, "unpacks to")
        with decoding(guard.where, "a NumPy array"), self.open() as stream:
            stream.seek(self.start)
            return read_raw(stream, self.shape, self.dtype, self.is_fortran, index)

    def part(self, name: str | None, suffix: str, guard: Guard) -> Part:
        shape = self.shape if self.dtype.kind in _NUMERIC_KINDS else None
        load = partial(self.load_part, guard) if shape else None
        return Part(name, partial(_read_dense, self, suffix), shape, load=load)


def npy_part(data: bytes) -> Part:
    def read(guard: Guard) -> list[Reading]:
        with decoding(guard.where, "a NumPy array"):
            stored = _inspect(lambda: io.BytesIO(data))
        return _read_dense(stored, ".npy", guard)

    return Part(None, read)


def sliceable_npy_part(open_stream: Callable[[], IO[bytes]], guard: Guard) -> Part:
    """Unlike `npy_part`, read the header at once, so that the part has a shape and can be loaded a slice at a time."""
    with decoding(guard.where, "a NumPy array"):
        return _inspect(open_stream).part(None, ".npy", guard)


def npz_parts(archive: zipfile.ZipFile, guard: Guard) -> list[Part]:
    with decoding(guard.where, "an .npz file"):
        arrays = {name.removesuffix(".npy"): _inspect(partial(archive.open, name)) for name in archive.namelist()}
    parts = []
    if {"format", "shape", "data"} <= arrays.keys():
        members = {name: arrays.pop(name) for name in _SPARSE_MEMBERS & arrays.keys()}
        parts.append(Part("A" if arrays else None, partial(_read_sparse, archive, members)))
    return parts + [stored.part(name, ".npz", guard) for name, stored in arrays.items()]


def _inspect(open_stream: Callable[[], IO[bytes]]) -> _StoredArray:
    with open_stream() as stream:
        # Give NumPy only the first bytes, or it would read as long a header as the file claims to have.
        head = io.BytesIO(stream.read(_HEADER_BYTES))
    major, _ = npy_format.read_magic(head)
    read_header = npy_format.read_array_header_1_0 if major == 1 else npy_format.read_array_header_2_0
    shape, is_fortran, dtype = read_header(head)
    if min(shape, default=0) < 0:
        raise ValueError("negative size")
    return _StoredArray(open_stream, shape, dtype, is_fortran, head.tell())


def _read_dense(stored: _StoredArray, suffix: str, guard: Guard) -> list[Reading]:
    if stored.dtype.hasobject:
        raise ReadError(
            f"{guard.where} holds pickled Python objects, which could run code and are never opened. "
            "Save an array of numbers, or use scipy.sparse.save_npz for a sparse matrix."
        )
    if stored.dtype.kind not in _NUMERIC_KINDS:
        raise ReadError(
            f"{guard.where} holds values of type {quote(str(stored.dtype))}, not plain numbers. "
            "Convert it to an array of floats and save it again."
        )
    guard.check_dense(stored.shape)
    with decoding(guard.where, "a NumPy array"):
        return array_reading(stored.load(), guard, f"NumPy {suffix} file, {stored.dtype.name}.")


def _read_sparse(archive: zipfile.ZipFile, members: dict[str, _StoredArray], guard: Guard) -> list[Reading]:
    with decoding(guard.where, "a SciPy sparse matrix"):
        for name, stored in members.items():
            size = math.prod(stored.shape)
            if stored.dtype.itemsize > 32 or (name in ("format", "shape", "_is_array") and size > 2):
                raise ValueError(f"unexpected {name}")
            guard.check_entries({"coords": size // 2, "indptr": size - 1}.get(name, size))
        guard.check_sparse(members["shape"].load().tolist(), math.prod(members["data"].shape))
        assert archive.fp is not None
        archive.fp.seek(0)
        return array_reading(sparse.load_npz(archive.fp), guard, "SciPy sparse .npz file.")
