"""Keep the visitor's settings, and keep the address bar in step with them."""

import math
import time
from dataclasses import replace
from typing import Any

import streamlit as st

from .presets import PRESETS
from .settings import Settings, from_query

_ADDRESS_LAG_SECONDS = 2.0


def current() -> tuple[Settings, list[str]]:
    """The settings for this run of the page, and notices about the link that brought them."""
    state, query = st.session_state, st.query_params.to_dict()
    # A control that was just moved is newer than the address that the browser sent along with it.
    # This is a time and not a flag, because quick moves start runs that overlap.
    edited = time.monotonic() < state.get("settings_edited_at", -math.inf) + _ADDRESS_LAG_SECONDS
    if "settings" not in state or (query and not edited and query != state.settings.to_query()):
        state.settings, state.link_notices = from_query(query)
    if query != state.settings.to_query():
        st.query_params.from_dict(state.settings.to_query())
    return state.settings, state.link_notices


def change(**values: Any) -> None:
    _adopt(replace(st.session_state.settings, **values))


def choose_preset(position: int) -> None:
    before = st.session_state.settings
    _adopt(replace(PRESETS[position % len(PRESETS)].settings, stage=before.stage, loop=before.loop))


def _adopt(settings: Settings) -> None:
    st.session_state.update(settings=settings, settings_edited_at=time.monotonic(), link_notices=[])
