"""“Run it yourself”: a sweep that advances only while its visitor's page keeps asking for more.

Leaving the page or closing the tab therefore stops it, and what was done stays in the session.
"""

import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from sss_core.experiments.engine import run_trials
from sss_core.experiments.store import as_table
from sss_core.experiments.sweeps import Sweep
from sss_core.experiments.trials import PROBLEM_COLUMNS, Row
from sss_core.limits import APP_LIMITS

from ..server.jobs import Priority, without_updates
from ..server.progress import Progress
from ..ui import control_widgets
from ..ui.frame import ViewFrame
from ..ui.progress_bar import WORKER_ENDED
from ..ui.view_result import Upload
from ..views.controls import Widget
from .captions import settings_of
from .results import SEEDS, TRIALS, Results

_SECONDS_BETWEEN_DRAWINGS = 1.5


class _BackgroundExecutor(ThreadPoolExecutor):
    """Gives each call to the scheduler as a background job."""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        job = partial(without_updates, partial(fn, *args, **kwargs))
        return super().submit(Progress(priority=Priority.BACKGROUND).run, job, portable=True)


_THREADS = 3  # The scheduler never runs more background jobs than this at once.
_EXECUTOR = _BackgroundExecutor(_THREADS)


class LiveSweep:
    def __init__(self, sweep: Sweep) -> None:
        if len(sweep) > APP_LIMITS.sweep_trials:
            raise ValueError(
                f"That is {len(sweep):,} trials, and the app's limit is {APP_LIMITS.sweep_trials:,}. "
                "Ask for fewer, or use `sss reproduce`."
            )
        self.sweep = sweep
        self.rows: list[Row] = []
        self.running, self.problem = True, ""
        self._seconds = 0.0
        self._shown: Results | None = None
        self._results: Generator[list[Row], None, None] | None = None
        # A page that is being superseded can overlap with its successor.
        self._lock = threading.Lock()

    @property
    def done(self) -> int:
        return len(self.rows) // len(self.sweep.contenders)

    def results(self) -> Results:
        """Return what is done so far. It is kept until more is, and so are the figures that were made from it."""
        if self._shown is None or len(self._shown.table) != len(self.rows):
            credit = f"Your run, {self.done:,} of {len(self.sweep):,} trials: {settings_of(self.sweep)}."
            self._shown = Results(as_table(self.rows), credit, self.sweep.name)
        return self._shown

    def status(self) -> str:
        counted = f"{self.done:,} of {len(self.sweep):,} trials"
        if not self.done:
            return f"{counted}: starting the workers"
        left = self._seconds / self.done * (len(self.sweep) - self.done)
        return f"{counted}, about {f'{left:.0f} s' if left < 90 else f'{left / 60:.0f} min'} left"

    def advance(self) -> None:
        """Collect results until it is time to draw them."""
        with self._lock:
            started = time.monotonic()
            try:
                while self.running and time.monotonic() < started + _SECONDS_BETWEEN_DRAWINGS:
                    self._results = self._results or self._remaining()
                    self.rows += next(self._results)
            except StopIteration:
                self.running = False
            except ChildProcessError:
                self.running, self._results = False, None
                self.problem = f"{WORKER_ENDED} What was done is kept."
            if self.rows:
                self._seconds += time.monotonic() - started

    def stop(self) -> None:
        self.running = False
        with self._lock:
            if self._results:
                self._results.close()
            self._results = None

    def resume(self) -> None:
        self.running, self.problem = True, ""

    def _remaining(self) -> Generator[list[Row], None, None]:
        finished = {tuple(row[column] for column in PROBLEM_COLUMNS) for row in self.rows}
        trials = (trial for trial in self.sweep.trials() if trial.key not in finished)
        return run_trials(trials, _EXECUTOR, in_flight=_THREADS, patience=0.1)


def show_experiment(frame: ViewFrame, name: str, wanted: Sweep, controls: Sequence[Widget] = ()) -> Results | None:
    """Show the frame's stored results, or the visitor's own run of `wanted`, with the buttons that start and stop it.

    `controls` are further settings of that run. Return the visitor's results, if they are what is shown.
    It takes the button, and never a link, to start a run.
    """
    key = f"live_{name}"
    live: LiveSweep | None = st.session_state.get(key)
    with st.sidebar:
        st.subheader("Your own run", anchor=False)
        for control in controls:
            control_widgets.draw(control, frame.values)
        st.number_input("Trials a cell", *TRIALS.ends, key="trials")
        st.number_input("Base seed", *SEEDS.ends, key="seed", help="The stored results use 0.")
    with frame.bar:
        _buttons(key, wanted)
    with frame.notices:
        if live and live.running:
            st.progress(live.done / len(live.sweep), live.status())
        if problem := st.session_state.pop("live_refusal", "") or (live and live.problem):
            st.warning(problem)
    own = live.results() if live and live.rows else None
    frame.show(Upload(own.credit, lambda _: own, is_growing=True) if own else None)
    return own


def keep_running(name: str) -> None:
    """Call last in the page, once everything is drawn."""
    live: LiveSweep | None = st.session_state.get(f"live_{name}")
    if live and live.running:
        live.advance()
        st.rerun()


def _buttons(key: str, wanted: Sweep) -> None:
    live: LiveSweep | None = st.session_state.get(key)

    def start() -> None:
        chosen = {"repeats": st.session_state.trials, "base_seed": st.session_state.seed}
        try:
            st.session_state[key] = LiveSweep(replace(wanted, **chosen))
        except ValueError as error:
            st.session_state.live_refusal = str(error)

    if live and live.running:
        st.button("Stop", icon=":material/stop:", on_click=live.stop, key=f"{key}_stop")
        return
    st.button("Run it yourself", type="primary", icon=":material/play_arrow:", on_click=start, key=f"{key}_run")
    if live:
        if live.done < len(live.sweep):
            st.button("Continue", on_click=live.resume)
        st.button("Back to stored results", on_click=lambda: st.session_state.pop(key, None))
