"""Small pieces that several pages show."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import plotly.graph_objects as go
import streamlit as st

from ..locations import plotly_js
from ..views.parsing import Within, among
from ..views.payload import figure_json
from ..web.components import component
from . import address
from .charts import CONFIG


def chart(figure: go.Figure, key: str, alt: str, clickable: bool = False) -> Any:
    """Draw a Plotly figure, and return the `customdata` of a point that was just clicked.

    A fixed `key` lets the browser update the chart in place. Use this instead of `st.plotly_chart`, which would fetch a
    second copy of plotly.js.
    """
    data = {"figure": figure_json(figure), "alt": alt, "config": CONFIG, "isClickable": clickable}
    draw = component("site/chart_component.js", plotly=plotly_js())
    return draw(key=key, data=data, height=figure.layout.height, on_clicked_change=lambda: None).clicked


@contextmanager
def when_opened(label: str) -> Iterator[bool]:
    """Show an expander, and yield whether it is open, so that the caller can fill it only then.

    Code or equations in a closed expander would still make the browser fetch the libraries that render them.
    """
    with (expander := st.expander(label, on_change="rerun")):
        yield bool(expander.open)


def click_once(selector: str) -> None:
    """Have the browser click this element, if it appears within the next second or two."""
    script = f"""<script>(function look(frames) {{
      const target = document.querySelector({json.dumps(selector)});
      if (target) target.click(); else if (frames) requestAnimationFrame(() => look(frames - 1));
    }})(60)</script>"""
    st.html(script, unsafe_allow_javascript=True)


def choice(label: str, names: dict[str, str], key: str, first: str = "", pills: bool = False, **more: Any) -> str:
    """Show a choice of a few options, kept in the URL by its short name. It starts on `first`, or on the first option.

    Set `pills` where the options must wrap, as in a sidebar.
    """
    chosen = address.linked(key, first or next(iter(names)), among(names), lasting="persist_state" in more)
    widget = st.pills if pills else st.segmented_control
    widget(label, list(names), format_func=names.__getitem__, key=key, required=True, wrap=True, **more)
    return chosen


def linked_slider(label: str, least: int, most: int, key: str, first: int, **more: Any) -> int:
    chosen = address.linked(key, first, Within(least, most))
    st.slider(label, least, most, key=key, **more)
    return chosen


def linked_switch(label: str, key: str) -> bool:
    chosen = address.linked(key, False, lambda text: bool(Within(0, 1)(text)))
    st.toggle(label, key=key)
    return chosen


def refuse(heading: str, error: Exception, advice: str = "") -> NoReturn:
    """End the page with an error. Its message may quote the visitor's file, so it is shown as plain text."""
    st.error(f"{heading} {advice}")
    st.text(str(error))
    st.stop()
