"""Rebuild a picture from k-space, a sinogram or some of its pixels."""

import argparse
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from sss_core import imaging
from sss_core.imaging import ImageStep, MeasuredImage, Reconstruction
from sss_core.imaging.reconstruction import PICTURE_METHODS, WAVELET_METHODS
from sss_core.readers import LoadedScan, ReadError, read_scan

from . import picture_output

_BASELINES = {
    "kspace": ("zero_filled", "sense"),
    "sinogram": ("filtered_back_projection",),
    "pixels": ("interpolated",),
}
_ONLY_FOR = {
    "angles": "sinogram",
    "angles_name": "sinogram",
    "axis": "sinogram",
    "coil_axis": "kspace",
    "mask": "pixels",
}
_READING = ("name", "slice", "slice_axis", "coil_axis", "angles", "angles_name", "mask")
_SECONDS_BEFORE_PROGRESS = 2.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=_BASELINES, help="what was measured")
    parser.add_argument(
        "file",
        metavar="FILE",
        type=Path,
        help="centred k-space with 0 or NaN in its gaps, a sinogram, or a picture with NaN in its gaps; "
        "as HDF5, TIFF, PNG, BART's .cfl, .npy, .npz, .mat or text",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        required=True,
        help="a .png to look at, or .tif or .npy for values; a 16-bit picture is filled in at 16 bits",
    )
    parser.add_argument("--name", help="the array, if FILE holds several")
    parser.add_argument("--slice", type=int, metavar="N", help="of a stack, counted from 0; default: the middle one")
    for things in ("slice", "coil"):
        meaning = f"the array's axis of {things}s, counted from 0, or -1 for the last; default: found"
        parser.add_argument(f"--{things}-axis", type=int, metavar="AXIS", help=meaning)
    parser.add_argument("--angles", type=Path, metavar="FILE", help="in degrees; default: found in FILE or beside it")
    parser.add_argument("--angles-name", metavar="NAME", help="their array, if its name is not like angles or theta")
    parser.add_argument("--axis", type=float, metavar="COLUMN", help="of rotation, counted from 0; default: found")
    parser.add_argument("--mask", type=Path, metavar="FILE", help="1 or white where a pixel was measured")
    parser.add_argument(
        "--method", choices=(*PICTURE_METHODS, *WAVELET_METHODS), help="default: tv for a sinogram, or else patches"
    )
    parser.add_argument("--score", action="store_true", help="also give the error on held-back measurements")


def run(options: argparse.Namespace) -> None:
    _check(options)
    scan = _read(options)
    _tell(scan.notes)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # The library's warnings are among the notes, which are printed.
        measured = _measured(scan, options)
        axis = "" if measured.axis is None else f"; the axis is at column {measured.axis:.2f}"
        _tell([f"{options.file}: {len(measured.b):,} measurements; noise {measured.sigma:.3g}{axis}.", *measured.notes])
        result = _reconstruct(measured, options.method)
        levels = (measured.b, scan.bits, scan.white) if options.kind == "pixels" else ()
        picture_output.write(options.output, result.image, *levels)
        size = " × ".join(map(str, measured.shape))
        _tell([f"Wrote {options.output}: {size}, by {result.method} in {result.seconds:.1f} s."])
        _tell(note for note in result.notes if note not in measured.notes)
        for name in (*_BASELINES[options.kind], result.method) if options.score else ():
            error = imaging.held_back_error(measured, name)
            print(f"Error on held-back measurements, {name.replace('_', ' ')}: {error:.1%}")


def _tell(lines: Iterable[str]) -> None:
    for line in lines:
        print(line, file=sys.stderr)


def _read(options: argparse.Namespace) -> LoadedScan:
    try:
        return read_scan(options.file, options.kind, **{name: getattr(options, name) for name in _READING})
    except ReadError as error:
        if error.option not in _READING:
            raise
        raise ValueError(f"{error} (Use --{error.option.replace('_', '-')}.)") from None


def _measured(scan: LoadedScan, options: argparse.Namespace) -> MeasuredImage:
    if options.kind == "kspace":
        return imaging.from_kspace(scan.values)
    if options.kind == "sinogram":
        if scan.angles is None:
            raise ValueError(f"{options.file} comes with no angles: give --angles FILE, or --angles-name NAME.")
        return imaging.from_sinogram(scan.values, scan.angles, options.axis)
    if scan.mask is None and np.isfinite(scan.values).all():
        raise ValueError(f"{options.file} has no NaN to mark its missing pixels; give --mask FILE.")
    return imaging.from_pixels(scan.values, scan.mask)


def _reconstruct(measured: MeasuredImage, method: str | None) -> Reconstruction:
    """Reconstruct, and show the progress once that has taken a while. A log gets fewer updates than a terminal."""
    from tqdm import tqdm

    seconds = 0.2 if sys.stderr.isatty() else 5 * _SECONDS_BEFORE_PROGRESS
    counting = "Rebuilding: {n} iterations in {elapsed}"
    with tqdm(delay=_SECONDS_BEFORE_PROGRESS, mininterval=seconds, miniters=1, bar_format=counting) as bar:

        def advance(step: ImageStep) -> None:
            if step.share_done:
                bar.total = max(round((bar.n + 1) / step.share_done), bar.n + 1)
                bar.bar_format = "Rebuilding: {percentage:3.0f}% |{bar}| {elapsed}, with {remaining} to go"
            bar.update()

        return imaging.reconstruct(measured, method, callback=advance)


def _check(options: argparse.Namespace) -> None:
    for name, kind in _ONLY_FOR.items():
        if getattr(options, name) is not None and options.kind != kind:
            raise ValueError(f"--{name.replace('_', '-')} is for `sss image {kind}`; leave it out.")
    output, inputs = options.output, filter(None, (options.file, options.angles, options.mask))
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise ValueError(f"{output} is an input and would be overwritten; choose another output file.")
    if output.is_dir() or not output.parent.is_dir():
        raise ValueError(f"cannot write {output}: it must be a file in a folder that exists.")
    if output.suffix.lower() not in picture_output.SUFFIXES:
        raise ValueError(f"cannot write {output}: name it .png for a picture, or .tif or .npy for its values.")
