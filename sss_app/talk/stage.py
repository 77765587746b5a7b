"""The talk on the playground's page: the slide that is up, the next one, and the download."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import segno
import streamlit as st

from ..playground.runs import compute_run
from ..playground.settings import Settings
from ..playground.slider_sweep import SliderSweep
from ..server import network
from ..server.jobs import Priority
from ..server.progress import Progress
from ..ui.feed import Feed
from ..ui.progress_bar import stop_if_superseded
from ..views import Download
from . import talks
from .contents import content_of
from .export import talk_html
from .links import RunShown
from .slides import Slide


class Stage:
    """The talk as it stands in this run of the page."""

    def __init__(self) -> None:
        self.mistake = ""
        try:
            self._talk = talks.current()
        except (ValueError, OSError) as error:
            self._talk, self.mistake = talks.Talk([], [], []), str(error)

    def resolve_slide(self, settings: Settings) -> tuple[Settings, list[str]]:
        """Return the settings that the named slide shows, and any notice. A slide is always shown on stage."""
        if settings.slide == "off":
            return settings, []
        if (slide := self._slide(settings)) is None:
            notice = "This talk has no such slide, so the playground is shown."
            return (settings, []) if self.mistake else (replace(settings, slide="off"), [notice])
        own = slide.shown.settings if isinstance(slide.shown, RunShown) else settings
        return replace(own, stage=True, loop=False, slide=slide.name), []

    def shows_a_run(self, settings: Settings) -> bool:
        slide = self._slide(settings)
        return slide is None or isinstance(slide.shown, RunShown)

    def for_the_player(self, settings: Settings, progress: Progress) -> dict[str, Any]:
        slide = self._slide(settings)
        if not settings.stage:
            return {}
        outline = self._talk.outline() | _invitation() | {"remarks": self._talk.remarks}
        return {"talk": outline, "slide": slide and content_of(slide, progress)}

    def prepare_next_slide(self, settings: Settings) -> None:
        """Compute the next slide while the speaker talks, so that it comes at once and the notes can show it."""
        slide = self._slide(settings)
        if not (slide and (following := self._talk.after(slide))):
            return
        progress = Progress(stop_if_superseded, Priority.BACKGROUND)
        with st.container(key="next_feed"):
            Feed("next_slide").send(content_of(following, progress))
        if isinstance(shown := following.shown, RunShown):
            compute_run(shown.settings.runnable, progress)
            for _ in SliderSweep(shown.settings).fill(progress) if shown.settings.has_sweep else ():
                pass

    def downloads(self) -> list[Download]:
        whole = Download("Export the talk (allow a minute)", "talk.html", "text/html", lambda: talk_html(self._talk))
        return [] if self.mistake else [whole]

    def _slide(self, settings: Settings) -> Slide | None:
        if settings.slide == "off":
            return None
        return self._talk.find(settings.slide) or talks.our_pictures().get(settings.slide)


def _invitation() -> dict[str, str]:
    with suppress(segno.DataOverflowError):
        if address := network.address_for_others(st.context.url):
            return {"address": address, "code": segno.make_qr(address).png_data_uri(scale=1)}
    return {}
