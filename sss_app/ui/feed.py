"""Send further data to a component that is already on the page. Streamlit shows a component only once in a run."""

import time
from typing import Any

import streamlit as st

from ..web.components import component


class Feed:
    """The browser keeps the newest message under `topic`. Create a feed inside a container with the key "feeds"."""

    def __init__(self, topic: str) -> None:
        self._topic, self._slot, self._sent = topic, st.empty(), 0

    def send(self, message: dict[str, Any]) -> None:
        self._sent += 1
        feed = component("shared/feed.js")
        data = {"topic": self._topic, "message": message, "sent": time.time()}
        with self._slot:
            feed(key=f"feed_{self._topic}_{self._sent}", data=data)
