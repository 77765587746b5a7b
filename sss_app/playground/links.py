"""Ways into the playground from other pages."""

import streamlit as st

from ..ui.shell import page_file
from ..ui.widgets import click_once
from .settings import Settings


def playground_link(label: str, settings: Settings) -> None:
    st.page_link(page_file("playground"), label=label, icon=":material/play_circle:", query_params=settings.to_link())


def go_to_playground(settings: Settings) -> None:
    """Open the playground by clicking a link. `st.switch_page` would first write the settings into this address."""
    with st.container(key="onward"):
        playground_link("Open it in the playground", settings)
    click_once(".st-key-onward a")
