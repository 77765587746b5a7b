"""A whole talk as one HTML file that needs no network and no Python."""

from collections.abc import Callable
from typing import Any

from ..playground.player_data import payload
from ..playground.presets import PRESETS
from ..playground.runs import compute_run
from ..playground.slider_sweep import SliderSweep
from ..server.progress import Progress
from ..web.export import page_html
from .contents import content_of
from .links import RunShown
from .slides import Slide
from .talks import Talk


def talk_html(talk: Talk, report: Callable[[str], None] = lambda _: None) -> str:
    contents = {}
    for slide in (*talk.slides, *talk.spares):
        report(slide.headline)
        contents[slide.name] = {"slide": content_of(slide, Progress())} | _run(slide)
    data = {"talk": talk.outline(), "contents": contents, "presets": _preset_slides(talk)}
    return page_html(talk.slides[0].headline, data, "talk/exported_talk.js", "talk/printing")


def _run(slide: Slide) -> dict[str, Any]:
    if not isinstance(slide.shown, RunShown):
        return {}
    settings = slide.shown.settings
    content: dict[str, Any] = {"run": payload(compute_run(settings.runnable))}
    if settings.has_sweep:
        sweep = SliderSweep(settings)
        for _ in sweep.fill(Progress()):
            pass
        content["sweep"] = sweep.payload()
    return content


def _preset_slides(talk: Talk) -> list[str]:
    """Return the slides that the number keys and the loop go to, or none unless the talk has one for each preset."""
    slides = (*talk.slides, *talk.spares)
    names = {slide.shown.settings: slide.name for slide in slides if isinstance(slide.shown, RunShown)}
    if not all(preset.settings in names for preset in PRESETS):
        return []
    return [names[preset.settings] for preset in PRESETS]
