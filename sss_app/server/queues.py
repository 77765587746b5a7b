"""First come, first served, in separate queues, so that a long job never holds up a slider."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sss_core.host.workers import Workers, core_count


class Queue:
    def __init__(self, slots: int) -> None:
        self._slots = slots
        self._tickets: list[object] = []
        self._changed = threading.Condition()

    @property
    def is_busy(self) -> bool:
        return bool(self._tickets)

    @property
    def is_shared(self) -> bool:
        return len(self._tickets) > 1

    @property
    def is_full(self) -> bool:
        return len(self._tickets) >= self._slots

    @property
    def is_queued(self) -> bool:
        return len(self._tickets) > self._slots

    @contextmanager
    def turn(self, while_waiting: Callable[[int], None]) -> Iterator[None]:
        """Wait for a slot. `while_waiting` is told how many are ahead, and may raise to give up the place."""
        ticket = object()
        with self._changed:
            self._tickets.append(ticket)
        try:
            while ahead := self._wait_briefly(ticket):
                while_waiting(ahead)
            yield
        finally:
            with self._changed:
                self._tickets.remove(ticket)
                self._changed.notify_all()

    def _wait_briefly(self, ticket: object) -> int:
        with self._changed:
            self._changed.wait_for(lambda: self._tickets.index(ticket) < self._slots, timeout=0.1)
            return max(self._tickets.index(ticket) - self._slots + 1, 0)


# A spare slot keeps the cores busy while results are handed over. Each may come to have a worker process.
QUICK = Queue(min(core_count(), 4) + 1)
# One at a time also bounds the memory that large problems take.
HEAVY = Queue(1)
# Scans, one step at a time, so that several take turns.
BACKGROUND = Queue(1)
EXPORTS = Queue(1)
# Previews of some milliseconds, made in the server itself.
GLANCES = Queue(1)

# The server's own threads share one interpreter lock, and so one core.
WORKERS = Workers()


def give_way(while_waiting: Callable[[], None], most_seconds: float = 0.25) -> None:
    """Background work calls this between its steps. `while_waiting` is called at least once, and may raise.

    A busy server always has a slider to answer, hence the limit. A low priority would not do in its place: that
    gives way to every program, and so starves a scan while the speaker shares their screen.
    """
    deadline = time.monotonic() + most_seconds
    while_waiting()
    while QUICK.is_busy and time.monotonic() < deadline:
        time.sleep(0.02)
        while_waiting()
