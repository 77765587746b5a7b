"""The bar above the player, with presets, the scan and the way on and off the stage; and the sidebar."""

import streamlit as st

from ..locations import WEB
from ..ui.widgets import click_once
from . import controls, scan
from .presets import PRESETS, position_of
from .state import View, give_order

_WELCOME = (
    "**Compressed sensing** rebuilds a mostly-zero signal from few measurements. "
    "Drag a slider, pick a preset, or start with **Learn**."
)


def top_bar(view: View) -> None:
    """These are buttons, which hold no value that could fall behind the settings."""
    settings = view.settings
    if settings.stage:
        st.html(WEB / "site" / "stage.css")
    if settings.slide != "off":
        return
    if not settings.stage:
        with st.container(key="welcome"):
            st.markdown(_WELCOME)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top_bar"):
        with st.container(horizontal=True, gap="xxsmall", key="presets"):
            for position, preset in enumerate(PRESETS):
                st.button(
                    f"{position + 1} · {preset.title}" if settings.stage else preset.title,
                    key=f"preset_{position}",
                    type="primary" if position == position_of(settings) else "secondary",
                    on_click=give_order,
                    args=(f"preset {position + 1}",),
                )
        choices = {name: f"Scan {title}" for name, title in scan.TITLES.items()}
        choices |= {"off": "Close the scan"} if settings.is_scanning else {}
        st.menu_button(
            "Find the breaking point",
            list(choices),
            format_func=choices.__getitem__,
            key="scan_menu",
            on_click=lambda: give_order(f"scan {st.session_state.scan_menu}"),
        )
        if settings.stage:
            # The player hears this click, since it knows the speaker's place.
            st.button("The talk", icon=":material/navigate_next:", key="next_slide")
            st.button("Controls", icon=":material/tune:", on_click=give_order, args=("controls",))
        else:
            st.button("Present", icon=":material/present_to_all:", on_click=give_order, args=("present",))


def sidebar(view: View) -> None:
    if not view.has_controls:
        # Streamlit takes the last run's sidebar away only when this run ends, which may be after a whole scan.
        st.html("<style>[data-testid=stSidebar] { display: none; }</style>")
        return
    with st.sidebar:
        with st.container():
            if view.settings.stage:
                st.button("Leave presenter mode", on_click=give_order, args=("leave",))
                st.caption(f"Keys: Page Down for the talk, 1–{len(PRESETS)} for presets, L to loop, Esc to leave.")
                controls.loop_switch()
                # The sidebar may be collapsed, as on a phone, and the stage hides the button that opens it.
                click_once("[data-testid=stExpandSidebarButton]")
        controls.all_controls(view.settings)
