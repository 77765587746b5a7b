"""A scanner's measurements, rebuilt by each method in turn, and then scored on measurements that were held back."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import streamlit as st

from sss_core.imaging import MeasuredImage, baselines, held_back_error, reconstruct

from ..server.cache import SharedCache
from ..server.progress import Progress
from ..ui.feed import Feed
from ..ui.wording import error_text
from .film import Film, Send
from .panels import Panel, empty_panel

_BASELINES = {
    "zero_filled": (baselines.zero_filled, "assumes nothing"),
    "sense": (baselines.sense, "uses the coils' maps"),
    "filtered_back_projection": (baselines.filtered_back_projection, ""),
}


@dataclass
class ScanStudio:
    identity: str
    shape: tuple[int, ...]
    measure: Callable[[], MeasuredImage]  # called only if something is not yet in `panels`
    frame_of: Callable[..., dict[str, Any]]
    panels: SharedCache[Panel]
    progress: Progress
    is_heavy: bool
    iterations: int  # about how many a solver takes
    note: str  # what a solver assumes

    @cached_property
    def measured(self) -> MeasuredImage:
        return self.measure()

    def cached(self, name: str, make: Callable[[], Panel]) -> Panel:
        return self.progress.cached(self.panels, (self.identity, name), self.is_heavy, make)

    def ready(self, name: str) -> Panel:
        return _for_the_browser(self.panels.peek((self.identity, name)) or empty_panel(name))

    def panel(self, name: str, send: Send = lambda _: None) -> Panel:
        return _for_the_browser(self.cached(name, lambda: self._made(name, send)))

    def npy(self, method: str) -> bytes:
        """A solver's picture in the scan's own units, not clipped."""
        return self.cached(method, lambda: self._made(method, lambda _: None))["npy"]

    def held_back(self, names: Sequence[str]) -> dict[str, float]:
        """Each method is solved again, so call this once the pictures are up. The viewer is sent the scores too."""
        errors: dict[str, float] = {}
        for done, name in enumerate(names):

            def make(name: str = name, done: int = done) -> Panel:
                self.progress("Scoring on held-back measurements", (done + 1) / (len(names) + 1))
                return {"frames": [], "error": held_back_error(self.measured, name)}

            errors[name] = self.cached(f"{name} held back", make)["error"]
        scores = {name: f"held-back error {error_text(error)}" for name, error in errors.items()}
        with st.container(key="held_back_feed"):
            Feed("held_back").send({"identity": self.identity, "scores": scores})
        return errors

    def _made(self, name: str, send: Send) -> Panel:
        if name in _BASELINES:
            make, note = _BASELINES[name]
            return empty_panel(name, note) | {"frames": [self.frame_of(make(self.measured))], "solved": True}
        film = Film(empty_panel(name, self.note), self.frame_of, self.iterations, self.progress, send)
        result, file = reconstruct(self.measured, name, callback=film), io.BytesIO()
        np.save(file, result.image if result.complex_image is None else result.complex_image)
        return film.finished(result) | {"npy": file.getvalue()}


def _for_the_browser(panel: Panel) -> Panel:
    return {key: value for key, value in panel.items() if key != "npy"}
