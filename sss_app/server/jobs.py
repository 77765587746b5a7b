"""The terms in which work is given to the scheduler: a job, its priority and cost, and the updates that it sends."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum
from typing import Any, TypeVar

Value = TypeVar("Value")


class Priority(IntEnum):
    """Of two jobs that wait for the same slot, the one with the lower number starts first."""

    INTERACTIVE = 0  # Somebody is waiting for the answer.
    PREVIEW = 1  # A slider is being dragged, and the answer is of use only if it comes at once.
    BACKGROUND = 2  # Nobody is held up, as with a sweep or the next slide.


class Cost(Enum):
    """Each cost has slots of its own, so that a long job never holds up a short one."""

    QUICK = "quick"  # Up to about a tenth of a second.
    NORMAL = "normal"  # Up to about three seconds.
    HEAVY = "heavy"  # Longer than that, or in need of much memory.

    @staticmethod
    def heavy_if(condition: bool) -> "Cost":
        return Cost.HEAVY if condition else Cost.NORMAL


@dataclass(frozen=True)
class Update:
    """News from a job that is waiting or running.

    An update with only `text` and `share` may be dropped if it follows another closely.
    """

    text: str = ""  # What a progress bar should say.
    share: float = 0.0  # How much of the job is done, from 0 to 1.
    partial_result: Any = None
    precedes_long_step: bool = False  # The text should be shown at once, since no update will follow for a while.


OnUpdate = Callable[[Update], None]
# A job calls its argument now and then. That call raises an exception once the job should stop.
Job = Callable[[OnUpdate], Value]


class Declined(Exception):
    """A preview is refused. The argument tells the browser why: "busy", when it may ask again, or "large"."""


def ignore(_: Update) -> None:
    """An `on_update` for a caller who shows no progress and never cancels."""


def without_updates(function: Callable[[], Value], _: OnUpdate) -> Value:
    """Call a function that reports no progress. `partial(without_updates, function)` is a job that can be pickled."""
    return function()


def step_counter(label: str, report: OnUpdate) -> Callable[[object], None]:
    """Return a solver's callback that reports each step, for when the number of steps is not known in advance."""
    counts = itertools.count(1)

    def on_step(_: object) -> None:
        count = next(counts)
        report(Update(f"{label}: step {count:,}", count / (count + 100)))

    return on_step
