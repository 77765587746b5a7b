"""The program of every child process: take jobs from the parent, and end when the parent does.

This file is run by its path and imports only the standard library, so that it starts at once.
"""

import os
import pickle
import runpy
import signal
import sys
import threading
import traceback
from functools import partial
from queue import SimpleQueue
from typing import Any

STOP = None  # Sent in place of a job, to end the running job the next time that it calls back.
CALLED, RETURNED, RAISED = range(3)


class _Parent:
    def __init__(self) -> None:
        # Move the pipes off standard input and output, so that nothing a job prints or reads can disturb them.
        self._incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self.jobs: SimpleQueue[Any] = SimpleQueue()
        self._is_stopped = False

    def listen(self) -> None:
        """Queue the parent's jobs, and exit when the pipe closes. It closes even if the parent is killed."""
        try:
            sys.path[:] = pickle.load(self._incoming)
            while True:
                job = pickle.load(self._incoming)
                self._is_stopped = job is STOP
                if job is not STOP:
                    self.jobs.put(job)
                del job
        except (EOFError, pickle.UnpicklingError):
            pass
        except Exception:
            traceback.print_exc()
        os._exit(1)

    def call_back(self, name: str, *arguments: Any) -> None:
        if self._is_stopped:
            raise InterruptedError
        self.send(CALLED, (name, arguments))

    def send(self, kind: int, content: Any) -> None:
        try:
            self._outgoing.write(pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL))
            self._outgoing.flush()
        except OSError:
            os._exit(1)


def _run_job(parent: _Parent, job: Any, arguments: tuple[Any, ...], callbacks: list[str]) -> None:
    try:
        function = job if callable(job) else runpy.run_path(job)["main"]
        parent.send(RETURNED, function(*arguments, **{name: partial(parent.call_back, name) for name in callbacks}))
    except BaseException as error:  # A panic in a Rust library does not derive from Exception.
        parent.send(RAISED, _as_builtin_error(error))


def _as_builtin_error(error: BaseException) -> Exception:
    """Convert an error to a built-in type, which the parent can unpickle without loading the library that raised it."""
    kind = next((kind for kind in (MemoryError, OSError, ValueError) if isinstance(error, kind)), RuntimeError)
    portable = kind(str(error))
    portable.add_note("".join(traceback.format_exception(error)))
    return portable


if __name__ == "__main__":
    # Ignore Ctrl+C, which reaches the whole process group. The parent decides what stops.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = _Parent()
    threading.Thread(target=parent.listen, daemon=True).start()
    while True:
        _run_job(parent, *parent.jobs.get())
