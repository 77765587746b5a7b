"""Rebuild one measured picture by each method, record some iterations for a replay, and cache the results."""

import base64
import io
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sss_core.imaging import MeasuredImage, Reconstruction, held_back_error
from sss_core.imaging.held_back import error_on, split
from sss_core.linalg.arrays import Array

from ..server.cache import SharedCache
from ..server.jobs import Cost
from ..server.throttle import Throttle
from ..ui.wording import error_text
from ..views import Download, Frame, Picture, Request
from .panels import Rendered, is_exact_on_screen, picture_panel
from .solving import reconstruction_job

_BYTES_OF_AN_ENTRY = 1000
_SECONDS_BETWEEN_FRAMES = 0.2


class Result(NamedTuple):
    picture: Picture
    values: Array | None = None  # A real scan's picture in its own units, not clipped, for the download.
    notes: tuple[str, ...] = ()


def new_cache() -> SharedCache[Result]:
    def size_of(result: Result) -> int:
        frames = sum(len(frame.picture) + len(frame.error) for frame in result.picture.frames)
        values = 0 if result.values is None else result.values.nbytes
        return _BYTES_OF_AN_ENTRY + frames + len(str(result.picture.for_viewer)) + values

    return SharedCache(32, size_of)


# All visitors share the results for the built-in pictures. An upload has a cache of its own, in its session.
SAMPLE_RESULTS = new_cache()


@dataclass
class Reconstructor:
    request: Request
    measured: MeasuredImage
    identity: str  # It is equal for equal measurements, and keys the cache and the jobs that visitors share.
    cache: SharedCache[Result]
    render: Callable[[Array, bool], Rendered]  # It takes an estimate, and whether that is the final one.
    _: KW_ONLY
    is_heavy: bool = False
    images: dict[str, Array] = field(default_factory=dict, init=False)  # What `solve` had to compute, by method.

    def pending(self, name: str) -> Picture:
        return picture_panel(name, self.measured.shape)

    def picture_of(self, name: str, estimate: Array, note: str = "") -> Picture:
        """Return the picture of a quick method. It is not cached, since a drag passes many values only once."""
        frame, numbers = self.render(estimate, True)
        return picture_panel(name, self.measured.shape, frame, note=note, numbers=numbers)

    def as_job(self, name: str, make: Callable[[], Picture]) -> Picture:
        """Return a picture that takes too long for the quick part of a scene, from the cache or by a job."""
        key, cost = (self.identity, name), Cost.heavy_if(self.is_heavy)
        return self.request.progress.cached(self.cache, key, lambda _: Result(make()), cost).picture

    def solve(self, method: str, iterations: int, note: str = "", is_slow: bool = False, **options: Any) -> Result:
        """Run a method of `reconstruct` that takes about this many iterations, and show the picture as it sharpens."""
        return self.cache.get((self.identity, method), lambda: self._record(method, iterations, note, is_slow, options))

    def with_held_back_error(self, picture: Picture, iterations: int | None = None) -> Picture:
        """Score the picture's method by running it again on nine tenths of the data. Give `iterations` for a solver."""
        name, key = picture.name, (self.identity, picture.name, "held back")

        def score() -> Result:
            if iterations is None:
                error = self._run(lambda _: held_back_error(self.measured, name), key)
            else:  # This equals `held_back_error`, but runs in a worker and can be interrupted.
                kept, held = self._run(lambda _: split(self.measured), None)
                job = partial(reconstruction_job, kept, name, {}, "Scoring", iterations, is_shown=False)
                error = error_on(held, self._run(job, key, portable=True).solution)
            return Result(replace(self.pending(name), numbers={"held_back_error": error}))

        numbers = {**picture.numbers, **self.cache.get(key, score).picture.numbers}
        return replace(picture, note=f"held-back error {error_text(numbers['held_back_error'])}", numbers=numbers)

    def _run(self, job: Any, key: Any, is_slow: bool = False, **more: Any) -> Any:
        return self.request.progress.run(job, key, Cost.heavy_if(self.is_heavy or is_slow), **more)

    def _record(self, method: str, iterations: int, note: str, is_slow: bool, options: dict[str, Any]) -> Result:
        panel, showings = replace(self.pending(method), note=note), Throttle(_SECONDS_BETWEEN_FRAMES)
        frames: dict[int, Frame] = {}  # By iteration, since a shared job that is restarted sends its first ones again.

        def keep(snapshot: tuple[int, Array]) -> None:
            count, estimate = snapshot
            frames[count] = self.render(estimate, False).frame._replace(when=f"iteration {count:,}")
            if showings.is_due():
                self.request.show(replace(panel, frames=[frames[count]], is_solving=True))

        job = partial(reconstruction_job, self.measured, method, options, panel.label, iterations)
        result = self._run(job, (self.identity, method), is_slow, portable=True, on_partial_result=keep)
        self.images[method] = result.image
        last, numbers = self.render(result.image, True)
        last = last._replace(when=f"{result.iterations:,} iterations")
        panel = replace(panel, frames=[*frames.values(), last], numbers=numbers)
        if is_exact_on_screen(panel) and last.score != "exact":
            panel = replace(panel, note="exact on screen")
        return Result(panel, None if self.measured.sensor.is_orthonormal else _values_of(result), result.notes)


def downloads_of(result: Result) -> list[Download]:
    """Offer the rebuilt picture by itself, as it is shown and, for a real scan, as numbers."""

    def png() -> bytes:
        return base64.b64decode(result.picture.frames[-1].picture.partition(",")[2])

    def npy() -> bytes:
        np.save(file := io.BytesIO(), np.asarray(result.values))
        return file.getvalue()

    picture = Download("The rebuilt picture alone (.png)", "rebuilt.png", "image/png", png)
    numbers = Download("The rebuilt picture's numbers (.npy)", "rebuilt.npy", "application/octet-stream", npy)
    return [picture] if result.values is None else [picture, numbers]


def _values_of(result: Reconstruction) -> Array:
    return result.image if result.complex_image is None else result.complex_image
