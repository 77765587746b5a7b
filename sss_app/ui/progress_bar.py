"""Run a page's jobs under a progress bar, and cancel them when the visitor moves a control or leaves."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from ..server.jobs import Cost, Job, Update, Value
from ..server.progress import Progress
from ..server.throttle import Throttle

WORKER_ENDED = "A worker process ended, perhaps for lack of memory."


def stop_if_superseded(_: Update | None = None) -> None:
    """Let Streamlit end this run of the page if a newer one is wanted. It checks at every access to the session."""
    st.session_state.get("has_navigation")


class ProgressBar(Progress):
    """Create it at a fixed place in the page, whether or not there is work, so that the layout holds still."""

    def __init__(self, key: str = "progress") -> None:
        super().__init__(self._show)
        self._slot, self._text = st.container(key=key).empty(), ""
        # Short jobs show no bar. Each redraw restarts the browser's rendering, so frequent ones would starve the page.
        self._redraws = Throttle(1.0, delay=0.6)

    @contextmanager
    def _during_job(self) -> Iterator[None]:
        try:
            yield
        except ChildProcessError:
            self._slot.error(f"{WORKER_ENDED} Try a smaller problem, or reload the page to try again.")
            st.stop()
        except ValueError:
            self._hide()
            raise
        self._hide()

    def remembered(self, name: str, identity: object, job: Job[Value], cost: Cost) -> Value:
        """Run a job on an upload. The last result is kept in this visitor's session, and never in a shared cache."""
        if st.session_state.get(name, (None,))[0] != identity:
            st.session_state.pop(name, None)
            self._show(Update("Working on your data", precedes_long_step=cost is Cost.HEAVY))
            st.session_state[name] = (identity, self.run(job, cost=cost))
        return st.session_state[name][1]

    def _show(self, update: Update) -> None:
        if update.precedes_long_step or (update.text not in ("", self._text) and self._redraws.is_due()):
            self._slot.progress(min(max(update.share, 0.0), 1.0), update.text)
            self._text = update.text
        else:
            stop_if_superseded()

    def _hide(self) -> None:
        if self._text:
            self._slot.empty()
            self._text = ""
