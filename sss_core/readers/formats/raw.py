"""Read a part of an array that a stream holds as plain bytes, as in .npy and .cfl files."""

import math
from typing import IO

import numpy as np

from ..parts import Index

_BLOCK_BYTES = 2**22


def read_raw(stream: IO[bytes], shape: tuple[int, ...], dtype: np.dtype, is_fortran: bool, index: Index) -> np.ndarray:
    """Return `array[index]`, for the array that starts where the stream stands.

    `index` has a number or `slice(None)` for each axis. Besides the result, only a few megabytes are held at a time.
    """
    if is_fortran:
        return read_raw(stream, shape[::-1], dtype, False, index[::-1]).T
    start, stride, first = stream.tell(), math.prod(shape[1:]) * dtype.itemsize, index[0]
    if isinstance(first, int):
        stream.seek(start + first * stride)
        return read_raw(stream, (1, *shape[1:]), dtype, False, (slice(None), *index[1:]))[0]
    blocks, rows = [], _BLOCK_BYTES // stride
    for row in range(0, shape[0], rows or 1):
        stream.seek(start + row * stride)
        if not rows:
            blocks.append(read_raw(stream, shape[1:], dtype, False, index[1:])[None])
            continue
        size = min(rows, shape[0] - row) * stride
        if len(data := stream.read(size)) < size:
            raise ValueError("it ends before its last value")
        blocks.append(np.frombuffer(data, dtype).reshape(-1, *shape[1:])[index].copy())
    return np.concatenate(blocks)
