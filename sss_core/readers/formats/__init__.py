"""Tell a file's format from its first bytes, and open it with the reader for that format."""

import gzip
import io
import re
from typing import IO

from ..errors import ReadError, decoding
from ..guard import Guard
from ..options import ReadOptions
from ..parts import Part
from ..source import Source
from .archive import open_archive
from .encoding import decode
from .json_table import json_table
from .matlab import is_matlab, matlab_parts
from .matlab_v73 import is_matlab_v73, matlab_v73_parts
from .matrix_market import is_matrix_market, matrix_market_part
from .numpy_files import NPY_MAGIC, npy_part, npz_parts
from .octave import is_octave_text, octave_parts
from .printed import printed_parts
from .text import text_part
from .tiff import TIFF_MAGIC
from .workbook import workbook_parts

GZIP_MAGIC = b"\x1f\x8b"
_FOLDER_OR_CLUTTER = re.compile(r"/$|^__MACOSX/|\.DS_Store$")
_USE_INSTEAD = "Use CSV, TSV or plain text, a workbook, .npy, .npz, .mat or Matrix Market."
_WORKBOOKS = {"xl/workbook.xml": ".xlsx", "xl/workbook.bin": ".xlsb", "content.xml": ".ods"}
_UNSUPPORTED_FORMATS = {
    (b"%PDF-",): f"a PDF document. {_USE_INSTEAD}",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", *TIFF_MAGIC): f"a picture, not a table. {_USE_INSTEAD}",
    (b"\x89HDF",): "an HDF5 file, which is read only as a scan, and not from a zip. Save the arrays as .npz or .mat.",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "a Python pickle, which could run code and is never opened. Save the arrays as .npz or CSV."
    ),
    (b"PAR1\x15", b"ARROW1"): "a Parquet or Arrow file. Save it as CSV.",
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0"): "an R data file. Save it with write.csv.",
    (b"BZh91AY", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", GZIP_MAGIC): "an archive. Unpack it first.",
    (b"{\\rtf",): "a rich text (RTF) document. Save it as plain text.",
    (b"<?xml", b"<!DOCTYPE", b"<!doctype", b"<html"): f"a web page or an XML document. {_USE_INSTEAD}",
}


def open_parts(source: Source, options: ReadOptions, guard: Guard, was_zipped: bool = False) -> list[Part]:
    """Detect the file's format, and list its variables or sheets."""
    guard.check_bytes(len(source.data))
    data = gunzipped(source.data, guard) if source.data.startswith(GZIP_MAGIC) else source.data
    if not data:
        raise ReadError(f"{source.name} is empty. Save it again with its values.")
    if data.startswith(NPY_MAGIC):
        return [npy_part(data)]
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_parts(data, options, guard, was_zipped)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return workbook_parts(data, ".xls", None, options, guard)
    if is_matlab_v73(data):
        return matlab_v73_parts(data, options, guard)
    if is_matlab(source.name, data):
        return matlab_parts(data, options, guard)
    if is_matrix_market(data):
        return [matrix_market_part(data)]
    for magic, description in _UNSUPPORTED_FORMATS.items():
        if data.startswith(magic):
            raise ReadError(f"{source.name} is {description}")
    if data[257:263] in (b"ustar\0", b"ustar "):
        raise ReadError(f"{source.name} is a tar archive. Unpack it first.")
    # A user who sets the lines, a header or an index wants the text read as a table, even if Octave wrote it.
    is_table = options.lines or ((options.index or options.header) and data.count(b"# name: ") == 1)
    if is_octave_text(data) and not is_table:
        return octave_parts(data, options, guard)
    text = decode(data, options.encoding, guard)
    if guard.holds_signal and (table := json_table(text, options)):
        return [table]
    return (not options.lines and printed_parts(text)) or [text_part(text, options)]


def gunzipped(data: bytes, guard: Guard) -> bytes:
    with decoding(guard.where, "a gzip file"):
        return _unpacked(gzip.GzipFile(fileobj=io.BytesIO(data)), guard)


def _unpacked(stream: IO[bytes] | gzip.GzipFile, guard: Guard) -> bytes:
    with stream:
        # Count the unpacked bytes before keeping any, because the size that an archive records can be wrong.
        while guard.limits and stream.read(2**20):
            guard.check_bytes(stream.tell(), "unpacks to")
        size = stream.tell() if guard.limits else -1
        stream.seek(0)
        return stream.read(size)


def _zip_parts(data: bytes, options: ReadOptions, guard: Guard, was_zipped: bool) -> list[Part]:
    archive = open_archive(data, guard)
    names = archive.namelist()
    for member, suffix in _WORKBOOKS.items():
        if member in names:
            return workbook_parts(data, suffix, archive, options, guard)
    if names and all(name.endswith(".npy") for name in names):
        return npz_parts(archive, guard)
    files = [name for name in names if not _FOLDER_OR_CLUTTER.search(name)]
    if len(files) != 1 or was_zipped:
        raise ReadError(f"{guard.where} is a zip archive, but not of one table or array. Unpack it first.")
    with decoding(guard.where, "a zip archive"):
        inside = Source(guard.where, _unpacked(archive.open(files[0]), guard))
    return open_parts(inside, options, guard, was_zipped=True)
