"""Read a visitor's k-space or sinogram, within the sizes that a page can solve."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sss_core.imaging import from_sinogram
from sss_core.limits import APP_LIMITS
from sss_core.linalg.arrays import Array
from sss_core.readers import LoadedScan, ReadError, Source, read_scan
from sss_core.readers.errors import dimensions

from . import coil_scan, ct_scan
from .reconstructor import new_cache

# The sidebar's label for each argument of `read_scan` that a visitor can set.
LABELS = {
    "name": "The array's name",
    "slice": "Slice",
    "slice_axis": "Slice axis",
    "coil_axis": "Coil axis",
    "angles_name": "The angles' name",
}
# A solver passes over a scan hundreds of times, so these are far below the limits for a matrix. They are for one slice.
_LIMITS = replace(APP_LIMITS, matrix_entries=2_100_000)
_LONGEST_SIDE, _MOST_COILS = 512, 32
_MOST_VIEWS, _MOST_COLUMNS = 2_000, 256
_CURE = "`sss image` on your own computer has no limits."


@dataclass(frozen=True)
class ScanFiles:
    identity: str  # It changes whenever a file or a setting does.
    source: Source
    name: str | None = None
    angles: Source | None = None
    header: Source | None = None  # BART's .hdr
    slice: int | None = None
    slice_axis: int | None = None
    coil_axis: int | None = None
    angles_name: str | None = None

    def read(self, kind: Literal["kspace", "sinogram"]) -> LoadedScan:
        settings = {option: getattr(self, option) for option in LABELS}
        try:
            return read_scan(self.source, kind, _LIMITS, angles=self.angles, header=self.header, **settings)
        except ReadError as error:
            if error.option not in LABELS:
                raise
            raise ValueError(f"{error} (Use “{LABELS[error.option]}” in the sidebar.)") from None


def read_kspace(files: ScanFiles) -> coil_scan.CoilScan:
    scan, file = files.read("kspace"), files.source.name
    shape = scan.values.shape
    if len(shape) > 1 and (max(shape) > _LONGEST_SIDE or (len(shape) == 3 and shape[0] > _MOST_COILS)):
        raise ValueError(
            f"{file} is {dimensions(shape)}, and this page takes up to {_MOST_COILS} coils "
            f"and sides of up to {_LONGEST_SIDE}. {_CURE}"
        )
    coils = f"{shape[0]} coils of " if len(shape) == 3 else ""
    credit = " ".join([f"{file} was read as k-space: {coils}{dimensions(shape[-2:])}.", *scan.notes])
    return coil_scan.prepared(files.identity, scan.values, credit, new_cache())


def read_sinogram(files: ScanFiles) -> ct_scan.CtScan:
    scan, file = files.read("sinogram"), files.source.name
    views, angles, notes = scan.values, scan.angles, list(scan.notes)
    if views.ndim != 2:
        raise ValueError(f"{file} has shape {views.shape}. A sinogram is a table of one slice, a row for each view.")
    if angles is None:
        angles = np.linspace(0, 180, len(views), endpoint=False)
        notes.append("It came with no angles, so they are taken as evenly spread over 180°.")
    if len(angles) > _MOST_VIEWS:
        raise ValueError(f"{file} has {len(angles):,} angles, and this page takes up to {_MOST_VIEWS:,} views. {_CURE}")
    if max(views.shape) > _MOST_COLUMNS and _has_a_column_for_each(views, angles):
        views = views.T
        notes.append("It has a column for each angle, so it was turned.")
    columns = views.size // len(angles) if len(angles) in views.shape else views.shape[1]
    if views.shape[1] > _MOST_COLUMNS:
        width = -(-views.shape[1] // _MOST_COLUMNS)
        with np.errstate(invalid="ignore"):  # An average is not measured if any of its readings is not.
            views = views[:, : views.shape[1] // width * width].reshape(len(views), -1, width).mean(axis=2)
        notes.append(f"Columns are averaged {width} at a time.")
    if len(angles) > ct_scan.MOST_VIEWS:
        notes.append(f"The sliders choose among {ct_scan.MOST_VIEWS} of the views.")
    credit = " ".join([f"{file} was read as {len(angles):,} views of {columns:,} columns.", *notes])
    return ct_scan.prepared(files.identity, views, angles, credit, new_cache())


def _has_a_column_for_each(views: Array, angles: Array) -> bool:
    """Find this out before columns are averaged. For a square sinogram, see which way the library reads it."""
    if views.shape != (len(angles), len(angles)):
        return views.shape[1] == len(angles)
    return not np.array_equal(from_sinogram(views, angles).b, views[np.isfinite(views)])
