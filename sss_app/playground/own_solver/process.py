"""Start the student's file on a problem, and collect what it yields."""

import os
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from sss_core.host.processes import Child, ChildEnded
from sss_core.linalg.arrays import Array

from . import VARIABLE, child

MOST_SECONDS = 8
_GRACE_SECONDS, _MOST_BYTES = 5, 2 * 2**30
_ENDINGS: dict[type[Exception] | None, str] = {
    None: "ended its process",
    TimeoutError: "did not answer",
    MemoryError: "took over 2 GB of memory",
}


@dataclass(frozen=True)
class OwnSolver:
    file: Path
    saved_at: int  # so that an edited file is run again


@dataclass(frozen=True)
class Answer:
    estimates: Array  # one a row
    options: tuple[str, ...]  # Which of k and sigma the solver asked for.
    fault: str
    seconds: float


def current() -> OwnSolver | None:
    if not (name := os.environ.get(VARIABLE)):
        return None
    with suppress(OSError):
        return OwnSolver(Path(name), Path(name).stat().st_mtime_ns)
    return OwnSolver(Path(name), 0)  # the child reports that it is gone


class Running:
    def __init__(self, solver: OwnSolver, A: Array, b: Array, k: int, sigma: float) -> None:
        self._child = Child(_MOST_BYTES, MOST_SECONDS + _GRACE_SECONDS)
        self._answer: Answer | None = None
        problem = {"A": A, "b": b, "k": k, "sigma": sigma}
        self._waiter = threading.Thread(target=self._wait, args=(solver.file, problem), daemon=True)
        self._waiter.start()

    def answer(self, wait: float) -> Answer | None:
        """None while it is still at work."""
        self._waiter.join(wait)
        return self._answer

    def close(self) -> None:
        self._child.kill()

    def _wait(self, file: Path, problem: dict[str, Any]) -> None:
        def deliver(*parts: Any) -> None:
            self._answer = Answer(*parts)

        try:
            self._child.run(Path(child.__file__), file, problem, MOST_SECONDS, deliver=deliver)
        except ChildEnded as ended:
            self._answer = self._answer or Answer(np.zeros(0), (), f"{file.name}: it {_ENDINGS[ended.cause]}", 0.0)
