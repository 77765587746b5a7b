"""The talk on the playground's page: the slide that is up, the next one, and the download."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import segno
import streamlit as st

from ..playground.runs import compute_run, is_heavy
from ..playground.scan import Scan
from ..playground.settings import Settings
from ..server import network, queues
from ..server.progress import Progress, Watched
from ..ui.feed import Feed
from . import talks
from .contents import content_of
from .export import talk_html
from .links import RunShown
from .script import Slide


class Stage:
    """The talk as it stands in this run of the page."""

    def __init__(self) -> None:
        self.mistake = ""
        try:
            self._talk = talks.current()
        except (ValueError, OSError) as error:
            self._talk, self.mistake = talks.Talk([], [], []), str(error)

    def settle(self, settings: Settings) -> tuple[Settings, list[str]]:
        """A slide is shown on stage, and that of a run brings its own settings."""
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
        return {"talk": self._talk.outline() | _invitation(), "slide": slide and content_of(slide, progress)}

    def prepare_next_slide(self, settings: Settings, progress: Progress) -> None:
        """While the speaker talks, so that the clicker does not wait, and the speaker's window can show it."""
        slide = self._slide(settings)
        if not (slide and (following := self._talk.after(slide))):
            return
        shown, interrupt = following.shown, progress.allow_interruption
        aside = Watched(lambda: queues.give_way(interrupt, 0.02))
        with queues.BACKGROUND.turn(lambda _: interrupt()), st.container(key="next_feed"):
            Feed("next_slide").send(content_of(following, aside))
        if isinstance(shown, RunShown):
            solved = shown.settings.resolved()[0]
            with (queues.HEAVY if is_heavy(solved) else queues.BACKGROUND).turn(lambda _: interrupt()):
                compute_run(solved, lambda *_: interrupt(), workers=None if is_heavy(solved) else queues.WORKERS)
            for _ in Scan(replace(shown.settings, stage=True)).fill(interrupt) if solved.is_scanning else ():
                pass

    def download_button(self) -> None:
        st.download_button(
            "Export the talk",
            self._exported,
            "talk.html",
            "text/html",
            help="Every slide, with its notes, in one offline file. Allow a minute.",
            on_click="ignore",
            icon=":material/slideshow:",
            disabled=bool(self.mistake),
        )

    def _exported(self) -> str:
        # One at a time, so that a class that all click at once solves the talk once.
        with queues.EXPORTS.turn(lambda _: None):
            return talk_html(self._talk)

    def _slide(self, settings: Settings) -> Slide | None:
        if settings.slide == "off":
            return None
        return self._talk.find(settings.slide) or talks.our_pictures().get(settings.slide)


def _invitation() -> dict[str, str]:
    with suppress(segno.DataOverflowError):
        if address := network.address_for_others(st.context.url):
            return {"address": address, "code": segno.make_qr(address).png_data_uri(scale=1)}
    return {}
