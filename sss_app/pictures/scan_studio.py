"""A scanner's measurements, rebuilt by each method in turn, and then scored on measurements that were held back."""

import io
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np
import streamlit as st

from sss_core.imaging import MeasuredImage, Reconstruction, baselines, held_back_error
from sss_core.imaging.held_back import error_on, split
from sss_core.imaging.reconstruction import PICTURE_METHODS
from sss_core.linalg.arrays import Array

from ..server.cache import SharedCache
from ..server.progress import Watched
from ..ui.feed import Feed
from ..ui.wording import error_text
from .film import Film, Pace, Send, rebuilt
from .panels import Panel, empty_panel
from .solving import reporting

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
    progress: Watched
    is_heavy: bool
    iterations: int  # about how many a solver takes
    note: str  # what a solver assumes
    pace: Pace = field(default_factory=Pace)

    @cached_property
    def measured(self) -> MeasuredImage:
        return self.measure()

    def cached(self, name: str, make: Callable[[], Panel]) -> Panel:
        """What takes some milliseconds does not wait behind the solvers."""
        if name == "filtered_back_projection" or (name in ("k_space", "zero_filled") and not self.is_heavy):
            return self.panels.get(self._key(name), make)
        return self.progress.cached(self.panels, self._key(name), self.is_heavy, make)

    def ready(self, name: str) -> Panel:
        return self._for_the_browser(self.panels.peek(self._key(name)) or empty_panel(name))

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

    def _key(self, name: str) -> Hashable:
        return self.pace.key(self.panels, self.identity, name) if name in PICTURE_METHODS else (self.identity, name)

    def _for_the_browser(self, panel: Panel) -> Panel:
        return self.pace.to_send({key: value for key, value in panel.items() if key != "npy"})

    def _scored(self, name: str) -> Panel:
        if name in _BASELINES:
            return {"frames": [], "error": held_back_error(self.measured, name)}
        # The same as `held_back_error`, but a slider can interrupt it.
        kept, held = split(self.measured)
        result = rebuilt(
            partial(reporting, kept, name, {}, None),
            self.is_heavy,
            lambda count, _: self.progress("Scoring on held-back measurements", min(count / self.iterations, 0.95)),
        )
        return {"frames": [], "error": error_on(held, _numbers(result))}

    def _made(self, name: str, send: Send) -> Panel:
        if name in _BASELINES:
            make, note = _BASELINES[name]
            return empty_panel(name, note) | {"frames": [self.frame_of(make(self.measured))], "solved": True}
        film = Film(empty_panel(name, self.note), self.frame_of, self.iterations, self.progress, send, self.pace)
        (panel, result), file = film.of(self.measured, self.is_heavy), io.BytesIO()
        np.save(file, _numbers(result))
        return panel | {"npy": file.getvalue()}


def _numbers(result: Reconstruction) -> Array:
    return result.image if result.complex_image is None else result.complex_image
