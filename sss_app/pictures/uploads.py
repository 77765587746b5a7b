"""The sidebar's boxes for a visitor's own picture or scan. All that is made from an upload stays in its session."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from sss_core.readers import Source

from ..server.jobs import Cost
from ..ui.frame import ViewFrame
from ..ui.view_result import Upload
from . import gallery
from .own_scans import LABELS, ScanFiles

_FORMATS = "As HDF5, TIFF, PNG, .npy, .npz, .mat or text, or BART's .cfl with its .hdr. Only your session sees it."
_AXIS_HELP = "Counted from 0, or −1 for the last. By default, the format and the array decide."


def ask_for_picture(frame: ViewFrame, side: int, stand_in: str) -> Upload | None:
    with frame.below["picture"]:
        file = st.file_uploader("PNG, JPEG or TIFF", type=["png", "jpg", "jpeg", "tif", "tiff"])
        page = _ask_for_slice(file.file_id) if file and file.name.lower().endswith((".tif", ".tiff")) else None
    if file is None:
        _invite(frame, "a picture", stand_in)
        return None
    identity, source = f"{file.file_id} {side} {page}", Source(file.name, file.getvalue())
    return _upload(identity, lambda: gallery.read(identity, source, side, page), "That picture could not be read.")


def ask_for_scan(
    frame: ViewFrame, label: str, layout: str, read: Callable[[ScanFiles], Any], stand_in: str, has_angles: bool = False
) -> Upload | None:
    """`layout` says how the array must be arranged, and `stand_in` names what is shown until there is one."""
    with frame.below["picture"]:
        file = st.file_uploader(f"Your {label}", key="scan_file", help=f"{layout} {_FORMATS}")
        suffix = file.name.lower()[-4:] if file else ""
        other = {".cfl": ".hdr", ".hdr": ".cfl"}.get(suffix)
        partner = st.file_uploader(f"Its {other} file", key=f"bart{other}") if other else None
        angles = st.file_uploader("Angles in degrees (optional)", key="angles_file") if has_angles else None
        settings = _ask_how_to_read(file.file_id, has_angles) if file else {}
    if file is None or (other and partner is None):
        _invite(frame, f"the scan's {other} file too," if other else f"your {label}", stand_in)
        return None
    uploads = (partner, file, angles) if suffix == ".hdr" else (file, partner, angles)
    source, header, angles_source = (Source(each.name, each.getvalue()) if each else None for each in uploads)
    assert source is not None
    identity = f"{label} {[each and each.file_id for each in uploads]} {settings}"
    files = ScanFiles(identity, source, angles=angles_source, header=header, **settings)
    return _upload(identity, lambda: read(files), "That scan could not be used, for the reason below.")


def _ask_how_to_read(file_id: str, has_angles: bool) -> dict[str, Any]:
    """The numbers belong to one file, since a slice or an axis that suits it could misread the next."""
    settings: dict[str, Any] = {"slice": _ask_for_slice(file_id)}
    for axis in ("slice_axis",) if has_angles else ("coil_axis", "slice_axis"):
        settings[axis] = st.number_input(
            LABELS[axis], value=None, step=1, placeholder="automatic", key=f"{axis} {file_id}", help=_AXIS_HELP
        )
    for name in ("name", "angles_name") if has_angles else ("name",):
        typed = st.text_input(LABELS[name], key=f"scan_{name}", placeholder="if the file holds several")
        settings[name] = typed.strip() or None
    return settings


def _ask_for_slice(file_id: str) -> int | None:
    meaning = "Which slice of a stack to read, counted from 0."
    return st.number_input(
        LABELS["slice"], 0, value=None, step=1, placeholder="the middle one", key=f"slice {file_id}", help=meaning
    )


def _invite(frame: ViewFrame, thing: str, stand_in: str) -> None:
    frame.notices.info(f"Upload {thing} in the sidebar. Until then, here is the {stand_in}.")


def _upload(identity: str, read: Callable[[], Any], refusal: str) -> Upload:
    return Upload(identity, lambda bar: bar.remembered("own_picture", identity, lambda _: read(), Cost.HEAVY), refusal)
