"""The site's pages, and what each does first."""

from functools import partial
from pathlib import Path

import streamlit as st

from ..locations import WEB, site_folder
from ..views import View, registry
from ..web import sources
from ..web.components import component
from . import address
from .frame import ViewFrame

_STYLES = ("site/site", "site/frame", "view/panels", "site/phone")
ICON = str(WEB / "site" / "icon.svg")

# Section → (file in pages/, which is also the URL) → title.
_SECTIONS = {
    "": {"playground": "Playground", "learn": "Learn", "your_data": "Your data"},
    "Real signals": {"signals": "Signals", "images": "Images", "mri": "MRI", "ct": "CT"},
    "Experiments": {
        "paper": "The paper, checked",
        "unknown_k": "When K is unknown",
        "phase": "Phase transition",
    },
}


def page_file(name: str) -> Path:
    return site_folder() / "pages" / f"{name}.py"


def navigation() -> st.Page:
    st.session_state.has_navigation = True
    sections = {
        section: [st.Page(page_file(name), title=title, default=name == "playground") for name, title in pages.items()]
        for section, pages in _SECTIONS.items()
    }
    # A view with no file in pages/ gets a page that shows just that view.
    listed = {name for pages in _SECTIONS.values() for name in pages}
    for view in registry.all_views().values():
        if view.path not in listed:
            page = st.Page(partial(_show_alone, view), title=view.title, url_path=view.path)
            sections.setdefault("More", []).append(page)
    page = st.navigation(sections, position="top")
    st.session_state.page = page.url_path
    return page


def _show_alone(view: View) -> None:
    begin_page(*view.parameters)
    ViewFrame(view).show()


def begin_page(*parameters: str) -> bool:
    """Set up a page that keeps these `parameters` in its address. Return whether the visitor has just arrived."""
    if "has_navigation" not in st.session_state:
        # Streamlit's AppTest opens a file in pages/ without running app.py.
        navigation()
        st.rerun()
    st.html(f"<style>{sources.joined(_STYLES, '.css')}</style>")
    st.logo(str(WEB / "site" / "logo.svg"), size="large", icon_image=ICON)
    page, last_page = st.session_state.page, st.session_state.get("last_page")
    is_changing_page = last_page not in (None, page)
    address.begin(parameters, is_changing_page)
    st.session_state.last_page = page
    with st.container(key="shell"):
        draw = component("site/shell_component.js", "save/menu")
        draw(key="shell_component", data={"page": page, "isChangingPage": is_changing_page})
    return last_page != page
