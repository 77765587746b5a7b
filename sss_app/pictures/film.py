"""Have a picture reconstructed, and keep some of its iterations as a panel's frames."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from sss_core.imaging import MeasuredImage, Reconstruction
from sss_core.linalg.arrays import Array

from ..server.jobs import Cost
from ..server.progress import Progress
from ..server.throttle import Throttle
from .panels import Panel
from .solving import reconstruction_job

Send = Callable[[Panel], None]


@dataclass
class Film:
    panel: Panel
    frame_of: Callable[..., dict[str, Any]]
    expected: int
    progress: Progress
    send: Send

    def of(
        self, measured: MeasuredImage, identity: str, is_heavy: bool, **options: Any
    ) -> tuple[Panel, Reconstruction]:
        panel, frames, sendings = self.panel, {}, Throttle(0.2)

        def keep(snapshot: tuple[int, Array]) -> None:
            count, picture = snapshot
            frames[count] = self.frame_of(picture, when=f"iteration {count:,}", final=False)
            if sendings.is_due():
                self.send(panel | {"frames": [frames[count]]})

        job = partial(reconstruction_job, measured, panel["name"], options, panel["label"], self.expected)
        key = (identity, panel["name"])
        result = self.progress.run(job, key, Cost.heavy_if(is_heavy), portable=True, on_partial_result=keep)
        last = self.frame_of(result.image, when=f"{result.iterations:,} iterations")
        return panel | {"frames": [*frames.values(), last], "solved": True}, result
