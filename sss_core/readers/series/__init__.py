"""Read one signal, with its gaps, from text, a workbook, a NumPy array or a WAV file."""

import sys

from ...limits import Limits
from ..errors import ReadError
from ..formats.numpy_files import NPY_MAGIC
from ..formats.wav import is_wav, read_wav
from ..guard import Guard
from ..options import ReadOptions
from ..source import Source
from .binary import read_npy
from .columns import read_columns
from .loaded import LoadedSignal
from .rows import sheet_rows, text_rows

__all__ = ["LoadedSignal", "read_signal"]

_DETECT_ALL = ReadOptions()


def read_signal(
    source: Source, options: ReadOptions = _DETECT_ALL, limits: Limits | None = None, most: int = sys.maxsize // 2
) -> LoadedSignal:
    """Read the first `most` samples of a signal, with NaN where one is missing. Raises only `ReadError`.

    Of the `options`, `delimiter`, `decimal`, `encoding`, `sheet` and `lines` apply; `b_name` is the column of values.
    """
    data, guard = source.data, Guard(source.name, limits)
    guard.check_bytes(len(data))
    if not data:
        raise ReadError(f"{source.name} is empty. Save it again with its values.")
    if is_wav(data):
        sound = read_wav(data, guard, most + 1)
        signal = LoadedSignal(sound.values, None, sound.notes, sound.rate)
    elif data.startswith(NPY_MAGIC):
        signal = read_npy(source, limits)
    else:
        rows = sheet_rows if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) else text_rows
        signal = read_columns(rows(data, options, guard, most), options)
    return signal.first(most)
