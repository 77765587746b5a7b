"""Caches that all visitors share, bounded in bytes. Nothing that a visitor uploaded goes into them."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from cachetools import LRUCache

Value = TypeVar("Value")


class SharedCache(Generic[Value]):
    """Drops what was used longest ago. A value larger than the whole budget is kept alone."""

    def __init__(self, megabytes: int, size_of: Callable[[Value], int]) -> None:
        budget = megabytes * 2**20
        self._values: LRUCache[Hashable, Value] = LRUCache(budget, lambda value: min(size_of(value), budget))
        self._lock = threading.Lock()

    def peek(self, key: Hashable) -> Value | None:
        with self._lock:
            return self._values.get(key)

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        value = self.peek(key)
        if value is None:
            value = make()
            with self._lock:
                self._values[key] = value
        return value
