"""“Run it yourself”: a sweep that advances only while its visitor's page keeps asking for more.

Leaving the page or closing the tab therefore stops it, and what was done stays in the session.
"""

import threading
import time
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from sss_core.experiments.engine import run_trials
from sss_core.experiments.store import as_csv, as_table, stored_table
from sss_core.experiments.sweeps import Sweep
from sss_core.experiments.trials import PROBLEM_COLUMNS, Row
from sss_core.limits import APP_LIMITS

from ..server.jobs import Priority, without_updates
from ..server.progress import Progress
from ..ui import address
from ..ui.progress_bar import WORKER_ENDED
from ..views.parsing import Within
from .captions import settings_of

_SECONDS_BETWEEN_DRAWINGS = 1.5
_TRIALS, _SEEDS = Within(1, 200), Within(0, 10**6)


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
        self._results: Generator[list[Row], None, None] | None = None
        # A page that is being superseded can overlap with its successor.
        self._lock = threading.Lock()

    @property
    def done(self) -> int:
        return len(self.rows) // len(self.sweep.contenders)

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


def show_experiment(name: str, stored: Sweep, wanted: Sweep, draw: Callable[[pd.DataFrame], None]) -> None:
    """Draw the stored results, or the visitor's own run of `wanted`, under a bar that starts and stops it.

    The page's address keeps `trials` and `seed`. It takes the button to start a run.
    """
    key = f"live_{name}"
    live: LiveSweep | None = st.session_state.get(key)
    own = shows_own_run(name)
    table = as_table(live.rows) if live and own else stored_table(stored.name)
    with st.container(gap="xsmall"):
        _bar(key, wanted, table)
        if live and live.running:
            st.progress(live.done / len(live.sweep), live.status())
        if live and own:
            st.caption(f"**Your run**, {live.done:,} of {len(live.sweep):,} trials: {settings_of(live.sweep)}.")
        else:
            st.caption(f"**Stored results** from `sss reproduce`: {settings_of(stored)}. The CSV has every seed.")
        if problem := st.session_state.pop("live_refusal", "") or (live and live.problem):
            st.warning(problem)
    draw(table)


def shows_own_run(name: str) -> bool:
    live: LiveSweep | None = st.session_state.get(f"live_{name}")
    return live is not None and bool(live.rows)


def keep_running(name: str) -> None:
    """Call last in the page, once everything is drawn."""
    live: LiveSweep | None = st.session_state.get(f"live_{name}")
    if live and live.running:
        live.advance()
        st.rerun()


def _bar(key: str, wanted: Sweep, table: pd.DataFrame) -> None:
    live: LiveSweep | None = st.session_state.get(key)
    address.linked("trials", wanted.repeats, _TRIALS)
    address.linked("seed", 1, _SEEDS)

    def start() -> None:
        chosen = {"repeats": st.session_state.trials, "base_seed": st.session_state.seed}
        try:
            st.session_state[key] = LiveSweep(replace(wanted, **chosen))
        except ValueError as error:
            st.session_state.live_refusal = str(error)

    with st.container(horizontal=True, vertical_alignment="center"):
        if live and live.running:
            st.button("Stop", icon=":material/stop:", on_click=live.stop, key=f"{key}_stop")
        else:
            st.button(
                "Run it yourself",
                type="primary",
                icon=":material/play_arrow:",
                on_click=start,
                key=f"{key}_run",
            )
        with st.popover("Trials and seed"):
            st.number_input("Trials a cell", *_TRIALS.ends, key="trials")
            st.number_input("Base seed", *_SEEDS.ends, key="seed", help="The stored results use 0.")
        st.download_button(
            "CSV",
            lambda: as_csv(table),
            f"{wanted.name}.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
        if live and not live.running:
            if live.done < len(live.sweep):
                st.button("Continue", on_click=live.resume)
            st.button("Back to stored results", on_click=lambda: st.session_state.pop(key, None))
