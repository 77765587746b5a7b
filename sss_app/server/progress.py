"""What code that needs work done is given by its caller: a priority, and somewhere to send progress."""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from . import scheduler
from .cache import SharedCache
from .jobs import Cost, Job, OnUpdate, Priority, Update, Value, ignore


class Progress:
    """Runs jobs for one caller, such as a page, a preview or an export. `on_update` may raise to cancel them."""

    def __init__(self, on_update: OnUpdate = ignore, priority: Priority = Priority.INTERACTIVE) -> None:
        self.on_update, self.priority = on_update, priority

    def run(
        self,
        job: Job[Value],
        key: Hashable = None,
        cost: Cost = Cost.NORMAL,
        portable: bool = False,
        on_partial_result: Callable[[Any], None] = lambda _: None,
    ) -> Value:
        """Give the job to the scheduler and return its result. See `Scheduler.run`."""

        def on_update(update: Update) -> None:
            if update.partial_result is not None:
                on_partial_result(update.partial_result)
            self.on_update(update)

        with self._during_job():
            return scheduler.SCHEDULER.run(job, key, self.priority, cost, on_update, portable)

    def cached(
        self, cache: SharedCache[Value], key: Hashable, job: Job[Value], cost: Cost, portable: bool = False
    ) -> Value:
        """Return the cached value. If there is none, run the job and cache its result."""
        return cache.get(key, lambda: self.run(job, (id(cache), key), cost, portable))

    def _during_job(self) -> AbstractContextManager[None]:
        return nullcontext()
