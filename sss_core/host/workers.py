"""Child processes that are kept for the next job, for a while."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from .processes import Child, Job


def core_count() -> int:
    from loky import cpu_count  # Unlike `os.cpu_count`, this heeds a container's quota.

    return int(cpu_count())


class Workers:
    """A pool of child processes. A new one starts whenever none is idle, so the caller must limit how many jobs run."""

    def __init__(self, idle_seconds: float = 60, kept: int = 0) -> None:
        """A child is closed after `idle_seconds` without a job, except that `kept` idle children always stay."""
        self._idle_seconds, self._kept, self._lock = idle_seconds, kept, threading.Lock()
        self._idle: dict[Child, threading.Timer] = {}

    def run(self, job: Job, *arguments: Any, **callbacks: Callable[..., None]) -> Any:
        """Run a job in an idle child or a new one. See `Child.run`."""
        child = self._take()
        try:
            return child.run(job, *arguments, **callbacks)
        finally:
            timer = threading.Timer(self._idle_seconds, self._close_idle, [child, self._kept])
            timer.daemon = True
            with self._lock:
                self._idle[child] = timer
            timer.start()

    def close(self) -> None:
        for child in list(self._idle):
            self._close_idle(child)

    def _take(self) -> Child:
        with self._lock:
            while self._idle:
                # Take the most recently used child, so that the spare ones reach their idle timeout.
                child, timer = self._idle.popitem()
                timer.cancel()
                if child.is_alive:
                    return child
                child.close()
        return Child()

    def _close_idle(self, child: Child, kept: int = 0) -> None:
        with self._lock:
            timer = self._idle.pop(child, None) if len(self._idle) > kept else None
        if timer:
            timer.cancel()
            child.close()


class ProcessPool(ThreadPoolExecutor):
    """Each thread hands its job to a worker. A worker that dies fails that job alone, with a ChildProcessError."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._workers = Workers()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._workers.run, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        super().shutdown(wait, cancel_futures=cancel_futures)
        self._workers.close()
