"""Pictures side by side that sharpen as they are solved, with a linked zoom, a wipe, and a mask to paint."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import streamlit as st

from ..ui import address
from ..ui.feed import Feed
from ..views.parsing import Controls
from ..web.components import component
from .film import Send
from .panels import FULL_ERROR, Panel


class PanelSource(Protocol):
    identity: str

    @property
    def shape(self) -> tuple[int, ...]: ...

    def ready(self, name: str) -> Panel: ...

    def panel(self, name: str, send: Send) -> Panel: ...


class Asked(NamedTuple):
    """What the panels answer. The viewer dims them once a slider or the brush has moved on, and asks for previews."""

    page: str
    settings: Mapping[str, Any]  # by their names in a link
    simple: str  # the panel that follows, beside the data
    is_upload: bool


def linked_view(controls: Controls) -> dict[str, Any]:
    return {name: address.linked(name, default, parse) for name, (default, parse) in controls.items()}


def show(
    studio: PanelSource,
    fixed: Sequence[Panel],
    names: Sequence[str],
    controls: Controls,
    order: Sequence[str],
    asked: Asked,
) -> dict[str, Panel]:
    """Shows the `fixed` panels at once, then solves `names` in turn. Panels stand in `order`. Returns them all."""
    panels = {panel["name"]: panel for panel in (*fixed, *map(studio.ready, names))}
    viewer = component("viewer/viewer_component.js", "viewer/viewer")
    height, width = studio.shape[:2]
    data = {
        "identity": studio.identity,
        "panels": [panels[name] for name in order],
        "ratio": width / height,
        "fullError": FULL_ERROR,
        "settings": asked.settings,
        "simple": asked.simple,
        "previews": None if asked.is_upload else asked.page,
        "view": {name: st.session_state[name] for name in controls},
    }
    viewer(key="viewer", data=data, on_view_change=lambda: _adopt(st.session_state.viewer.get("view"), controls))
    with st.container(key="feeds"):
        feeds = {name: Feed(f"picture_{name}") for name in names if not panels[name]["solved"]}
    for name, feed in feeds.items():

        def send(panel: Panel, feed: Feed = feed) -> None:
            feed.send({"identity": studio.identity, "panel": panel})

        panels[name] = studio.panel(name, send)
        send(panels[name])
    return panels


def _adopt(view: Any, controls: Controls) -> None:
    for name, (_, parse) in controls.items():
        try:
            st.session_state[name] = parse(str(view[name]))
        except (ValueError, KeyError, TypeError):
            continue  # it keeps what it had, and the viewer is set back to that
