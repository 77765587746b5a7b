"""Decide when and where each job runs. No other module knows how busy the server is.

There is one slot for quick jobs, one for heavy jobs, and two to four for normal jobs, by the number of cores.
The rules are:

- Jobs that wait for a slot start in order of priority, and then of arrival.
- Callers who give the same key share one job, with its partial results.
- A preview is declined when it would slow down an interactive job, and stopped when one needs its slot.
- A background job never takes the last free slot for normal jobs.
- A job that asks for another job gives up its own slot for good, so that it cannot block the job that it waits for.
"""

import threading
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from sss_core.host.workers import Workers, core_count

from .jobs import Cost, Declined, Job, OnUpdate, Priority, Update, Value, ignore
from .throttle import Throttle

# A caller hears from the scheduler this often, and can then cancel by raising an exception.
_SECONDS_BETWEEN_UPDATES = 0.04


@dataclass(eq=False)
class _Ticket:
    """One caller's request, from its arrival until that caller has a result or gives up."""

    key: Hashable
    priority: Priority
    cost: Cost
    is_running: bool = False
    partial_results: list[Update] = field(default_factory=list)  # What its job has sent so far.
    is_done: bool = False  # Whether another caller's job has supplied `result`.
    result: Any = None

    def shares_with(self, other: "_Ticket") -> bool:
        return self is not other and self.key is not None and self.key == other.key


