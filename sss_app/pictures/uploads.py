"""The sidebar's boxes for a visitor's own picture or scan. All that is made from an upload stays in its session."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from sss_core.readers import Source

from ..server.jobs import Cost
from ..ui.frame import ViewFrame
from ..ui.view_result import Upload
from . import gallery
from .own_scans import ScanFiles

_FORMATS = "As .npy, .npz, .mat or text. Only your session sees it."


def ask_for_picture(frame: ViewFrame, side: int, stand_in: str) -> Upload | None:
    file = frame.below["picture"].file_uploader("PNG or JPEG", type=["png", "jpg", "jpeg"])
    if file is None:
        _invite(frame, "a picture", stand_in)
        return None
    identity, source = f"{file.file_id} {side}", Source(file.name, file.getvalue())
    return _upload(identity, lambda: gallery.read(identity, source, side), "That picture could not be read.")


def ask_for_scan(
    frame: ViewFrame, label: str, layout: str, read: Callable[[ScanFiles], Any], stand_in: str, has_angles: bool = False
) -> Upload | None:
    """`layout` says how the array must be arranged, and `stand_in` names what is shown until there is one."""
    with frame.below["picture"]:
        file = st.file_uploader(f"Your {label}", key="scan_file", help=f"{layout} {_FORMATS}")
        name = st.text_input("The array's name, if the file holds several", key="scan_name").strip()
        angles = st.file_uploader("Angles in degrees (optional)", key="angles_file") if has_angles else None
    if file is None:
        _invite(frame, f"your {label}", stand_in)
        return None
    files = ScanFiles(
        f"{label} {file.file_id} {angles and angles.file_id} {name}",
        Source(file.name, file.getvalue()),
        name or None,
        Source(angles.name, angles.getvalue()) if angles else None,
    )
    return _upload(files.identity, lambda: read(files), "That scan could not be used, for the reason below.")


def _invite(frame: ViewFrame, thing: str, stand_in: str) -> None:
    frame.notices.info(f"Upload {thing} in the sidebar. Until then, here is the {stand_in}.")


def _upload(identity: str, read: Callable[[], Any], refusal: str) -> Upload:
    return Upload(identity, lambda bar: bar.remembered("own_picture", identity, lambda _: read(), Cost.HEAVY), refusal)
