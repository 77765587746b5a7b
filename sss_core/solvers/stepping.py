"""Step through a library's solver, which can only call back, as if it were a generator."""

import threading
from collections.abc import Callable, Generator
from queue import SimpleQueue
from typing import Any, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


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
