"""Open a file of arrays, such as a scan, and load one array or one slice of it."""

import io
import math
import operator
import os
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import IO, Literal

import numpy as np
from scipy import sparse

from ..limits import Limits
from .errors import ReadError, count, decoding, dimensions, listing, quote, shorten
from .formats import GZIP_MAGIC, gunzipped, open_parts
from .formats.bart import bart_part
from .formats.hdf5 import hdf5_parts, is_hdf5
from .formats.matlab import is_matlab
from .formats.matlab_v73 import is_matlab_v73, matlab_v73_parts
from .formats.numpy_files import NPY_MAGIC, npz_parts, sliceable_npy_part
from .formats.tiff import TIFF_MAGIC, tiff_part
from .guard import Guard
from .options import ReadOptions
from .parts import Index, Part, array_reading
from .source import Source

File = Source | str | os.PathLike[str]
Format = Literal["BART", "HDF5", "MATLAB", "picture", "other"]

# A name with a dot in it makes the MATLAB and Octave readers open structs, whatever else the file holds.
_INTO_STRUCTS = ReadOptions(a_name=".")
_HEAD_BYTES = 4096
_MOST_DIMENSIONS = 32
_COMPLEX_BYTES = 16


@dataclass(frozen=True)
class ArrayFile:
    format: Format
    parts: list[Part]
    guard: Guard

    @property
    def name(self) -> str:
        return self.guard.where

    def guard_of(self, part: Part) -> Guard:
        return self.guard.within(quote(part.name)) if part.name else self.guard

    def choose(self, name: str | None, usual_names: Sequence[str] = ()) -> Part:
        """Return the part called `name`. With no name, return the only array that is not a vector, or a usual one."""
        if not self.parts:
            raise ReadError(f"{self.name} holds no array of numbers. Save it again with its values.")
        if name is not None:
            fitting = [part for part in self.parts if part.name == name.lstrip("/") or part.name == name]
        else:
            arrays = [part for part in self.parts if part.is_sheet or math.prod(part.shape or ()) > 1] or self.parts
            matrices = [part for part in arrays if sum(side > 1 for side in part.shape or ()) > 1]
            fitting = matrices or arrays
            # A usual name counts even with no shape, so that a link to another file is reported and not passed over.
            named = matrices + [part for part in self.parts if part.shape is None and part.load]
            for usual in usual_names:
                if found := [part for part in named or arrays if usual in (part.name, last_name(part))]:
                    fitting = found
                    break
        if len(fitting) == 1:
            return fitting[0]
        largest_first = sorted(self.parts, key=lambda part: -len([side for side in part.shape or () if side > 1]))
        names = [shorten(p.name) + (f" ({dimensions(p.shape)})" if p.shape else "") for p in largest_first if p.name]
        if name is None:
            advice = "Name one, or save it in a file of its own."
            raise ReadError(f"{self.name} holds several arrays: {listing(names)}. {advice}", "name")
        held = f"It holds {listing(names)}; name one of those." if names else "It holds one array, which needs no name."
        raise ReadError(f"{self.name} has no array named {quote(name)}. {held}")

    def with_shape(self, part: Part) -> Part:
        """Return the part with a shape. Text and sheets declare none, so they are read for it."""
        if part.shape is not None:
            return part
        values = self.read(part)
        return replace(part, shape=values.shape, load=values.__getitem__)

    def read(self, part: Part, guard: Guard | None = None) -> np.ndarray:
        """Read all of a part, as float64 or complex128."""
        guard = guard or self.guard_of(part)
        values = min(part.read(guard), key=lambda reading: reading.is_last_resort).values
        if sparse.issparse(values):
            guard.check_dense(values.shape)
            return values.toarray()
        return values

    def load(self, part: Part, places: dict[int, int]) -> np.ndarray:
        """Load a part that has a shape, at the given place along some of its axes. The limits apply to what is kept."""
        assert part.shape is not None
        guard = self.guard_of(part)
        guard.check_dense([side for axis, side in enumerate(part.shape) if axis not in places])
        index: Index = tuple(places.get(axis, slice(None)) for axis in range(len(part.shape)))
        if part.load and 0 not in part.shape:
            return part.load(index)
        if limits := guard.limits:  # The whole stack must be unpacked, so it may take as much memory as an upload.
            entries = max(limits.matrix_entries, limits.upload_bytes // _COMPLEX_BYTES)
            guard = replace(guard, limits=replace(limits, matrix_entries=entries)) if places else guard
        return self.read(part, guard).reshape(part.shape)[index]

    def as_numbers(self, values: np.ndarray) -> np.ndarray:
        """Give loaded values double precision, and drop their axes of length 1."""
        return np.ascontiguousarray(np.squeeze(array_reading(values, self.guard, "")[0].values))


@contextmanager
def without_table_options() -> Iterator[None]:
    """Replace a message's last sentence if it advises a `ReadOptions` field, since none can be set for an array."""
    try:
        yield
    except ReadError as error:
        if error.option not in {option.name for option in fields(ReadOptions)}:
            raise
        cause = str(error).rpartition(". ")[0] or str(error).rstrip(".")
        advice = "Save it as UTF-8 text that holds only the numbers, with decimal points and commas between them."
        raise ReadError(f"{cause}. {advice}") from None


def chosen_slice(slices: int, wanted: int | None, where: str) -> tuple[int, list[str]]:
    """Return the slice to load, which by default is the middle one, and for a stack a note that says so."""
    chosen = slices // 2 if wanted is None else operator.index(wanted)
    if slices and not 0 <= chosen < slices:
        choices = f"from 0 to {slices - 1:,}" if slices > 1 else "0, or left out"
        raise ReadError(f"{where} has {count(slices, 'slice')}, so the slice must be {choices}, not {chosen}.", "slice")
    which = f"the middle one, slice {chosen:,}," if wanted is None else f"slice {chosen:,}"
    return chosen, [f"{where} has {slices:,} slices, and {which} was read, counting from 0."] if slices > 1 else []


def last_name(part: Part) -> str:
    """Return a part's name in lower case, without the groups or structs that hold it."""
    return (part.name or "").replace(".", "/").rpartition("/")[2].lower()


def name_of(file: File) -> str:
    return file.name if isinstance(file, Source) else os.fspath(file)


def head_of(file: Source | Path) -> bytes:
    with _stream(file) as stream:
        return stream.read(_HEAD_BYTES)


def located(file: File, limits: Limits | None) -> Source | Path:
    """Leave a file on disk if it can be read a part at a time. Read a pipe whole, and say why any other file fails."""
    if isinstance(file, Source):
        return file
    path = Path(file)
    return path if not limits and os.access(path, os.R_OK) and path.is_file() else Source.from_path(file, limits)


def whole(file: Source | Path) -> Source:
    return file if isinstance(file, Source) else Source.from_path(file)


def open_arrays(given: File, limits: Limits | None, header: Source | None = None) -> ArrayFile:
    """List a file's arrays. `header` is the .hdr of a BART file; for a path, it is found beside that."""
    if bart := _bart_pair(given, header, limits):
        given, header = bart
    file = located(given, limits)
    guard = Guard(name_of(given), limits, allows_gaps=True, allows_infinity=True, most_dimensions=_MOST_DIMENSIONS)
    if isinstance(file, Source):
        guard.check_bytes(len(file.data))
    if not header and head_of(file).startswith(GZIP_MAGIC):
        file = Source(guard.where, gunzipped(whole(file).data, guard))
    content, head = file.data if isinstance(file, Source) else os.fspath(file.absolute()), head_of(file)
    if header:
        return ArrayFile("BART", [bart_part(guard.where, lambda: _stream(file), header)], guard)
    if head.startswith(NPY_MAGIC):
        return ArrayFile("other", [sliceable_npy_part(lambda: _stream(file), guard)], guard)
    if head.startswith(TIFF_MAGIC):
        return ArrayFile("picture", [tiff_part(content, guard)], guard)
    if isinstance(file, Path) and head.startswith(b"PK\x03\x04"):
        with decoding(guard.where, "a zip, .xlsx or .npz file"):
            archive = zipfile.ZipFile(file)
        if all(name.endswith(".npy") for name in archive.namelist()):
            return ArrayFile("other", npz_parts(archive, guard), guard)
        archive.close()
    elif is_matlab_v73(head):
        return ArrayFile("MATLAB", matlab_v73_parts(content, _INTO_STRUCTS, guard), guard)
    elif is_hdf5(head) and not is_matlab(guard.where, head):
        return ArrayFile("HDF5", hdf5_parts(content, guard), guard)
    parts = open_parts(whole(file), _INTO_STRUCTS, guard)
    return ArrayFile("MATLAB" if is_matlab(guard.where, head) else "other", parts, guard)


def _stream(file: Source | Path) -> IO[bytes]:
    return io.BytesIO(file.data) if isinstance(file, Source) else file.open("rb")


def _bart_pair(file: File, header: Source | None, limits: Limits | None) -> tuple[File, Source] | None:
    """Return a BART scan's values and header. On disk, either file names the pair, and so does their shared stem."""
    name = name_of(file)
    is_bart = name.lower().endswith((".cfl", ".hdr"))
    if header:
        return file, header
    if isinstance(file, Source):
        if is_bart:
            raise ReadError(f"{name} is one of BART's two files. Give the .cfl and the .hdr together.")
        return None
    stem = name[: -len(".cfl")] if is_bart else name
    values, sizes = (
        stem + (suffix.upper() if is_bart and name[-3:].isupper() else suffix) for suffix in (".cfl", ".hdr")
    )
    if not is_bart and (Path(name).exists() or not Path(values).exists()):
        return None
    if Path(values).exists() != Path(sizes).exists():
        missing = sizes if Path(values).exists() else values
        raise ReadError(f"{missing} does not exist. BART keeps a scan in a .cfl and a .hdr; put both in one folder.")
    return values, Source.from_path(sizes, limits)
