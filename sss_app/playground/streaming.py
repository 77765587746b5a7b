"""Solve and show at once: the player gets the first iteration straight away, and the rest as it comes."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from ..server import parcels, previews, queues
from ..server.progress import Progress
from ..ui.feed import Feed
from . import runs, state
from .player import show_player
from .player_data import identity, partial_payload, payload
from .recording import Recording
from .round_robin import suits_a_worker
from .scan import Scan

_SCAN_GAP_SECONDS = 0.3


class Stream:
    """Create it where the player belongs in the page. `after_first_frame` is called with each later sending."""

    def __init__(self, view: state.View, progress: Progress, after_first_frame: Callable[[], None]) -> None:
        self._view, self._progress, self._after_first_frame = view, progress, after_first_frame
        self._settings = view.settings.resolved()[0]
        self.scan = Scan(view.settings) if view.settings.is_scanning else None
        self._place, self._is_shown = st.container(), False
        with st.container(key="feeds"):
            self._run_feed, self._scan_feed = Feed("run"), Feed("scan")
        self._talk: dict[str, Any] = {}

    @property
    def starts_at_once(self) -> bool:
        return not runs.is_heavy(self._settings) and self._settings.slide == "off"

    def play(self, talk: dict[str, Any]) -> runs.Run:
        """`talk` goes to the player with the run."""
        self._talk = talk
        settings, heavy = self._settings, runs.is_heavy(self._settings)
        is_light = suits_a_worker(settings) and not heavy
        if is_light and not runs.cached_run(settings):
            self._send_quick_lanes()
        if (run := runs.cached_run(settings)) is None:
            with self._progress.turn(heavy):
                # Where no previews keep a worker warm, a lone visitor would wait for one to start.
                workers = queues.WORKERS if is_light and (previews.are_served() or queues.QUICK.is_full) else None
                run = runs.compute_run(settings, self._progress, self._watch, workers=workers)
        # The run that a visitor arrives at is likely the one that they will come back to.
        self._send(parcels.wrapped(payload(run)) if self._view.has_arrived and previews.are_served() else payload(run))
        return run

    def fill_scan(self) -> None:
        if not self.scan:
            return
        due = 0.0
        for _ in self.scan.fill(self._progress.allow_interruption):
            sent = self.scan.payload()
            if time.monotonic() >= due or all(sent["steps"]):
                self._scan_feed.send(sent | {"run": identity(self._settings)})
                due = time.monotonic() + _SCAN_GAP_SECONDS

    def _send_quick_lanes(self) -> None:
        """They do not wait behind anyone's SSS."""
        with queues.GLANCES.turn(lambda _: self._progress.allow_interruption()):
            tracks = runs.at_a_glance(self._settings, self._progress.allow_interruption).tracks
        if len(tracks) < len(runs.methods_of(self._settings)):
            self._watch({method: track.recording for method, track in tracks.items()})

    def _watch(self, so_far: dict[str, Recording]) -> None:
        # With others waiting, the rest is better sent once, when it is all there.
        if not (self._is_shown and queues.QUICK.is_queued):
            self._send(partial_payload(self._settings, so_far))

    def _send(self, run: dict[str, Any]) -> None:
        if self._is_shown:
            self._run_feed.send(run)
            self._after_first_frame()
            return
        self._is_shown = True
        self.show(self._talk | {"run": run, "scan": self.scan and self.scan.payload()})

    def show(self, content: dict[str, Any]) -> None:
        view = self._view
        manner = {"stage": view.settings.stage, "loop": view.settings.loop, "brisk": view.brisk, "obeyed": view.obeyed}
        # What a preview is asked for with, besides the sliders' values.
        link = {"link": view.settings.solved.to_query()} if previews.are_served() else {}
        with self._place:
            show_player(content | manner | link, state.receive)
