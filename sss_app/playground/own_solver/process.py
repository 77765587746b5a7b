"""Start the student's file on a problem, and collect what it yields."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from sss_core.linalg.arrays import Array

from ...server.hosting import ONE_THREAD
from . import VARIABLE, child

_GRACE_SECONDS = 5


@dataclass(frozen=True)
class OwnSolver:
    file: Path
    saved_at: int  # so that an edited file is run again


@dataclass(frozen=True)
class Answer:
    estimates: Array  # one a row
    told: tuple[str, ...]
    fault: str
    seconds: float


def current() -> OwnSolver | None:
    if not (name := os.environ.get(VARIABLE)):
        return None
    with suppress(OSError):
        return OwnSolver(Path(name), Path(name).stat().st_mtime_ns)
    return OwnSolver(Path(name), 0)  # the worker reports that it is gone


class Running:
    def __init__(self, solver: OwnSolver, A: Array, b: Array, k: int, sigma: float) -> None:
        self._name, self._folder = solver.file.name, TemporaryDirectory()
        np.savez(Path(self._folder.name) / "problem.npz", A=A, b=b, k=k, sigma=sigma)
        command = [sys.executable, child.__file__, str(solver.file), self._folder.name]
        self._process = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=os.environ | ONE_THREAD)
        self._deadline = time.monotonic() + child.MOST_SECONDS + _GRACE_SECONDS

    def answer(self, wait: float) -> Answer | None:
        """None while it is still at work."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(wait)
        if self._process.returncode is None and time.monotonic() < self._deadline:
            return None
        file = Path(self._folder.name) / "answer.npz"
        if self._process.returncode != 0 or not file.exists():
            ended = "did not answer" if self._process.returncode is None else "ended its process"
            return Answer(np.zeros(0), (), f"{self._name}: it {ended}", 0.0)
        with np.load(file) as saved:
            return Answer(
                saved["estimates"], tuple(saved["told"].tolist()), str(saved["fault"]), float(saved["seconds"])
            )

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._folder.cleanup()
