"""The whole talk as one HTML file that needs no network and no Python."""

from collections.abc import Callable
from typing import Any

from ..playground.player_data import payload
from ..playground.presets import PRESETS
from ..playground.runs import compute_run
from ..playground.scan import Scan
from ..web.export import page_html
from .slides import SLIDES, slide_payload
from .stops import STOPS, Stop


def talk_html(report: Callable[[str], None] = lambda _: None) -> str:
    stops = []
    for position, stop in enumerate(STOPS):
        report(stop.name)
        title = f"{position + 1} · {PRESETS[position].title}" if position < len(PRESETS) else "Find the breaking point"
        stops.append({"name": stop.name, "title": title} | _content(stop))
    return page_html("the talk", {"stops": stops, "presets": len(PRESETS)}, "talk/exported_talk.js")


def _content(stop: Stop) -> dict[str, Any]:
    if stop.name in SLIDES:
        return {"title": SLIDES[stop.name].title, "slide": slide_payload(stop.name)}
    content: dict[str, Any] = {"run": payload(compute_run(stop.settings))}
    if stop.settings.is_scanning:
        scan = Scan(stop.settings)
        for _ in scan.fill(lambda: None):
            pass
        content["scan"] = scan.payload()
    return content
