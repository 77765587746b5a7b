"""Read a visitor's k-space or sinogram, within the sizes that a page can solve."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from sss_core.limits import APP_LIMITS
from sss_core.linalg.arrays import Array
from sss_core.readers import ReadError, Source, read_array
from sss_core.readers.errors import dimensions

from . import coil_scan, ct_scan
from .reconstructor import new_cache

# A solver passes over a scan hundreds of times, so these are far below the limits for a matrix.
_LIMITS = replace(APP_LIMITS, matrix_entries=2_100_000)
_LONGEST_SIDE, _MOST_COILS = 512, 32
_MOST_VIEWS, _MOST_COLUMNS = 2_000, 256
_CURE = "`sss image` on your own computer has no limits."


@dataclass(frozen=True)
class ScanFiles:
    identity: str  # It changes whenever a file or the name does.
    source: Source
    name: str | None = None
    angles: Source | None = None


def read_kspace(files: ScanFiles) -> coil_scan.CoilScan:
    values = read_array(files.source, _LIMITS, files.name)
    # Other faults of shape get the library's own advice.
    is_coils_first = values.ndim == 3 and values.shape[0] <= values.shape[2]
    if values.ndim > 1 and (max(values.shape) > _LONGEST_SIDE or (is_coils_first and len(values) > _MOST_COILS)):
        raise ValueError(
            f"{files.source.name} is {dimensions(values.shape)}, and this page takes up to {_MOST_COILS} coils "
            f"and sides of up to {_LONGEST_SIDE}. {_CURE}"
        )
    credit = f"{files.source.name} was read as k-space of {dimensions(values.shape)}."
    return coil_scan.prepared(files.identity, values, credit, new_cache())


def read_sinogram(files: ScanFiles) -> ct_scan.CtScan:
    views, file = read_array(files.source, _LIMITS, files.name), files.source.name
    if views.ndim != 2:
        raise ValueError(f"{file} has shape {views.shape}. A sinogram is a table of one slice, a row for each view.")
    if len(views) > _MOST_VIEWS:
        raise ValueError(f"{file} has {len(views):,} rows, and this page takes up to {_MOST_VIEWS:,} views. {_CURE}")
    notes = [f"{file} was read as {len(views):,} views of {views.shape[1]:,} columns."]
    angles = _angles(files)
    if angles is None:
        angles = np.linspace(0, 180, len(views), endpoint=False)
        notes.append("It came with no angles, so they are taken as evenly spread over 180°.")
    if views.shape[1] > _MOST_COLUMNS:
        if views.shape[1] == angles.size != len(views):
            raise ValueError(f"{file} has a column for each angle. Transpose it, so that each view is a row.")
        width = -(-views.shape[1] // _MOST_COLUMNS)
        views = views[:, : views.shape[1] // width * width].reshape(len(views), -1, width).mean(axis=2)
        notes.append(f"Columns are averaged {width} at a time.")
    if len(views) > ct_scan.MOST_VIEWS:
        notes.append(f"The sliders choose among {ct_scan.MOST_VIEWS} of the views.")
    return ct_scan.prepared(files.identity, views, angles, " ".join(notes), new_cache())


def _angles(files: ScanFiles) -> Array | None:
    if files.angles:
        return read_array(files.angles, _LIMITS)
    for name in ("angles", "theta"):
        with suppress(ReadError):
            return read_array(files.source, _LIMITS, name)
    return None
