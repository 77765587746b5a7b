"""Write a rebuilt picture as a PNG, a TIFF or a .npy file."""

import io
from pathlib import Path

import numpy as np

from sss_core.host.files import write_atomically
from sss_core.linalg.arrays import Array

SUFFIXES = (".png", ".tif", ".tiff", ".npy")
_WHITE_PERCENTILE = 99.9  # the percentile of a scan that a PNG shows as white


def write(
    path: Path, image: Array, pixels: Array | None = None, bits: int | None = None, white: float | None = None
) -> None:
    """If the picture was filled in, `pixels` are the measured ones, and `bits` and `white` are as in `LoadedScan`."""
    file, suffix = io.BytesIO(), path.suffix.lower()
    if suffix == ".npy":
        np.save(file, image)
    elif suffix != ".png":
        from tifffile import imwrite

        values = _levels(image, 0, white, bits) if bits and white else image.astype(np.float32)
        imwrite(file, values, photometric="rgb" if image.ndim == 3 else "minisblack")
    else:
        from imagecodecs import png_encode  # Pillow writes colour only at 8 bits.

        black, white = (0, white) if white else _black_and_white(image, pixels)
        file.write(png_encode(_levels(image, black, white, bits or 8)))
    write_atomically(path, file.getvalue())


def _levels(image: Array, black: float, white: float, bits: int) -> Array:
    shares = np.clip((image - black) / (white - black or 1), 0, 1)
    return np.round((2**bits - 1) * shares).astype(f"uint{bits}", order="C")


def _black_and_white(image: Array, pixels: Array | None) -> tuple[float, float]:
    """Return the values that the PNG shows as black and as white.

    Pixels that are on a picture's usual scale, up to 1 or to 255, keep their brightness.
    """
    if pixels is None:
        low, high = np.percentile(image, [100 - _WHITE_PERCENTILE, _WHITE_PERCENTILE])
        return min(low, 0), high if high > 0 else image.max()
    low, high = pixels.min(), pixels.max()
    usual = [white for white in (1, 255) if low >= -0.2 * white and white / 20 < high <= 1.2 * white]
    return (0, usual[0]) if usual else (low, high)
