"""Open a zip archive, such as an .npz file or an .xlsx workbook."""

import io
import zipfile

from ..errors import ReadError, decoding
from ..guard import Guard

_MOST_MEMBERS = 5_000


def open_archive(data: bytes, guard: Guard) -> zipfile.ZipFile:
    # Count the directory's entries first, because zipfile builds an object for each of them on opening.
    if guard.limits and data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        guard.refuse(f"it holds more than {_MOST_MEMBERS:,} files")
    with decoding(guard.where, "a zip, .xlsx or .npz file"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    # Refuse bzip2 and LZMA, which zipfile cannot unpack a little at a time. Neither NumPy nor Excel writes them.
    if any(info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for info in archive.infolist()):
        raise ReadError(f"{guard.where} uses an unusual compression. Unpack it, or save it again.")
    return archive
