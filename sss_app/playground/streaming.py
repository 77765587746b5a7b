"""Show the player as soon as the quick methods have answered, and send it the rest of the run as that is solved."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ..locations import plotly_js
from ..server.cached_payloads import cached_payload
from ..server.jobs import Cost, Priority
from ..server.progress import Progress
from ..server.throttle import Throttle
from ..ui.feed import Feed
from ..ui.progress_bar import stop_if_superseded
from ..web.components import component
from ..web.sources import PLAYER_MARKUP
from . import controls, runs, state
from .player_data import identity, partial_payload, payload
from .recording import Recording
from .slider_sweep import SliderSweep


class RunStream:
    """Create it where the player belongs in the page.

    Streamlit lets a component be shown once in a run of the page. So the first data goes to the player as the
    component's own, and later data goes through a `Feed`. `on_later_data` is called after each of those sendings.
    """

    def __init__(self, page: state.PageState, progress: Progress, on_later_data: Callable[[], None]) -> None:
        self._page, self._progress, self._on_later_data = page, progress, on_later_data
        self._settings = page.settings.runnable
        self.sweep = SliderSweep(page.settings) if page.settings.has_sweep else None
        self._place, self._is_shown = st.container(), False
        with st.container(key="feeds"):
            self._run_feed, self._sweep_feed = Feed("run"), Feed("sweep")
        self._talk: dict[str, Any] = {}

    @property
    def starts_at_once(self) -> bool:
        return runs.cost_of(self._settings) is not Cost.HEAVY and self._settings.slide == "off"

    def play(self, talk: dict[str, Any]) -> runs.Run:
        """Solve the run and send it to the player, along with `talk`, which holds the current slide on stage."""
        self._talk, settings = talk, self._settings
        run = runs.quick_run(settings, self._progress)
        if not run.is_complete:
            self._send_unfinished(run)
            # A heavy job may wait long for its slot, so quick methods that are still missing get a job of their own.
            if runs.cost_of(settings) is Cost.HEAVY:
                quick = runs.quick_methods(settings)
                light = [method for method in quick if runs.cost_of(settings, [method]) is not Cost.HEAVY]
                self._send_unfinished(runs.compute_run(settings, self._progress, light, cost=Cost.NORMAL))
            run = runs.compute_run(settings, self._progress, on_recordings=self._send_recordings)
        # A visitor is likely to come back to the run that they arrived at, so their browser gets to keep that one.
        self._send(cached_payload(payload(run)) if self._page.has_just_arrived else payload(run))
        return run

    def fill_sweep(self) -> None:
        """Solve the open slider sweep, if there is one, and send its steps as they come."""
        if not self.sweep:
            return
        # On stage an audience is waiting for the sweep, so it does not give way to other visitors.
        priority = Priority.INTERACTIVE if self._settings.stage else Priority.BACKGROUND
        sendings = Throttle(0.3)
        for _ in self.sweep.fill(Progress(stop_if_superseded, priority)):
            content = self.sweep.payload()
            if sendings.is_due() or all(content["steps"]):
                self._sweep_feed.send(content | {"run": identity(self._settings)})

    def show(self, content: dict[str, Any]) -> None:
        """Put the player on the page. Without a run in `content`, it shows only a slide."""
        page = self._page
        data = content | {
            "stage": page.settings.stage,
            "loop": page.settings.loop,
            "hasShortReplay": page.has_short_replay,
            "lastCommand": page.last_command,
            "sliders": controls.values_of(page.settings),
            # The browser adds the sliders' values to this link to ask for a preview.
            "link": page.settings.without_display_options.to_query(),
        }
        player = component("player/player_component.js", *PLAYER_MARKUP, plotly=plotly_js())
        with self._place:
            player(key="player", data=data, on_commands_change=state.receive_player_commands)

    def _send_unfinished(self, run: runs.Run) -> None:
        self._send_recordings({name: method_run.recording for name, method_run in run.method_runs.items()})

    def _send_recordings(self, recordings: dict[str, Recording]) -> None:
        self._send(partial_payload(self._settings, recordings))

    def _send(self, run: dict[str, Any]) -> None:
        if self._is_shown:
            self._run_feed.send(run)
            self._on_later_data()
        else:
            self._is_shown = True
            self.show(self._talk | {"run": run, "sweep": self.sweep and self.sweep.payload()})
