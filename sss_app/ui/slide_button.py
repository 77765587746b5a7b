"""The way from a page into a speaker's own talk."""

import streamlit as st

from ..web.components import component


def copy_as_a_slide(headline: str) -> None:
    """The link is read in the browser, at the click, so it is the one on screen."""
    button = component("site/copy_slide.js", "site/copy_slide")
    button(key="copy_slide", data={"headline": headline, "page": st.session_state.page})