class Scheduler:
    def __init__(self, normal_slots: int) -> None:
        self.slots = {Cost.QUICK: 1, Cost.NORMAL: normal_slots, Cost.HEAVY: 1}
        self._tickets: list[_Ticket] = []  # In order of arrival.
        self._changed = threading.Condition()
        self._workers: dict[Cost, Workers] = {}
        self._this_thread = threading.local()  # Its `ticket` is the one whose job this thread is running.

    def use_workers(self) -> None:
        """Run portable jobs in child processes from now on.

        A server needs this, because its own threads share one interpreter lock. The worker for heavy jobs is
        separate, so that it keeps a large matrix for the next job and frees that memory when it exits.
        """
        self._workers = {Cost.NORMAL: Workers(idle_seconds=60, kept=1), Cost.HEAVY: Workers(idle_seconds=120)}

    def close(self) -> None:
        """End the idle workers."""
        for workers in self._workers.values():
            workers.close()

    def run(
        self,
        job: Job[Value],
        key: Hashable = None,
        priority: Priority = Priority.INTERACTIVE,
        cost: Cost = Cost.NORMAL,
        on_update: OnUpdate = ignore,
        portable: bool = False,
    ) -> Value:
        """Wait for a slot, run `job`, and return its result.

        `on_update` is called in the caller's thread, both during the wait and while the job runs. If it raises an
        exception, the job is cancelled. A `portable` job can be pickled, and so may be given to a worker.
        Raises `Declined` for a preview that the server has no time for, and `ChildProcessError` if a worker dies.
        """
        ticket = _Ticket(key, priority, cost)
        self._release(getattr(self._this_thread, "ticket", None))  # The slot of the job that is asking, if any.
        with self._changed:
            if priority is Priority.PREVIEW and not self._has_time_for_preview(cost):
                raise Declined("busy")
            for other in filter(ticket.shares_with, self._tickets):
                if other.is_running:
                    ticket.partial_results = list(other.partial_results)
            self._tickets.append(ticket)
        try:
            self._wait(ticket, on_update)
            if ticket.is_done:
                return ticket.result
            self._this_thread.ticket = ticket
            report = partial(self._relay, ticket, on_update)
            if portable and cost in self._workers:
                result = self._workers[cost].run(_run_throttled, job, report=report)
            else:
                result = _run_throttled(job, report)
            self._share_result(ticket, result)
            return result
        finally:
            self._this_thread.ticket = None
            self._release(ticket)

    def _release(self, ticket: _Ticket | None) -> None:
        with self._changed:
            if ticket in self._tickets:
                self._tickets.remove(ticket)
                self._changed.notify_all()

    def _wait(self, ticket: _Ticket, on_update: OnUpdate) -> None:
        """Return once the ticket has a slot or a shared result. Meanwhile, pass on what a shared job sends."""
        passed_on = 0
        while True:
            with self._changed:
                self._changed.wait_for(lambda: ticket.is_done or self._may_start(ticket), _SECONDS_BETWEEN_UPDATES)
                if not ticket.is_done and self._may_start(ticket):
                    ticket.is_running, ticket.partial_results = True, []
                    self._changed.notify_all()  # The next in line may now take another free slot.
                    return
                is_done, updates = ticket.is_done, ticket.partial_results[passed_on:]
                text = self._waiting_text(ticket)
            for update in updates:
                on_update(update)
            if is_done:
                return
            passed_on += len(updates)
            on_update(Update(text))

    def _relay(self, ticket: _Ticket, on_update: OnUpdate, update: Update) -> None:
        """Pass a running job's update to its caller, and any partial result to those who share the job."""
        with self._changed:
            if update.partial_result is not None:
                ticket.partial_results.append(update)
                for other in filter(ticket.shares_with, self._tickets):
                    other.partial_results.append(update)
            must_stop = ticket.priority is Priority.PREVIEW and self._blocks_interactive_job(ticket)
        on_update(update)
        if must_stop:
            raise Declined("busy")

    def _share_result(self, ticket: _Ticket, result: Any) -> None:
        with self._changed:
            for other in filter(ticket.shares_with, self._tickets):
                other.is_done, other.result = True, result

    # The methods below are called with the lock held.

    def _running(self, cost: Cost) -> list[_Ticket]:
        return [ticket for ticket in self._tickets if ticket.is_running and ticket.cost is cost]

    def _line(self, cost: Cost) -> list[_Ticket]:
        """Return the tickets that need a slot of this cost, in the order in which they will get one."""
        under_way = {ticket.key for ticket in self._tickets if ticket.is_running} - {None}
        waiting = [t for t in self._tickets if t.cost is cost and not (t.is_running or t.is_done or t.key in under_way)]
        return sorted(waiting, key=lambda ticket: ticket.priority)

    def _may_start(self, ticket: _Ticket) -> bool:
        keeps_one_free = ticket.priority is Priority.BACKGROUND and ticket.cost is Cost.NORMAL
        slots = self.slots[ticket.cost] - 1 if keeps_one_free else self.slots[ticket.cost]
        return len(self._running(ticket.cost)) < slots and self._line(ticket.cost)[:1] == [ticket]

    def _has_time_for_preview(self, cost: Cost) -> bool:
        """Whether the preview would start at once, and slow down no interactive job.

        A quick one may run while interactive jobs leave a core free. Any other runs only while there are none.
        """
        interactive = sum(t.priority is Priority.INTERACTIVE and t.cost is not Cost.QUICK for t in self._tickets)
        is_anyone_waiting = any(ticket.priority is not Priority.BACKGROUND for ticket in self._line(cost))
        return not is_anyone_waiting and interactive < (self.slots[Cost.NORMAL] if cost is Cost.QUICK else 1)

    def _blocks_interactive_job(self, preview: _Ticket) -> bool:
        """Whether an interactive job waits for this preview's slot, and none shares the preview's job."""
        wanted = any(other.priority is Priority.INTERACTIVE for other in filter(preview.shares_with, self._tickets))
        is_full = len(self._running(preview.cost)) >= self.slots[preview.cost]
        return not wanted and is_full and any(t.priority is Priority.INTERACTIVE for t in self._line(preview.cost))

    def _waiting_text(self, ticket: _Ticket) -> str:
        line = self._line(ticket.cost)
        return f"Waiting for the server: {line.index(ticket) + 1} ahead of you" if ticket in line else "Solving"


def _run_throttled(job: Job[Value], report: OnUpdate) -> Value:
    """Run the job, and drop most of its progress updates, since each one costs the server some time."""
    throttle = Throttle(_SECONDS_BETWEEN_UPDATES)

    def report_some(update: Update) -> None:
        if update.partial_result is not None or update.precedes_long_step or throttle.is_due():
            report(update)

    return job(report_some)


# With more workers than cores, every answer would take longer. With more than four, they would use too much memory.
SCHEDULER = Scheduler(normal_slots=min(max(core_count(), 2), 4))
