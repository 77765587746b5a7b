"""The player inside Streamlit."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from ..locations import plotly_js
from . import assets


def show_player(run: dict[str, Any], stage: bool, loop: bool, on_command: Callable[[str], None]) -> None:
    """`on_command` gets what a presenter's key asks for: "preset 3", "next", "previous", "loop" or "leave"."""
    # This declares no widget. It is Streamlit's one public way to serve a folder of another package.
    folder = declare_component("plotly", path=plotly_js().parent)
    # Registering again is free, and a component registered at import would not outlive a runtime.
    player = st.components.v2.component(
        "sss_player",
        html=assets.read("player.html"),
        css=assets.read("player.css"),
        js=assets.script("streamlit.js"),
        isolate_styles=False,
    )
    player(
        key="player",
        data={"run": run, "stage": stage, "loop": loop, "plotly": f"component/{folder.name}/plotly.min.js"},
        on_command_change=lambda: on_command(str(st.session_state.player.get("command"))),
    )
