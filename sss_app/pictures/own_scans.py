"""A visitor's k-space or sinogram. It is bounded in size, and all that is made from it stays in their session."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import streamlit as st

from sss_core.limits import APP_LIMITS
from sss_core.linalg.arrays import Array
from sss_core.readers import ReadError, Source, read_array
from sss_core.readers.errors import dimensions

from ..server.cache import SharedCache
from ..server.jobs import Cost
from ..ui.progress_bar import ProgressBar
from . import coil_scan, tomograph
from .panels import panel_bytes

Scan = TypeVar("Scan")

# A solver passes over a scan hundreds of times, so these are far below the limits for a matrix.
_LIMITS = replace(APP_LIMITS, matrix_entries=2_100_000)
_LONGEST_SIDE, _MOST_COILS = 512, 32
_MOST_VIEWS, _MOST_COLUMNS = 2_000, 256
_CURE = "`sss image` on your own computer has no limits."
_FORMATS = "As .npy, .npz, .mat or text. Only your session sees it."


@dataclass(frozen=True)
class Request:
    identity: str  # changes whenever a file or the name does
    source: Source
    name: str | None = None
    angles: Source | None = None


def ask(label: str, layout: str, with_angles: bool = False) -> Request | None:
    upload = st.file_uploader(label, key="scan_file", help=f"{layout} {_FORMATS}")
    name = st.text_input("The array's name, if the file holds several", key="scan_name").strip()
    angles = st.file_uploader("Angles in degrees (optional)", key="angles_file") if with_angles else None
    if upload is None:
        return None
    return Request(
        f"{upload.file_id} {angles and angles.file_id} {name}",
        Source(upload.name, upload.getvalue()),
        name or None,
        Source(angles.name, angles.getvalue()) if angles else None,
    )


def remembered(request: Request, read: Callable[[Request], Scan], progress: ProgressBar) -> Scan:
    return progress.remembered("own_scan", (request.identity, read.__name__), lambda _: read(request), Cost.HEAVY)


def read_kspace(request: Request) -> coil_scan.CoilScan:
    values = read_array(request.source, _LIMITS, request.name)
    # Other faults of shape get the library's own advice.
    is_coils_first = values.ndim == 3 and values.shape[0] <= values.shape[2]
    if values.ndim > 1 and (max(values.shape) > _LONGEST_SIDE or (is_coils_first and len(values) > _MOST_COILS)):
        raise ValueError(
            f"{request.source.name} is {dimensions(values.shape)}, and this page takes up to {_MOST_COILS} coils "
            f"and sides of up to {_LONGEST_SIDE}. {_CURE}"
        )
    credit = f"{request.source.name} was read as k-space of {dimensions(values.shape)}."
    return coil_scan.prepared(request.identity, values, credit, SharedCache(32, panel_bytes))


def read_sinogram(request: Request) -> tomograph.CtScan:
    views, file = read_array(request.source, _LIMITS, request.name), request.source.name
    if views.ndim != 2:
        raise ValueError(f"{file} has shape {views.shape}. A sinogram is a table of one slice, a row for each view.")
    if len(views) > _MOST_VIEWS:
        raise ValueError(f"{file} has {len(views):,} rows, and this page takes up to {_MOST_VIEWS:,} views. {_CURE}")
    notes = [f"{file} was read as {len(views):,} views of {views.shape[1]:,} columns."]
    angles = _angles(request)
    if angles is None:
        angles = np.linspace(0, 180, len(views), endpoint=False)
        notes.append("It came with no angles, so they are taken as evenly spread over 180°.")
    if views.shape[1] > _MOST_COLUMNS:
        if views.shape[1] == angles.size != len(views):
            raise ValueError(f"{file} has a column for each angle. Transpose it, so that each view is a row.")
        width = -(-views.shape[1] // _MOST_COLUMNS)
        views = views[:, : views.shape[1] // width * width].reshape(len(views), -1, width).mean(axis=2)
        notes.append(f"Columns are averaged {width} at a time.")
    if len(views) > tomograph.MOST_VIEWS:
        notes.append(f"The sliders choose among {tomograph.MOST_VIEWS} of the views.")
    return tomograph.prepared(request.identity, views, angles, " ".join(notes), SharedCache(32, panel_bytes))


def _angles(request: Request) -> Array | None:
    if request.angles:
        return read_array(request.angles, _LIMITS)
    for name in ("angles", "theta"):
        with suppress(ReadError):
            return read_array(request.source, _LIMITS, name)
    return None
