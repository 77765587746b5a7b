"""Which picture is measured, and where its finished panels are kept."""

from dataclasses import dataclass

import streamlit as st

from sss_core.arrays import Array
from sss_core.limits import APP_LIMITS
from sss_core.readers import Source, read_picture
from sss_core.signals import samples

from ..cache import SharedCache
from ..progress import Progress
from .pictures import Panel, panel_bytes

PICTURES = {"photograph": "Photograph", "phantom": "Head phantom", "own": "Your own"}

_SAMPLE_PANELS: SharedCache[Panel] = SharedCache(48, panel_bytes)


@dataclass(frozen=True)
class Chosen:
    identity: str
    sample: samples.Sample
    panels: SharedCache[Panel]


def built_in(name: str, side: int) -> Chosen:
    return Chosen(
        f"{name} {side}",
        samples.phantom(side) if name == "phantom" else samples.photograph(side),
        _SAMPLE_PANELS,
    )


def uploaded(name: str, data: bytes, file_id: str, side: int, progress: Progress) -> Chosen:
    """An upload, and everything made from it, stays in its visitor's session."""
    identity = f"{file_id} {side}"
    if getattr(st.session_state.get("own_picture"), "identity", None) != identity:
        with progress.turn(heavy=True):
            picture = read_picture(Source(name, data), side, APP_LIMITS)
        pixels: Array = picture.pixels
        sample = samples.Sample(pixels, " ".join(picture.notes), "db4")
        st.session_state.own_picture = Chosen(identity, sample, SharedCache(32, panel_bytes))
    return st.session_state.own_picture
