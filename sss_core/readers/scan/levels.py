"""Read PNG and JPEG files as arrays, and put the levels of any picture file on a scale from 0 to 1."""

import sys
from pathlib import Path

import numpy as np

from ...limits import Limits
from ..array_file import ArrayFile, whole
from ..errors import decoding
from ..guard import Guard
from ..parts import stored_part
from ..picture import png_depth, read_picture
from ..source import Source


def open_picture(file: Source | Path, limits: Limits | None) -> ArrayFile:
    """Open a PNG or JPEG as an array of values from 0 to 1, whose attribute "bits" is the file's depth."""
    source = whole(file)
    # Apply the limit on entries before decoding, since the picture is not scaled down.
    fewer = limits and Limits(limits.upload_bytes, pixels=min(limits.pixels, limits.matrix_entries))
    pixels, bits = read_picture(source, sys.maxsize, fewer).pixels, png_depth(source.data)
    if bits == 16:
        pixels = _at_full_depth(source, pixels)
    attributes = {"bits": "16" if bits == 16 else "8"} | ({"colour": "last"} if pixels.ndim == 3 else {})
    guard = Guard(source.name, limits, allows_gaps=True, allows_infinity=True, most_dimensions=3)
    return ArrayFile("picture", [stored_part(None, pixels.shape, pixels.__getitem__, "", attributes)], guard)


def _at_full_depth(source: Source, pixels: np.ndarray) -> np.ndarray:
    """Pillow reads 16-bit colour or alpha at 8 bits, so decode it again. A picture that was turned stays as it is."""
    from imagecodecs import png_decode

    with decoding(source.name, "a picture"):
        deep = png_decode(source.data) / 65535
    deep = without_alpha(deep) if deep.ndim == 3 else deep
    return deep if deep.shape == pixels.shape and np.abs(deep - pixels).max() < 3 / 255 else pixels


def scaled(stored: np.ndarray) -> tuple[np.ndarray, int | None]:
    """Put a TIFF's unsigned levels of 8 or 16 bits on the scale from 0 to 1, as a PNG's are. Return their depth too."""
    if stored.dtype.kind == "u" and stored.dtype.itemsize <= 2:
        return stored / np.iinfo(stored.dtype).max, 8 * stored.dtype.itemsize
    return stored, None


def without_alpha(pixels: np.ndarray) -> np.ndarray:
    """Lay grey or colour with alpha on white."""
    if pixels.shape[-1] not in (2, 4):
        return pixels
    return np.squeeze(pixels[..., :-1] * pixels[..., -1:] + (1 - pixels[..., -1:]))
