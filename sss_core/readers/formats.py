"""Tell a file's format from its first bytes, and open it with the reader for that format."""

import gzip
import io

from .archive import open_archive
from .errors import ReadError, decoding
from .guard import Guard
from .matlab import is_matlab, matlab_parts
from .matrix_market import is_matrix_market, matrix_market_part
from .numpy_files import NPY_MAGIC, npy_part, npz_parts
from .options import ReadOptions
from .reading import Part
from .source import Source
from .text import text_part
from .workbook import workbook_parts

_GZIP_MAGIC = b"\x1f\x8b"
_USE_INSTEAD = "Use CSV, TSV or plain text, .xlsx, .npy, .npz, .mat or Matrix Market."
_FOREIGN = {
    (b"\xd0\xcf\x11\xe0",): "an old Excel (.xls) or password-protected file. Save it as plain .xlsx or CSV.",
    (b"%PDF-",): f"a PDF document. {_USE_INSTEAD}",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): f"a picture, not a table. {_USE_INSTEAD}",
    (b"\x89HDF",): "an HDF5 file. Save the arrays with numpy.savez, or with save -v7 in MATLAB or Octave.",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "a Python pickle, which could run code and is never opened. Save the arrays with numpy.savez."
    ),
    (b"PAR1\x15", b"ARROW1"): "a Parquet or Arrow file. Save it as CSV.",
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0"): "an R data file. Save it with write.csv.",
    (b"BZh91AY", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", _GZIP_MAGIC): "an archive. Unpack it first.",
    (b"{\\rtf",): "a rich text (RTF) document. Save it as plain text.",
    (b"<?xml", b"<!DOCTYPE", b"<!doctype", b"<html"): f"a web page or an XML document. {_USE_INSTEAD}",
}


def open_parts(source: Source, options: ReadOptions, guard: Guard) -> list[Part]:
    data = source.data
    guard.check_bytes(len(data))
    if data.startswith(_GZIP_MAGIC):
        data = _gunzip(data, guard)
    if not data:
        raise ReadError(f"{source.name} is empty. Save it again with its values.")
    if data.startswith(NPY_MAGIC):
        return [npy_part(data)]
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_parts(data, options, guard)
    if is_matlab(source.name, data):
        return matlab_parts(data, guard)
    if is_matrix_market(data):
        return [matrix_market_part(data)]
    for magic, description in _FOREIGN.items():
        if data.startswith(magic):
            raise ReadError(f"{source.name} is {description}")
    if data[257:263] in (b"ustar\0", b"ustar "):
        raise ReadError(f"{source.name} is a tar archive. Unpack it first.")
    return [text_part(data, options)]


def _gunzip(data: bytes, guard: Guard) -> bytes:
    unpacked = io.BytesIO()
    with decoding(guard.where, "a gzip file"), gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        # The size that gzip records wraps at 4 GB, so count instead.
        while chunk := stream.read(2**20):
            unpacked.write(chunk)
            guard.check_bytes(unpacked.tell(), "unpacks to")
    return unpacked.getvalue()


def _zip_parts(data: bytes, options: ReadOptions, guard: Guard) -> list[Part]:
    archive = open_archive(data, guard)
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        return workbook_parts(data, archive, options, guard)
    if names and all(name.endswith(".npy") for name in names):
        return npz_parts(archive, guard)
    if "content.xml" in names:
        raise ReadError(f"{guard.where} is an OpenDocument (.ods) file. Save it as .xlsx or CSV.")
    if "xl/workbook.bin" in names:
        raise ReadError(f"{guard.where} is a binary Excel (.xlsb) file. Save it as .xlsx or CSV.")
    raise ReadError(
        f"{guard.where} is a zip archive, but neither an .xlsx workbook nor an .npz file. "
        "Unpack it, or save the numbers as CSV."
    )
