"""Caches that all visitors share, bounded in bytes. Nothing that a visitor uploaded goes into them."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from cachetools import LRUCache

Value = TypeVar("Value")


class SharedCache(Generic[Value]):
    """Drops what was used longest ago, and never keeps a value that is larger than its whole budget."""

    def __init__(self, megabytes: int, size_of: Callable[[Value], int]) -> None:
        self._values: LRUCache[Hashable, Value] = LRUCache(megabytes * 10**6, size_of)
        self._lock = threading.Lock()

    def fits(self, value: Value) -> bool:
        return self._values.getsizeof(value) <= self._values.maxsize

    def peek(self, key: Hashable) -> Value | None:
        """Return the cached value, or None."""
        with self._lock:
            return self._values.get(key)

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """Return the cached value. If there is none, call `make` and cache what it returns."""
        value = self.peek(key)
        return self.setdefault(key, make()) if value is None else value

    def setdefault(self, key: Hashable, value: Value) -> Value:
        """Return the cached value. If there is none, cache and return this one."""
        if not self.fits(value):
            return value
        with self._lock:
            return self._values.setdefault(key, value)
