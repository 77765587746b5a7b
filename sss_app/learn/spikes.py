"""A short signal that the student builds by clicking. The link holds each spike's sign and position: `3,-7,12`."""

import re

import numpy as np
import streamlit as st

from sss_core.linalg.arrays import Array

from ..web.components import component

LENGTH = 30
_ROW = "spikes_row"


def as_text(x: Array) -> str:
    return ",".join(f"{'-' if x[position] < 0 else ''}{position}" for position in np.flatnonzero(x)) or "none"


def as_signal(text: str) -> Array:
    x = np.zeros(LENGTH)
    for spike in [] if text == "none" else text.split(","):
        if not re.fullmatch(r"-?[0-9]{1,2}", spike) or (position := abs(int(spike))) >= LENGTH or x[position]:
            raise ValueError(f"different positions from 0 to {LENGTH - 1}, such as 3,-7,12, or none")
        x[position] = -1 if spike.startswith("-") else 1
    return x


def checked(text: str) -> str:
    as_signal(text)
    return text


def draw(key: str) -> None:
    """Draw the row of entries for the view's `Parameter` of this name, and set that parameter at each click."""

    def take_the_click() -> None:
        x = st.session_state[_ROW]["clicked"]["x"]
        if isinstance(x, list) and len(x) == LENGTH and all(entry in (-1, 0, 1) for entry in x):
            st.session_state[key] = as_text(np.array(x))

    x = as_signal(st.session_state[key])
    clicks = (st.session_state.get(_ROW, {}).get("clicked") or {}).get("clicks", 0)
    row = component("lessons/spikes.js", "lessons/spikes", isolate_styles=True)
    data = {"name": key, "text": st.session_state[key], "x": x.tolist(), "clicks": clicks}
    row(key=_ROW, data=data, on_clicked_change=take_the_click)
