"""Pictures side by side that sharpen iteration by iteration, played in the browser."""

import streamlit as st

from ..locations import STATIC
from .pictures import FULL_ERROR, Panel


def show_flipbook(identity: str, panels: list[Panel], width: int, height: int) -> None:
    """It replays when `identity` changes, and when a pending panel gets its frames."""
    flipbook = st.components.v2.component(
        "sss_flipbook",
        html=(STATIC / "flipbook.html").read_text(encoding="utf-8"),
        css=(STATIC / "flipbook.css").read_text(encoding="utf-8"),
        js=(STATIC / "flipbook.js").read_text(encoding="utf-8"),
    )
    data = {"identity": identity, "panels": panels, "ratio": width / height, "fullError": FULL_ERROR}
    flipbook(key="flipbook", data=data)
