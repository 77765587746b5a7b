"""The one way to start a child process. A child has one BLAS thread, can be given limits, and ends with its parent."""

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
# A child's limits are polled at this interval. Its descendants are listed only at every tenth poll, because that takes
# a walk through all processes.
_SECONDS_BETWEEN_POLLS, _POLLS_PER_LISTING = 0.01, 10


class ChildEnded(ChildProcessError):
    """The child ended during a job. `cause` is MemoryError or TimeoutError if it passed a limit, and otherwise None."""

    def __init__(self, cause: type[Exception] | None) -> None:
        super().__init__("a worker process ended")
        self.cause = cause


class Child:
    """A process that runs one job at a time. Its limits apply to its whole life, and include any process it starts."""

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
                target=self._enforce_limits, args=(most_bytes, time.monotonic() + most_seconds), daemon=True
            ).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Job, *arguments: Any, **callbacks: Callable[..., None]) -> Any:
        """Run the job in the child, and return its result or raise its error.

        The job gets each of the `callbacks` as a keyword argument, and they run in this process. If a callback raises,
        the job is ended the next time that it calls back, and the callback's exception is raised here.
        """
        self._send((job if callable(job) else str(job), arguments, list(callbacks)))
        failure = None
        try:
            while (message := pickle.load(self._process.stdout))[0] == CALLED:
                name, values = message[1]
                try:
                    if failure is None:
                        callbacks[name](*values)
                # The exception with which Streamlit interrupts a run does not derive from Exception.
                except BaseException as error:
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
        """Kill the child and its descendants. Another thread can call this to end a job."""
        for process in self._process_tree():
            with suppress(psutil.Error):
                process.kill()

    def _send(self, message: Any) -> None:
        pickled = cloudpickle.dumps(message)  # Unlike pickle, cloudpickle can send a function of the main script.
        with suppress(OSError, ValueError):  # If the child has ended, `run` finds out when it reads the answer.
            self._process.stdin.write(pickled)
            self._process.stdin.flush()

    def _process_tree(self) -> list[psutil.Process]:
        """List the child and its descendants. `sys.executable` may be only a launcher, as in a venv on Windows."""
        with suppress(psutil.Error):
            return [*self._process.children(recursive=True), self._process]
        return []

    def _enforce_limits(self, most_bytes: float, deadline: float) -> None:
        for poll in itertools.count():
            if not poll % _POLLS_PER_LISTING and not (processes := self._process_tree()):
                return
            with suppress(psutil.Error):
                if sum(process.memory_info().rss for process in processes) > most_bytes:
                    self._limit_passed = MemoryError
            if time.monotonic() > deadline:
                self._limit_passed = TimeoutError
            if self._limit_passed:
                self.kill()
                return
            time.sleep(_SECONDS_BETWEEN_POLLS)
