"""Limit how often something is done, such as sending progress to a browser."""

import time
from collections.abc import Callable


class Throttle:
    """`is_due` returns True at most once every `seconds`, and not before `delay` seconds have passed.

    With `longest`, the interval doubles each time until it reaches that many seconds.
    """

    def __init__(
        self, seconds: float, delay: float = 0.0, longest: float = 0.0, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._interval, self._longest, self._clock = seconds, max(longest, seconds), clock
        self._due_at = clock() + delay

    def is_due(self) -> bool:
        now = self._clock()
        if now < self._due_at:
            return False
        self._due_at = now + self._interval
        self._interval = min(2 * self._interval, self._longest)
        return True
