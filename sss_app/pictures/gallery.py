"""Which picture is measured, and where its finished panels are kept."""

from dataclasses import dataclass, replace
from functools import cache

import streamlit as st
from streamlit.typing import UploadedFile

from sss_core.imaging import total_variation
from sss_core.limits import APP_LIMITS
from sss_core.linalg.arrays import Array
from sss_core.readers import Source, read_picture
from sss_core.signals import samples

from ..server.cache import SharedCache
from ..server.jobs import Cost
from ..ui.progress_bar import ProgressBar
from ..ui.widgets import refuse
from .panels import Panel, panel_bytes
from .places import Places

SAMPLE_PANELS: SharedCache[Panel] = SharedCache(48, panel_bytes)
_BRIGHTNESS = (0.299, 0.587, 0.114)


@dataclass(frozen=True)
class Chosen:
    identity: str
    sample: samples.Sample
    panels: SharedCache[Panel]
    tv_iterations: int = total_variation.ITERATIONS

    @property
    def picture(self) -> Array:
        return self.sample.values

    def in_grey(self) -> "Chosen":
        if self.picture.ndim == 2:
            return self
        sample = replace(self.sample, values=self.picture @ _BRIGHTNESS, credit=f"{self.sample.credit} Shown in grey.")
        return replace(self, identity=f"{self.identity} grey", sample=sample)


def upload_box(name: str) -> UploadedFile | None:
    return st.file_uploader("PNG or JPEG", type=["png", "jpg", "jpeg"]) if name == "own" else None


def invite(thing: str, fallback: str) -> None:
    st.info(f"Upload {thing} in the sidebar. Until then, here is the {fallback}.")


def choose(
    name: str, side: int, upload: UploadedFile | None, fallback: str, progress: ProgressBar, places: Places
) -> Chosen:
    if upload is None:
        return built_in(fallback if name == "own" else name, side)
    try:
        return _uploaded(upload, side, progress)
    except ValueError as error:
        with places.pictures():
            refuse("That picture could not be read.", error)


@cache
def built_in(name: str, side: int) -> Chosen:
    if name == "brain":
        return Chosen(name, samples.brain(), SAMPLE_PANELS)
    return Chosen(f"{name} {side}", (samples.phantom if name == "phantom" else samples.photograph)(side), SAMPLE_PANELS)


def _uploaded(upload: UploadedFile, side: int, progress: ProgressBar) -> Chosen:
    """An upload, and everything made from it, stays in its visitor's session."""
    identity = f"{upload.file_id} {side}"
    if getattr(st.session_state.get("own_picture"), "identity", None) != identity:
        source = Source(upload.name, upload.getvalue())
        picture = progress.run(lambda _: read_picture(source, side, APP_LIMITS), cost=Cost.HEAVY)
        sample = samples.Sample(picture.pixels, " ".join(picture.notes), "db4")
        st.session_state.own_picture = Chosen(identity, sample, SharedCache(32, panel_bytes))
    return st.session_state.own_picture
