"""The talk on the playground's page: the slide that is up, the next one, and the download."""

from typing import Any

import streamlit as st

from ..playground.scan import Scan
from ..playground.settings import Settings
from ..server import queues
from ..server.progress import Progress
from . import stops
from .export import talk_html
from .slides import SLIDES, ready_slide, slide_payload


def current_slide(settings: Settings, progress: Progress) -> dict[str, Any] | None:
    if settings.slide not in SLIDES or ready_slide(settings.slide):
        return ready_slide(settings.slide)
    with progress.turn(heavy=True):
        return slide_payload(settings.slide, progress.counting("Solving this slide"))


def prepare_next_slide(settings: Settings, progress: Progress) -> None:
    """While the speaker talks, so that the clicker does not wait."""
    following = stops.apply(settings, "next")
    if settings.stage and following.is_scanning:
        for _ in Scan(following).fill(progress.allow_interruption):
            pass
    elif settings.stage and following.slide in SLIDES and not ready_slide(following.slide):
        with queues.BACKGROUND.turn(lambda _: progress.allow_interruption()):
            slide_payload(following.slide, lambda _: queues.give_way(progress.allow_interruption))


def download_button() -> None:
    st.download_button(
        "Export the talk",
        _exported,
        "talk.html",
        "text/html",
        help="Every preset, a scan, a lesson, MRI and the photograph, in one offline file. Allow half a minute.",
        on_click="ignore",
        icon=":material/slideshow:",
    )


def _exported() -> str:
    # One at a time, so that a class that all click at once solves the talk once.
    with queues.EXPORTS.turn(lambda _: None):
        return talk_html()
