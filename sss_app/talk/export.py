"""A whole talk as one HTML file that needs no network and no Python."""

from collections.abc import Callable

from ..playground.presets import PRESETS
from ..server.progress import Progress
from ..web.export import page_html
from .contents import content_of, run_content
from .links import RunShown
from .talks import Talk


def talk_html(talk: Talk, report: Callable[[str], None] = lambda _: None) -> str:
    contents = {}
    for slide in (*talk.slides, *talk.spares):
        report(slide.headline)
        run = run_content(slide.shown.settings) if isinstance(slide.shown, RunShown) else {}
        contents[slide.name] = {"slide": content_of(slide, Progress())} | run
    data = {"talk": talk.outline(), "contents": contents, "presets": _preset_slides(talk)}
    return page_html(talk.slides[0].headline, data, "talk/exported_talk.js", "talk/printing")


def _preset_slides(talk: Talk) -> list[str]:
    """Return the slides that the number keys and the loop go to, or none unless the talk has one for each preset."""
    slides = (*talk.slides, *talk.spares)
    names = {slide.shown.settings: slide.name for slide in slides if isinstance(slide.shown, RunShown)}
    if not all(preset.settings in names for preset in PRESETS):
        return []
    return [names[preset.settings] for preset in PRESETS]
