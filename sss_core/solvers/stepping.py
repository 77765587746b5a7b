"""Every solver is a generator. `Stepper` runs one, and `stepped` turns a solver with a callback into one."""

import threading
import time
from collections.abc import Callable, Generator
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


class Stepper(Generic[Item, Answer]):
    """Counts the steps, and keeps a clock that runs only while the solver does."""

    def __init__(self, steps: Generator[Item, None, Answer]) -> None:
        self._steps, self._answer = steps, list[Answer]()
        self.count, self.seconds = 0, 0.0

    def advance(self) -> Item | None:
        """The next step, or None once there is an answer."""
        started = time.perf_counter()
        try:
            step = next(self._steps)
        except StopIteration as stop:
            self._answer.append(stop.value)
            return None
        finally:
            self.seconds += time.perf_counter() - started
        self.count += 1
        return step

    def finish(self, callback: Callable[[Item], None] | None = None) -> Answer:
        try:
            while not self._answer:
                if (step := self.advance()) is not None and callback:
                    callback(step)
        finally:
            self.close()
        return self._answer[0]

    def close(self) -> None:
        self._steps.close()


class _Closed(BaseException):
    """Unwinds the library's solver once nobody wants its steps."""


def stepped(work: Callable[[Callable[[Item], None]], Answer]) -> Generator[Item, None, Answer]:
    """Yield whatever `work` passes to its argument. It runs in a thread, but only while it is being waited for."""
    sent: SimpleQueue[tuple[str, Any]] = SimpleQueue()
    wanted: SimpleQueue[bool] = SimpleQueue()

    def emit(item: Item) -> None:
        sent.put(("item", item))
        if not wanted.get():
            raise _Closed

    def run() -> None:
        try:
            sent.put(("answer", work(emit)))
        except BaseException as error:
            sent.put(("error", error))

    threading.Thread(target=run, daemon=True).start()
    try:
        while True:
            kind, value = sent.get()
            if kind == "answer":
                return value
            if kind == "error":
                raise value
            yield value
            wanted.put(True)
    finally:
        wanted.put(False)
