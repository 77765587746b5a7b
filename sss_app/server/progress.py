"""Run work in its turn, show progress if it takes long, and let a newer request supersede it."""

import itertools
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager

import streamlit as st

from . import queues
from .cache import SharedCache, Value

_QUIET_SECONDS = 0.6
_CHECK_SECONDS = 0.03
# Each redraw makes the browser start its rendering again. Faster, and on a busy machine the rest never gets drawn.
_REDRAW_SECONDS = 1.0


class Watched:
    """Work that no page shows, and that has its turn already. `watch` is called at every step, and may raise."""

    def __init__(self, watch: Callable[[], None] = lambda: None) -> None:
        self._watch = watch

    def __call__(self, text: str, share: float, now: bool = False) -> None:
        self._watch()

    def counting(self, label: str) -> Callable[[object], None]:
        """A solver's callback, for when the number of iterations is not known in advance."""
        counts = itertools.count(1)

        def watch(_: object) -> None:
            count = next(counts)
            self(f"{label}: step {count:,}", count / (count + 100))

        return watch

    def cached(self, cache: SharedCache[Value], key: Hashable, heavy: bool, make: Callable[[], Value]) -> Value:
        return cache.get(key, make)


class Progress(Watched):
    """Create it at a fixed place in the page, whether or not there is work, so the layout holds still."""

    def __init__(self) -> None:
        self._slot = st.container(key="progress").empty()
        self._text, self._next_check = "", 0.0
        self._next_redraw = time.monotonic() + _QUIET_SECONDS

    def __call__(self, text: str, share: float, now: bool = False) -> None:
        """Streamlit raises out of this call once the visitor has moved a control or left."""
        clock = time.monotonic()
        if now or (clock >= self._next_redraw and text != self._text):
            self._slot.progress(min(max(share, 0.0), 1.0), text)
            self._text, self._next_redraw = text, clock + _REDRAW_SECONDS
        else:
            self.allow_interruption()

    def allow_interruption(self) -> None:
        if (clock := time.monotonic()) >= self._next_check:
            st.session_state.get("has_navigation")  # any access lets Streamlit interrupt
            self._next_check = clock + _CHECK_SECONDS

    def cached(self, cache: SharedCache[Value], key: Hashable, heavy: bool, make: Callable[[], Value]) -> Value:
        """A class often asks for the same thing at once, so look again when the turn comes."""
        if (ready := cache.peek(key)) is not None:
            return ready
        with self.turn(heavy):
            return cache.get(key, make)

    def remembered(self, name: str, identity: object, heavy: bool, make: Callable[[], Value]) -> Value:
        """For what comes of an upload: the last result is kept, in this visitor's session alone."""
        if st.session_state.get(name, (None,))[0] != identity:
            st.session_state.pop(name, None)
            with self.turn(heavy):
                self("Working on your data", 0.0, heavy)
                st.session_state[name] = (identity, make())
        return st.session_state[name][1]

    @contextmanager
    def turn(self, heavy: bool) -> Iterator[None]:
        queue = queues.HEAVY if heavy else queues.QUICK
        with queue.turn(lambda ahead: self(f"Waiting for the server: {ahead} ahead of you", 0)):
            try:
                yield
            except ValueError:
                self._slot.empty()
                raise
        self._slot.empty()
