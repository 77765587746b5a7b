"""The player inside Streamlit."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ..locations import plotly_js
from ..web.components import component
from ..web.sources import PLAYER_MARKUP


def show_player(data: dict[str, Any], on_commands: Callable[[list[tuple[int, str]]], None]) -> None:
    """`on_commands` gets what keys and clicks in the player ask for, such as "preset 3", each with its number."""
    player = component("player/player_component.js", *PLAYER_MARKUP, plotly=plotly_js())
    player(
        key="player",
        data=data,
        on_commands_change=lambda: on_commands(list(map(tuple, st.session_state.player.get("commands") or []))),
    )
