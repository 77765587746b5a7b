"""First come, first served, in lanes, so that a long job never holds up a slider."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sss_core.experiments.engine import core_count


class Lane:
    def __init__(self, slots: int) -> None:
        self._slots = slots
        self._queue: list[object] = []
        self._changed = threading.Condition()

    @property
    def is_busy(self) -> bool:
        return bool(self._queue)

    @property
    def is_shared(self) -> bool:
        return len(self._queue) > 1

    @property
    def is_queued(self) -> bool:
        return len(self._queue) > self._slots

    @contextmanager
    def turn(self, while_waiting: Callable[[int], None]) -> Iterator[None]:
        """Wait for a slot. `while_waiting` is told how many are ahead, and may raise to give up the place."""
        ticket = object()
        with self._changed:
            self._queue.append(ticket)
        try:
            while ahead := self._wait_briefly(ticket):
                while_waiting(ahead)
            yield
        finally:
            with self._changed:
                self._queue.remove(ticket)
                self._changed.notify_all()

    def _wait_briefly(self, ticket: object) -> int:
        with self._changed:
            self._changed.wait_for(lambda: self._queue.index(ticket) < self._slots, timeout=0.1)
            return max(self._queue.index(ticket) - self._slots + 1, 0)


# A spare slot keeps the cores busy while results are handed over. Each may come to have a worker process.
QUICK = Lane(min(core_count(), 4) + 1)
# One at a time also bounds the memory that large problems take.
HEAVY = Lane(1)
# Scans, one step at a time, so that several take turns.
BACKGROUND = Lane(1)
EXPORTS = Lane(1)

# A busy server always has a slider to answer, so background work still gets one step in this time.
_LONGEST_WAIT_SECONDS = 0.25


def give_way(while_waiting: Callable[[], None]) -> None:
    """Background work calls this between its steps. `while_waiting` is called at least once, and may raise."""
    deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
    while_waiting()
    while QUICK.is_busy and time.monotonic() < deadline:
        time.sleep(0.02)
        while_waiting()
