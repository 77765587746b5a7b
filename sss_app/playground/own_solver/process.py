"""Start the student's solver on a problem, and collect what it yields."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cloudpickle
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
    name: str
    source: Path | bytes  # A file that defines it, or the function itself, pickled.
    saved_at: int = 0  # A file that has been saved since is a new solver, and is run again.


_FROM_A_NOTEBOOK: ContextVar[OwnSolver | None] = ContextVar("own_solver", default=None)


@dataclass(frozen=True)
class Answer:
    estimates: Array  # Each row is one estimate.
    options: tuple[str, ...]  # Which of k and sigma the solver asked for.
    fault: str
    seconds: float


def current() -> OwnSolver | None:
    if solver := _FROM_A_NOTEBOOK.get():
        return solver
    if not (name := os.environ.get(VARIABLE)):
        return None
    file = Path(name)
    with suppress(OSError):
        return OwnSolver(file.name, file, file.stat().st_mtime_ns)
    return OwnSolver(file.name, file)  # The child reports that the file is gone.


@contextmanager
def racing(function: Callable[..., Any] | None) -> Iterator[None]:
    """Give this function a lane in every run that is computed within the block."""
    solver = None
    if function is not None:
        name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
        try:
            solver = OwnSolver(name, cloudpickle.dumps(function))
        except Exception as error:  # Pickling runs the code of whatever objects the function uses.
            raise ValueError(f"{name} uses something that cannot be copied to its own process: {error}.") from None
    token = _FROM_A_NOTEBOOK.set(solver)
    try:
        yield
    finally:
        _FROM_A_NOTEBOOK.reset(token)


class Running:
    def __init__(self, solver: OwnSolver, A: Array, b: Array, k: int, sigma: float) -> None:
        self._child = Child(_MOST_BYTES, MOST_SECONDS + _GRACE_SECONDS)
        self._answer: Answer | None = None
        problem = {"A": A, "b": b, "k": k, "sigma": sigma}
        self._waiter = threading.Thread(target=self._wait, args=(solver, problem), daemon=True)
        self._waiter.start()

    def answer(self, wait: float) -> Answer | None:
        """None while it is still at work."""
        self._waiter.join(wait)
        return self._answer

    def close(self) -> None:
        self._child.kill()

    def _wait(self, solver: OwnSolver, problem: dict[str, Any]) -> None:
        def deliver(*parts: Any) -> None:
            self._answer = Answer(*parts)

        try:
            self._child.run(Path(child.__file__), solver.name, solver.source, problem, MOST_SECONDS, deliver=deliver)
        except ChildEnded as ended:
            self._answer = self._answer or Answer(np.zeros(0), (), f"{solver.name}: it {_ENDINGS[ended.cause]}", 0.0)
