"""A solver's iterations, as a panel's frames. While others wait for the server, the last frame alone is made."""

import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from sss_core.imaging import MeasuredImage, Reconstruction
from sss_core.linalg.arrays import Array

from ..server import queues
from ..server.cache import SharedCache
from ..server.progress import Watched
from .panels import Panel
from .solving import reporting

Send = Callable[[Panel], None]
Job = Callable[..., Reconstruction]  # `reporting`, with all but its `report`
Report = Callable[[int, Array | None], None]

_SECONDS_BETWEEN_SENDINGS = 0.2


@dataclass(frozen=True)
class Pace:
    """Settled once for a run of the page, so that its panels are looked for where they were put."""

    is_hurried: bool = field(default_factory=lambda: queues.QUICK.is_queued)

    def key(self, panels: SharedCache[Panel], identity: str, method: str) -> Hashable:
        """A panel without its replay is kept apart, so that a quieter moment makes the whole."""
        whole = (identity, method)
        return (*whole, "hurried") if self.is_hurried and panels.peek(whole) is None else whole

    def to_send(self, panel: Panel) -> Panel:
        return panel | {"frames": panel["frames"][-1:]} if self.is_hurried else panel


def rebuilt(job: Job, is_heavy: bool, report: Report) -> Reconstruction:
    """Beside others' work a quick job goes to a worker, since the server's own threads share one core."""
    if queues.QUICK.is_full and not is_heavy:
        with suppress(ChildProcessError):  # What a worker leaves undone is solved here.
            return queues.WORKERS.run(job, report=report)
    return job(report=report)


@dataclass
class Film:
    """It keeps ever fewer of about `expected` iterations, and sends some at once."""

    panel: Panel
    frame_of: Callable[..., dict[str, Any]]
    expected: int
    progress: Watched
    send: Send
    pace: Pace
    _due: float = field(default=0.0, init=False)

    def of(self, measured: MeasuredImage, is_heavy: bool, **told: Any) -> tuple[Panel, Reconstruction]:
        widest_gap = None if self.pace.is_hurried else max(self.expected // 4, 1)
        result = rebuilt(partial(reporting, measured, self.panel["name"], told, widest_gap), is_heavy, self._report)
        self.panel["frames"].append(self.frame_of(result.image, when=f"{result.iterations:,} iterations"))
        return self.panel | {"solved": True}, result

    def _report(self, count: int, picture: Array | None) -> None:
        panel = self.panel
        self.progress(f"{panel['label']}: iteration {count:,}", min(count / self.expected, 0.95))
        if picture is not None:
            panel["frames"].append(self.frame_of(picture, when=f"iteration {count:,}", final=False))
            if time.monotonic() >= self._due:
                self.send(panel | {"frames": panel["frames"][-1:]})
                self._due = time.monotonic() + _SECONDS_BETWEEN_SENDINGS
