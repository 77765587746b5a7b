"""The one way to start a child process. It has one BLAS thread, can be held to limits, and ends with its parent."""

import itertools
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import cloudpickle
import psutil

from . import child_main
from .child_main import CALLED, RAISED, STOP

# A function; or a script, whose `main` is called without importing the package around it.
Job = Callable[..., Any] | Path

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# Finding a process's descendants takes a walk through all processes, so that is done less often.
_SECONDS_BETWEEN_LOOKS, _LOOKS_AT_ONE_FAMILY = 0.01, 10


class ChildEnded(ChildProcessError):
    """`cause` is the MemoryError or TimeoutError of a limit that was passed, and otherwise None."""

    def __init__(self, cause: type[Exception] | None) -> None:
        super().__init__("a worker process ended")
        self.cause = cause


class Child:
    """Does one job at a time. Its limits hold for its whole life, and count any process that it starts."""

    def __init__(
        self, most_bytes: float = math.inf, most_seconds: float = math.inf, output: IO[bytes] | None = None
    ) -> None:
        self._process = psutil.Popen(
            [sys.executable, "-P", child_main.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=output,
            env=os.environ | ONE_THREAD,
        )
        self._limit_passed: type[Exception] | None = None
        self._send(sys.path)
        if min(most_bytes, most_seconds) < math.inf:
            threading.Thread(
                target=self._watch, args=(most_bytes, time.monotonic() + most_seconds), daemon=True
            ).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Job, *arguments: Any, **callbacks: Callable[..., None]) -> Any:
        """The job runs there, and its `callbacks` here. One that raises ends the job when it next calls back."""
        self._send((job if callable(job) else str(job), arguments, list(callbacks)))
        failure = None
        try:
            while (message := pickle.load(self._process.stdout))[0] == CALLED:
                name, values = message[1]
                try:
                    if failure is None:
                        callbacks[name](*values)
                except BaseException as error:  # Streamlit's way to supersede a run is no Exception.
                    failure = error
                    self._send(STOP)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.close()
            raise failure or ChildEnded(self._limit_passed) from None
        except BaseException:
            self.close()
            raise
        if failure or message[0] == RAISED:
            raise failure or message[1]
        return message[1]

    def close(self) -> None:
        self.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()

    def kill(self) -> None:
        """For another thread, to end a job."""
        for process in self._family():
            with suppress(psutil.Error):
                process.kill()

    def _send(self, message: Any) -> None:
        pickled = cloudpickle.dumps(message)  # which also takes a function of the main script
        with suppress(OSError, ValueError):  # That it has ended shows when its answer is read.
            self._process.stdin.write(pickled)
            self._process.stdin.flush()

    def _family(self) -> list[psutil.Process]:
        """`sys.executable` may be only a launcher, as in a virtual environment on Windows."""
        with suppress(psutil.Error):
            return [*self._process.children(recursive=True), self._process]
        return []

    def _watch(self, most_bytes: float, deadline: float) -> None:
        for look in itertools.count():
            if not look % _LOOKS_AT_ONE_FAMILY and not (family := self._family()):
                return
            with suppress(psutil.Error):
                if sum(process.memory_info().rss for process in family) > most_bytes:
                    self._limit_passed = MemoryError
            if time.monotonic() > deadline:
                self._limit_passed = TimeoutError
            if self._limit_passed:
                self.kill()
                return
            time.sleep(_SECONDS_BETWEEN_LOOKS)
