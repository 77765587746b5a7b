"""The program of every child process: take jobs from the parent, and end when the parent does.

It is run by its path and imports the standard library alone, so that it starts at once.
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

STOP = None  # in place of a job: end the one under way when it next calls back
CALLED, RETURNED, RAISED = range(3)


class _Parent:
    def __init__(self) -> None:
        # The pipes are taken out of reach of whatever a job prints or reads.
        self._incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self.jobs: SimpleQueue[Any] = SimpleQueue()
        self._is_stopped = False

    def listen(self) -> None:
        """The pipe closes however the parent ends, even if it is killed."""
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


def _do(parent: _Parent, job: Any, arguments: tuple[Any, ...], callbacks: list[str]) -> None:
    try:
        function = job if callable(job) else runpy.run_path(job)["main"]
        parent.send(RETURNED, function(*arguments, **{name: partial(parent.call_back, name) for name in callbacks}))
    except BaseException as error:  # A panic in a Rust library is no Exception.
        parent.send(RAISED, _portable(error))


def _portable(error: BaseException) -> Exception:
    """As a built-in kind, which the parent can rebuild without loading the library that raised it."""
    kind = next((kind for kind in (MemoryError, OSError, ValueError) if isinstance(error, kind)), RuntimeError)
    portable = kind(str(error))
    portable.add_note("".join(traceback.format_exception(error)))
    return portable


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the whole group, and the parent decides what stops.
    parent = _Parent()
    threading.Thread(target=parent.listen, daemon=True).start()
    while True:
        _do(parent, *parent.jobs.get())
