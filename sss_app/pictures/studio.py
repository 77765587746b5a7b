"""One measured picture, rebuilt by each method in turn while the viewer shows it sharpen."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from sss_core.imaging import MeasuredImage, baselines, total_variation
from sss_core.imaging.patches import ITERATIONS as PATCH_ITERATIONS
from sss_core.imaging.reconstruction import WAVELET_METHODS
from sss_core.imaging.sensors import Pixels
from sss_core.linalg.arrays import Array
from sss_core.signals.measuring import good_k, in_basis

from ..server.jobs import Cost
from ..server.progress import Progress
from .film import Film, Send
from .gallery import Chosen
from .panels import Panel, empty_panel, frame_of

_QUICK_VALUES = 256**2
_BASELINE_NOTES = {
    "zero_filled": "assumes nothing",
    "interpolated": "from the same pixels",
    "lowest_dct": "from another sensor",
    "centre_only": "another scan, just as fast",
}


@dataclass
class Studio:
    chosen: Chosen
    measured: MeasuredImage
    identity: str
    progress: Progress
    _smooth: Array | None = field(default=None, init=False)  # total variation's answer, where the patch prior starts

    @property
    def shape(self) -> tuple[int, ...]:
        return self.measured.shape

    def ready(self, name: str) -> Panel:
        """Its panel if that is solved, and otherwise one that waits."""
        return self.chosen.panels.peek((self.identity, name)) or empty_panel(name)

    def panel(self, name: str, send: Send = lambda _: None) -> Panel:
        """`send` is given the panel now and then while it is solved."""
        key, is_heavy = (
            (self.identity, name),
            self.chosen.picture.size > _QUICK_VALUES or name in ("cosamp", "bp", "sss"),
        )
        if name == "interpolated":
            return self.progress.cached(
                self.chosen.panels, key, lambda _: self._baseline(name), Cost.heavy_if(is_heavy)
            )
        make = partial(self._baseline, name) if name in _BASELINE_NOTES else partial(self._solved, name, is_heavy, send)
        return self.chosen.panels.get(key, make)

    def _baseline(self, name: str) -> Panel:
        picture, measured = self.chosen.picture, self.measured
        makers: dict[str, Callable[[], Array]] = {
            "zero_filled": measured.zero_filled,
            "interpolated": lambda: baselines.interpolated(measured),
            "lowest_dct": lambda: baselines.lowest_dct_terms(picture, measured.share, measured.sigma),
            "centre_only": lambda: baselines.centre_only(picture, measured),
        }
        return empty_panel(name, _BASELINE_NOTES[name]) | {
            "frames": [frame_of(makers[name](), picture)],
            "solved": True,
        }

    def _solved(self, method: str, is_heavy: bool, send: Send) -> Panel:
        picture, (told, note, expected) = self.chosen.picture, self._options(method)
        film = Film(empty_panel(method, note), partial(frame_of, picture=picture), expected, self.progress, send)
        panel, result = film.of(self.measured, self.identity, is_heavy, **told)
        if method == "tv" and not isinstance(self.measured.sensor, Pixels):  # Missing pixels have a better start.
            self._smooth = result.image
        return panel

    def _options(self, method: str) -> tuple[dict[str, Any], str, int]:
        """What the method is told, that in words, and about how many iterations it takes."""
        note, sample = "told σ" if self.measured.sigma else "told nothing", self.chosen.sample
        if method == "patches":
            extra = total_variation.ITERATIONS if self._smooth is None else 0
            return {"start": self._smooth}, note, PATCH_ITERATIONS + extra
        if method not in WAVELET_METHODS:
            return {"max_iterations": self.chosen.tv_iterations}, note, self.chosen.tv_iterations
        told: dict[str, Any] = {"wavelet": sample.basis}
        if method == "cosamp":
            k = good_k(in_basis(self.measured.sensor, self.measured.b, sample.basis), sample.values)
            return told | {"k": k}, f"wavelets; told k = {k:,}, from the original", 15
        return told, "wavelets", {"adaptive": 20, "bp": 300, "sss": 1499}[method]
