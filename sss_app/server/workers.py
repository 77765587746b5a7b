"""Processes that solve when the server is busy. Its own threads share one interpreter lock, and so one core."""

import queue
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from loky.backend import get_context

from sss_core.experiments.engine import prepare_worker

from .hosting import ONE_THREAD

_STOP = None


class Workers:
    """One is started if none is idle, so it is the caller's lane that bounds their number."""

    def __init__(self, background: bool) -> None:
        self._background = background
        self._idle: queue.LifoQueue[Connection] = queue.LifoQueue()

    def run(self, job: Callable[..., None], *arguments: Any, **callbacks: Callable[..., None]) -> None:
        """Run `job` in a worker, and its `callbacks` here. One that raises ends the job when it next calls back."""
        worker, failure = self._take(), None
        try:
            worker.send((job, arguments, list(callbacks)))
            while isinstance(message := worker.recv(), tuple):
                try:
                    if failure is None:
                        callbacks[message[0]](*message[1:])
                except BaseException as error:  # Streamlit's way to supersede a run is no Exception.
                    failure = error
                    worker.send(_STOP)
        except (EOFError, OSError):
            raise failure or ChildProcessError("The worker ended.") from None
        self._idle.put(worker)
        if failure or message:
            raise failure or message

    def _take(self) -> Connection:
        with suppress(queue.Empty):
            while (worker := self._idle.get_nowait()).poll():
                worker.close()  # An idle worker says nothing, so this one has died.
            return worker
        # Unlike the standard library, loky does not rerun the main script, here a Streamlit page.
        context = get_context("loky")
        ours, theirs = context.Pipe()
        context.Process(target=_serve, args=(theirs, self._background), env=ONE_THREAD, daemon=True).start()
        theirs.close()
        return ours


FOR_SLIDERS = Workers(background=False)
# The operating system gives these whatever time the cores have to spare.
FOR_SCANS = Workers(background=True)


def _serve(server: Connection, background: bool) -> None:
    def call_back(*message: Any) -> None:
        if server.poll():
            raise InterruptedError
        server.send(message)

    prepare_worker(background)
    with suppress(EOFError, OSError):
        while True:
            if (order := server.recv()) is _STOP:
                continue
            job, arguments, names = order
            try:
                job(*arguments, **{name: partial(call_back, name) for name in names})
            except Exception as error:
                server.send(error)
            else:
                server.send(None)
