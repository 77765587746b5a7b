"""The bar above the player, and what a presenter's keys do."""

import streamlit as st

from ..locations import STATIC
from . import controls, state
from .presets import PRESETS, position_of
from .settings import Settings


def top_bar(settings: Settings, usable: Settings) -> None:
    """Presets, with the controls in the sidebar or, on stage, tucked behind a button."""
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", gap="xsmall"):
        controls.preset_picker(settings)
        if not settings.stage:
            st.button(
                "Present",
                icon=":material/present_to_all:",
                help="Large type, no sidebar, and keys for the presets.",
                on_click=lambda: state.change(stage=True),
            )
            with st.sidebar:
                controls.all_controls(settings, usable)
            return
        st.html(STATIC / "stage.css")
        with st.popover("Controls", icon=":material/tune:"):
            st.button("Leave presenter mode", on_click=obey, args=("leave",))
            st.caption(f"Keys: 1–{len(PRESETS)} or Page Down for presets, Space to pause, L to loop, Esc to leave.")
            controls.loop_switch(settings)
            controls.all_controls(settings, usable)


def obey(command: str) -> None:
    settings = st.session_state.settings
    position = position_of(settings)
    numbered = {f"preset {i + 1}": i for i in range(len(PRESETS))}
    if command in numbered:
        state.choose_preset(numbered[command])
    elif command in ("next", "previous"):
        state.choose_preset(0 if position is None else position + (1 if command == "next" else -1))
    elif command == "loop":
        state.change(loop=not settings.loop)
    elif command == "leave":
        state.change(stage=False, loop=False)
