"""Taking a rebuilt picture away."""

import base64

import streamlit as st

from .panels import Panel


def offer(panel: Panel, npy: bytes | None = None) -> None:
    """The PNG is the picture as it is shown. `npy` holds its numbers."""
    files = {"the picture": ("png", "image/png", base64.b64decode(panel["frames"][-1]["picture"].partition(",")[2]))}
    if npy:
        files["its numbers"] = ("npy", "application/octet-stream", npy)
    with st.container(horizontal=True):
        for label, (suffix, kind, content) in files.items():
            st.download_button(
                f"Download {label} (.{suffix})",
                lambda content=content: content,  # type: ignore[misc]
                f"rebuilt.{suffix}",
                kind,
                on_click="ignore",
                icon=":material/download:",
            )
