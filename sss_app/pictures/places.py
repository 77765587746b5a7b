"""Where a page's pictures and words stand, so that those of the last run never stand beside this one's."""

import html
from collections.abc import Iterable
from typing import Any

import streamlit as st


def steady_line(text: str, choices: Iterable[str]) -> None:
    """As tall as the longest of the `choices`, so that the pictures beneath hold still when it changes."""
    with st.container(key="steady_line", gap=None):
        st.write(text)
        st.html("".join(f'<p data-room-for="{html.escape(choice)}"></p>' for choice in choices))


class Places:
    """Streamlit shows what the last run drew until it is drawn over. So create this before any work.

    The words go when `settings` change. The pictures go only with a new `upload`: under a slider they stay, dimmed.
    """

    def __init__(self, upload: object, settings: object) -> None:
        self._now = {"pictures": upload, "words": (upload, settings)}
        self._drawn = st.session_state.setdefault("places_drawn", {})
        self._emptied = {name for name, value in self._now.items() if self._drawn.get(name) != value}
        self._places = {"pictures": self._new("pictures")}
        with st.container(key="words"):  # The viewer dims them, and keeps their room, by this key.
            self._places["words"] = self._new("words")

    def pictures(self) -> Any:
        """A container for the viewer, or for a refusal in its stead. Call it once."""
        return self._opened("pictures")

    def words(self) -> Any:
        return self._opened("words")

    def _new(self, name: str) -> Any:
        return st.empty() if name in self._emptied else st.container()

    def _opened(self, name: str) -> Any:
        self._drawn[name] = self._now[name]
        return self._places[name].container() if name in self._emptied else self._places[name]
