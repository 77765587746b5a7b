"""The player inside Streamlit."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from ..locations import plotly_js
from ..web import assets


def show_player(data: dict[str, Any], on_commands: Callable[[list[tuple[int, str]]], None]) -> None:
    """`on_commands` gets what keys and clicks in the player ask for, such as "preset 3", each with its number."""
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
        data=data | {"plotly": f"component/{folder.name}/plotly.min.js"},
        on_commands_change=lambda: on_commands(list(map(tuple, st.session_state.player.get("commands") or []))),
    )
