"""A view's result on the page: the component that draws its scenes, and the feeds that bring it their later parts."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import streamlit as st

from sss_core.plotting.charts import CONFIG

from ..locations import plotly_js
from ..views import Choice, Parameter, Slider, Values, View
from ..views.computing import Computed
from ..views.payload import panel_payload, zoom_of
from ..views.scene import Panel
from ..web.components import component
from .feed import Feed
from .progress_bar import ProgressBar


class Upload(NamedTuple):
    """Data that belongs to one visitor, which the view gets as `request.upload`."""

    identity: object  # It changes whenever the data does.
    load: Callable[[ProgressBar], Any]
    refusal: str = "That could not be used, for the reason below."  # Shown above any ValueError's message.
    is_growing: bool = False  # The data is added to, as by a running sweep, so the last result stays on screen.


class ViewResult:
    """Create it where the result belongs, before any work, so that what another upload left there is removed."""

    def __init__(self, view: View, values: Values, upload: Upload | None) -> None:
        self._view, self._values = view, values
        self._upload_identity = repr(upload.identity) if upload else ""
        # Streamlit shows the last run's result until it is drawn over, unless its place is emptied.
        self._owner = "" if upload and upload.is_growing else self._upload_identity
        self._is_emptied = st.session_state.get("result_owner", "") != self._owner
        self._slot = st.empty() if self._is_emptied else st.container()
        self._place: Any = None
        self._feeds: dict[str, Feed] = {}
        self._sent: dict[str, Any] = {}
        self.clicked: Any = None

    def place(self) -> Any:
        """Return the container for the result, or for a refusal in its stead."""
        if self._place is None:
            st.session_state.result_owner = self._owner
            self._place = self._slot.container() if self._is_emptied else self._slot
        return self._place

    def send(self, computed: Computed) -> None:
        payload = computed.payload
        parts = {f"panel_{panel['name']}": panel for panel in (*payload["panels"], *payload["details"])}
        parts["words"] = {name: payload[name] for name in ("finding", "credit", "label", "warning")}
        if self._place is None:
            self._mount(payload)
        else:
            for topic, part in parts.items():
                if part == (before := self._sent.get(topic, {})):
                    continue
                if part.get("frames") and part["frames"] == before.get("frames"):  # Do not send the frames twice.
                    self._feed(f"note_{part['name']}", {name: part[name] for name in ("name", "note", "numbers")})
                else:
                    self._feed(topic, part)
        self._sent = parts

    def send_panel(self, panel: Panel) -> None:
        if self._place is not None:
            self._feed(f"panel_{panel.name}", panel_payload(panel))

    def _feed(self, topic: str, part: dict[str, Any]) -> None:
        if topic not in self._feeds:
            with self._feed_place:
                self._feeds[topic] = Feed(topic)
        self._feeds[topic].send({"identity": self._identity(), "part": part})

    def _identity(self) -> str:
        return repr((self._view.name, self._upload_identity, *self._view.settings(self._values).values()))

    def _mount(self, payload: dict[str, Any]) -> None:
        view, values, key = self._view, self._values, f"result_{self._view.name}"
        data = {
            "view": view.name,
            "identity": self._identity(),
            "upload": self._upload_identity,
            "settings": view.settings(values),
            "widgets": [_for_browser(widget) for widget in view.widgets(values)],
            "parameters": {name: values[name] for name, each in view.parameters.items() if isinstance(each, Parameter)},
            "scene": payload,
            "chartConfig": CONFIG,
            "saving": _for_saving(view, values, is_upload=bool(self._upload_identity)),
        }

        def adopt_parameters() -> None:
            for name, value in dict(st.session_state[key].get("parameters") or {}).items():
                if isinstance(control := view.parameters.get(name), Parameter):
                    with suppress(ValueError):  # The value stays as it was, and the browser is set back to it.
                        st.session_state[name] = control.parse(str(value))

        has_charts = any(panel["kind"] == "chart" for panel in (*payload["panels"], *payload["details"]))
        entry, markup = ("view/view_component.js", ["view/view"])
        if payload["layout"] != "grid":
            entry, markup = "viewer/viewer_component.js", ["viewer/viewer", *markup]
        draw = component(entry, *markup, isolate_styles=False, **({"plotly": plotly_js()} if has_charts else {}))
        with self.place():
            sent = draw(key=key, data=data, on_parameters_change=adopt_parameters, on_clicked_change=lambda: None)
            self._feed_place = st.container(key="feeds")
        self.clicked = sent.clicked


def _for_saving(view: View, values: Values, is_upload: bool) -> dict[str, Any]:
    """Return what web/save/view_figures.js needs besides the scene. A link cannot hold an upload, or sweep one."""
    swept = None if is_upload else view.swept_control(values)
    stops = swept and (swept.stops(values) if isinstance(swept, Slider) else list(swept.options))
    return {
        "title": view.title,
        "settings": view.describe(values),
        "mainSettings": view.describe(values, main_only=True),
        "zoom": zoom_of(values),
        "canBeSlide": not is_upload,
        "sweep": swept and {"name": swept.name, "label": swept.label.rstrip(" =:"), "stops": stops},
    }


def _for_browser(widget: Any) -> dict[str, Any]:
    """Return what web/view/controls.js needs in order to read this widget's value from the page."""
    if isinstance(widget, Choice):
        return {"name": widget.name, "kind": "choice", "options": list(widget.options)}
    return {"name": widget.name, "kind": "slider" if isinstance(widget, Slider) else "switch"}
