"""The bar above the player, with presets, slider sweeps and the way on and off the stage; and the sidebar."""

import streamlit as st

from ..locations import WEB
from ..ui.widgets import click_once
from . import controls, slider_sweep
from .presets import PRESETS, position_of
from .state import PageState, send_command

_WELCOME = (
    "**Compressed sensing** rebuilds a mostly-zero signal from few measurements. "
    "Drag a slider, pick a preset, or start with **Learn**."
)


def top_bar(page: PageState) -> None:
    """Draw the bar. It uses only buttons, since a widget with a value could disagree with the settings."""
    settings = page.settings
    if settings.stage:
        st.html(WEB / "site" / "stage.css")
    if settings.slide != "off":
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top_bar"):
        with st.container(horizontal=True, gap="xxsmall", key="presets"):
            for position, preset in enumerate(PRESETS):
                st.button(
                    f"{position + 1} · {preset.title}" if settings.stage else preset.title,
                    key=f"preset_{position}",
                    type="primary" if position == position_of(settings) else "secondary",
                    on_click=send_command,
                    args=(f"preset {position + 1}",),
                )
        choices = {name: f"Scan {title}" for name, title in slider_sweep.TITLES.items()}
        choices |= {"off": "Close the scan"} if settings.has_sweep else {}
        st.menu_button(
            "Find the breaking point",
            list(choices),
            format_func=choices.__getitem__,
            key="sweep_menu",
            on_click=lambda: send_command(f"scan {st.session_state.sweep_menu}"),
        )
        if settings.stage:
            # The player handles this click in the browser, since it knows which slide the speaker was on.
            st.button("The talk", icon=":material/navigate_next:", key="next_slide")
            st.button("Controls", icon=":material/tune:", on_click=send_command, args=("controls",))
        else:
            st.button("Present", icon=":material/present_to_all:", on_click=send_command, args=("present",))


def main_controls(page: PageState) -> None:
    if not page.settings.stage:
        controls.main_slider(page.settings)
        with st.container(key="welcome"):
            if not page.question:
                st.markdown(_WELCOME)


def sidebar(page: PageState) -> None:
    if not page.has_controls:
        # Hide the last run's sidebar now. Streamlit removes it only when this run ends, which may be after a sweep.
        st.html("<style>[data-testid=stSidebar] { display: none; }</style>")
        return
    with st.sidebar:
        with st.container():
            if page.settings.stage:
                st.button("Leave presenter mode", on_click=send_command, args=("leave",))
                st.caption(f"Keys: Page Down for the talk, 1–{len(PRESETS)} for presets, L to loop, Esc to leave.")
                controls.loop_switch()
                # Expand the sidebar if it is collapsed, as on a phone. The stage hides the button that does so.
                click_once("[data-testid=stExpandSidebarButton]")
        controls.all_controls(page.settings)
