"""The Save menu. The browser makes the figure and the video (web/save/), and the server makes any other download."""

from collections.abc import Sequence

import streamlit as st

from ..views import Download


def offer(downloads: Sequence[Download]) -> None:
    """Add these to the menu. Each is a hidden button, which the menu lists and clicks for the visitor."""
    with st.container(key="save_downloads"):
        for download in downloads:
            st.download_button(download.label, download.make, download.file_name, download.mime, on_click="ignore")
