"""Caches that all visitors share, bounded in bytes. Nothing that a visitor uploaded goes into them."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from cachetools import LRUCache

Value = TypeVar("Value")

_BRIEF: list["SharedCache[Any]"] = []


class SharedCache(Generic[Value]):
    """Drops what was used longest ago, and never keeps a value that is larger than its whole budget."""

    def __init__(self, megabytes: int, size_of: Callable[[Value], int], idle_seconds: float | None = None) -> None:
        """Unused for `idle_seconds`, it is emptied by the server's next round of housekeeping."""
        self._values: LRUCache[Hashable, Value] = LRUCache(megabytes * 10**6, size_of)
        self._lock, self._idle_seconds, self._last_used = threading.Lock(), idle_seconds, 0.0
        if idle_seconds is not None:
            _BRIEF.append(self)

    def fits(self, value: Value) -> bool:
        return self._values.getsizeof(value) <= self._values.maxsize

    def peek(self, key: Hashable) -> Value | None:
        with self._lock:
            if (value := self._values.get(key)) is not None:
                self._last_used = time.monotonic()
            return value

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        value = self.peek(key)
        if value is None and self.fits(made := make()):
            with self._lock:
                self._values[key], self._last_used = made, time.monotonic()
        return made if value is None else value

    def _empty_if_idle(self) -> None:
        with self._lock:
            if time.monotonic() - self._last_used >= (self._idle_seconds or 0):
                self._values.clear()


def empty_idle_caches() -> None:
    for cache in _BRIEF:
        cache._empty_if_idle()
