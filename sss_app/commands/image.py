"""Rebuild a picture from k-space, a sinogram or some of its pixels."""

import argparse
import io
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from sss_core.host.files import write_atomically
from sss_core.imaging import MeasuredImage, from_kspace, from_pixels, from_sinogram, held_back_error, reconstruct
from sss_core.imaging.reconstruction import PICTURE_METHODS, WAVELET_METHODS
from sss_core.linalg.arrays import Array
from sss_core.readers import ReadError, Source, read_array, read_picture

_BASELINES = {
    "kspace": ("zero_filled", "sense"),
    "sinogram": ("filtered_back_projection",),
    "pixels": ("interpolated",),
}
_ONLY_FOR = {"angles": "sinogram", "angles_name": "sinogram", "axis": "sinogram", "mask": "pixels"}
_PICTURES = (".png", ".jpg", ".jpeg")
_WHITE_PERCENTILE = 99.9  # the percentile of a scan that a PNG shows as white


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=_BASELINES, help="what was measured")
    parser.add_argument(
        "file",
        metavar="FILE",
        type=Path,
        help="k-space as (coils, h, w) or (h, w), centred, with 0 or NaN in its gaps; "
        "a sinogram with a row for each angle; or a picture with NaN in its gaps",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", required=True, help="a .png, or .npy for values")
    parser.add_argument("--name", help="the array, if FILE holds several")
    parser.add_argument("--angles", type=Path, metavar="FILE", help="in degrees; default: the array 'angles' in FILE")
    parser.add_argument("--angles-name", metavar="NAME", help="their array, if it has another name")
    parser.add_argument("--axis", type=float, metavar="COLUMN", help="of rotation, counted from 0; default: found")
    parser.add_argument("--mask", type=Path, metavar="FILE", help="1 or white where a pixel was measured")
    parser.add_argument(
        "--method", choices=(*PICTURE_METHODS, *WAVELET_METHODS), help="default: tv for a sinogram, or else patches"
    )
    parser.add_argument("--score", action="store_true", help="also give the error on held-back measurements")


def run(options: argparse.Namespace) -> None:
    _check(options)
    measured = _measured(options)
    axis = "" if measured.axis is None else f"; the axis is at column {measured.axis:.2f}"
    print(f"{options.file}: {len(measured.b):,} measurements; noise {measured.sigma:.3g}{axis}.", file=sys.stderr)
    result, file = reconstruct(measured, options.method), io.BytesIO()
    if options.output.suffix.lower() == ".npy":
        np.save(file, result.image)
    else:
        black, white = _black_and_white(result.image, measured, options.kind)
        levels = np.clip((result.image - black) / (white - black or 1), 0, 1)
        Image.fromarray(np.round(255 * levels).astype(np.uint8)).save(file, "PNG")
    write_atomically(options.output, file.getvalue())
    size = " × ".join(map(str, measured.shape))
    print(f"Wrote {options.output}: {size}, by {result.method} in {result.seconds:.1f} s.", file=sys.stderr)
    if options.score:
        for name in (*_BASELINES[options.kind], result.method):
            print(f"Error on held-back measurements, {name.replace('_', ' ')}: {held_back_error(measured, name):.1%}")


def _measured(options: argparse.Namespace) -> MeasuredImage:
    if options.kind == "kspace":
        return from_kspace(_values(options.file, options.name))
    if options.kind == "sinogram":
        return from_sinogram(_values(options.file, options.name), _angles(options), options.axis)
    picture, mask = _values(options.file, options.name), None
    if options.mask:
        mask = _values(options.mask, "mask" if options.mask == options.file else None)
        if options.mask.suffix.lower() in _PICTURES:
            mask = np.atleast_3d(mask).mean(axis=2) > 0.5
    elif not np.isnan(picture).any():
        raise ValueError(f"{options.file} has no NaN to mark its missing pixels; give --mask FILE.")
    return from_pixels(picture, mask)


def _values(path: Path, name: str | None) -> Array:
    source = Source.from_path(path)
    if path.suffix.lower() in _PICTURES:
        return read_picture(source, sys.maxsize).pixels
    return read_array(source, name=name)


def _angles(options: argparse.Namespace) -> Array:
    if options.angles and options.angles != options.file:
        return read_array(Source.from_path(options.angles), name=options.angles_name)
    try:
        return read_array(Source.from_path(options.file), name=options.angles_name or "angles")
    except ReadError as error:
        raise ValueError(f"the angles are missing: give --angles FILE, or --angles-name NAME. {error}") from None


def _black_and_white(image: Array, measured: MeasuredImage, kind: str) -> tuple[float, float]:
    """Return the values that the PNG shows as black and as white.

    Pixels that are on a picture's usual scale, up to 1 or to 255, keep their brightness.
    """
    if kind != "pixels":
        low, high = np.percentile(image, [100 - _WHITE_PERCENTILE, _WHITE_PERCENTILE])
        return min(low, 0), high if high > 0 else image.max()
    low, high = measured.b.min(), measured.b.max()
    usual = [white for white in (1, 255) if low >= -0.2 * white and white / 20 < high <= 1.2 * white]
    return (0, usual[0]) if usual else (low, high)


def _check(options: argparse.Namespace) -> None:
    for name, kind in _ONLY_FOR.items():
        if getattr(options, name) is not None and options.kind != kind:
            raise ValueError(f"--{name.replace('_', '-')} is for `sss image {kind}`; leave it out.")
    output, inputs = options.output, filter(None, (options.file, options.angles, options.mask))
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise ValueError(f"{output} is an input and would be overwritten; choose another output file.")
    if output.is_dir() or not output.parent.is_dir():
        raise ValueError(f"cannot write {output}: it must be a file in a folder that exists.")
    if output.suffix.lower() not in (".png", ".npy"):
        raise ValueError(f"cannot write {output}: name it .png for a picture, or .npy for its values.")
