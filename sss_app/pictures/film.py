"""A solver's iterations, as a panel's frames."""

import time
from collections.abc import Callable
from typing import Any

from sss_core.imaging import ImageStep, Reconstruction

from ..server.progress import Watched
from .panels import Panel

Send = Callable[[Panel], None]

_SECONDS_BETWEEN_SENDINGS = 0.2


class Film:
    """A callback for `reconstruct`. It keeps ever fewer of about `expected` iterations, and sends some at once."""

    def __init__(
        self, panel: Panel, frame_of: Callable[..., dict[str, Any]], expected: int, progress: Watched, send: Send
    ) -> None:
        self._panel, self._frame_of, self._expected = panel, frame_of, expected
        self._progress, self._send = progress, send
        self._count, self._next_kept, self._due = 0, 1, 0.0

    def __call__(self, step: ImageStep) -> None:
        self._count += 1
        panel, count = self._panel, self._count
        self._progress(f"{panel['label']}: iteration {count:,}", min(count / self._expected, 0.95))
        if count >= self._next_kept:
            panel["frames"].append(self._frame_of(step.image, when=f"iteration {count:,}", final=False))
            self._next_kept = count + min(2 * count, max(self._expected // 4, 1))
            if time.monotonic() >= self._due:
                self._send(panel | {"frames": panel["frames"][-1:]})
                self._due = time.monotonic() + _SECONDS_BETWEEN_SENDINGS

    def finished(self, result: Reconstruction) -> Panel:
        self._panel["frames"].append(self._frame_of(result.image, when=f"{result.iterations:,} iterations"))
        return self._panel | {"solved": True}
