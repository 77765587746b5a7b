"""First come, first served, in separate queues, so that a long job never holds up a slider."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any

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


class Claims:
    """What is being worked out, so that a second visitor who wants it waits, and then finds it in the cache."""

    def __init__(self) -> None:
        self._keys: set[Hashable] = set()
        self._changed = threading.Condition()

    @contextmanager
    def on(self, keys: set[Any], while_waiting: Callable[[], None]) -> Iterator[None]:
        while not self._take(keys):
            while_waiting()
        try:
            yield
        finally:
            with self._changed:
                self._keys -= keys
                self._changed.notify_all()

    def _take(self, keys: set[Any]) -> bool:
        with self._changed:
            if are_free := self._changed.wait_for(lambda: self._keys.isdisjoint(keys), timeout=0.05):
                self._keys |= keys
            return are_free


# Each slot may come to have a worker process. With more than there are cores, every answer would cost more.
QUICK = Queue(min(max(core_count(), 2), 4))
# One at a time also bounds the memory that large problems take.
HEAVY = Queue(1)
# Scans, one step at a time, so that several take turns.
BACKGROUND = Queue(1)
EXPORTS = Queue(1)
# Work of some milliseconds, done in the server itself: an answer's first part, or a preview's.
GLANCES = Queue(1)
# Previews that need a worker.
PREVIEWS = Queue(2)

# The server's own threads share one interpreter lock, and so one core.
WORKERS = Workers(kept=1)


def give_way(while_waiting: Callable[[], None], most_seconds: float = 0.25) -> None:
    """Background work calls this between its steps. `while_waiting` is called at least once, and may raise.

    A busy server has a slider to answer at any moment, hence the limit, which is lifted while sliders wait their turn.
    A low priority would not do in its place: that gives way to every program, and so starves a scan while the speaker
    shares their screen.
    """
    deadline = time.monotonic() + most_seconds
    while_waiting()
    while (QUICK.is_busy and time.monotonic() < deadline) or (most_seconds and QUICK.is_queued):
        time.sleep(0.02)
        while_waiting()
