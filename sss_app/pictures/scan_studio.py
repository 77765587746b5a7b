"""A scanner's measurements, rebuilt by each method in turn, and then scored on measurements that were held back."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import streamlit as st

from sss_core.imaging import MeasuredImage, Reconstruction, baselines, held_back_error
from sss_core.imaging.held_back import error_on, split
from sss_core.linalg.arrays import Array

from ..server.cache import SharedCache
from ..server.jobs import Cost
from ..server.progress import Progress
from ..ui.feed import Feed
from ..ui.wording import error_text
from .film import Film, Send
from .panels import Panel, empty_panel
from .solving import reconstruction_job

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
        """Solvers schedule their own jobs, and what takes some milliseconds needs none."""
        key = (self.identity, name)
        if name.startswith("sense") or (name in ("k_space", "zero_filled") and self.is_heavy):
            return self.progress.cached(self.panels, key, lambda _: make(), Cost.heavy_if(self.is_heavy))
        return self.panels.get(key, make)

    def ready(self, name: str) -> Panel:
        return self._for_the_browser(self.panels.peek((self.identity, name)) or empty_panel(name))

    def panel(self, name: str, send: Send = lambda _: None) -> Panel:
        return self._for_the_browser(self.cached(name, lambda: self._made(name, send)))

    def npy(self, method: str) -> bytes:
        """A solver's picture in the scan's own units, not clipped."""
        return self.cached(method, lambda: self._made(method, lambda _: None))["npy"]

    def held_back(self, names: Sequence[str]) -> dict[str, float]:
        return {name: self.cached(f"{name} held back", partial(self._scored, name))["error"] for name in names}

    def send_held_back(self, names: Sequence[str]) -> dict[str, float]:
        """Each method is solved again, so call this once the pictures are up. The viewer is sent the scores too."""
        errors = self.held_back(names)
        scores = {name: f"held-back error {error_text(error)}" for name, error in errors.items()}
        with st.container(key="held_back_feed"):
            Feed("held_back").send({"identity": self.identity, "scores": scores})
        return errors

    def _for_the_browser(self, panel: Panel) -> Panel:
        return {key: value for key, value in panel.items() if key != "npy"}

    def _scored(self, name: str) -> Panel:
        if name in _BASELINES:
            return {"frames": [], "error": held_back_error(self.measured, name)}
        # The same as `held_back_error`, but a slider can interrupt it.
        kept, held = split(self.measured)
        job = partial(reconstruction_job, kept, name, {}, "Scoring", self.iterations, has_replay=False)
        result = self.progress.run(job, (self.identity, name, "held back"), Cost.heavy_if(self.is_heavy), portable=True)
        return {"frames": [], "error": error_on(held, _numbers(result))}

    def _made(self, name: str, send: Send) -> Panel:
        if name in _BASELINES:
            make, note = _BASELINES[name]
            return empty_panel(name, note) | {"frames": [self.frame_of(make(self.measured))], "solved": True}
        film = Film(empty_panel(name, self.note), self.frame_of, self.iterations, self.progress, send)
        (panel, result), file = film.of(self.measured, self.identity, self.is_heavy), io.BytesIO()
        np.save(file, _numbers(result))
        return panel | {"npy": file.getvalue()}


def _numbers(result: Reconstruction) -> Array:
    return result.image if result.complex_image is None else result.complex_image
