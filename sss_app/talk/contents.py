"""A slide as the browser reads it."""

from dataclasses import asdict
from typing import Any

from ..playground.player_data import in_words
from ..playground.runs import truth_of
from ..server.progress import Progress
from ..ui.charts import figure, stems
from ..views import Chart, Request, Scene, Values, View
from ..views.computing import last_scene
from ..views.payload import scene_payload, zoom_of
from .links import RunShown, ViewShown
from .slides import Slide


def content_of(slide: Slide, progress: Progress) -> dict[str, Any]:
    """Return the slide's words and the scene of each of its steps.

    A run is sent separately, as on the playground. Its one step here is its thumbnail in the speaker's window.
    """
    shown, words = slide.shown, slide.words and asdict(slide.words)
    content: dict[str, Any] = {"name": slide.name, "headline": slide.headline, "words": words}
    if isinstance(shown, RunShown):
        settings = shown.settings.runnable
        spikes = figure("position", "value", *stems(truth_of(settings), size=7), showlegend=False)
        steps = [scene_payload(Scene([Chart("truth", spikes, "The true signal")], in_words(settings)))]
        return content | {"kind": "run", "plot": shown.plot, "lanes": shown.lanes, "plays": shown.plays, "steps": steps}
    if isinstance(shown, ViewShown):
        steps = [_step(shown.view, values, progress) for values in shown.steps]
        return content | {"kind": "view", "steps": steps, "arrows": [arrow._asdict() for arrow in shown.arrows]}
    return content | {"kind": "words", "steps": []}


def _step(view: View, values: Values, progress: Progress) -> dict[str, Any]:
    payload = last_scene(view, Request(values, progress, on_slide=True)).payload
    # A slide shows the main panels alone, and each picture as it is at the end.
    panels = [panel | {"frames": panel["frames"][-1:]} if "frames" in panel else panel for panel in payload["panels"]]
    label = payload["label"] or view.describe(values, main_only=True)
    return payload | {"panels": panels, "details": [], "label": label, "zoom": zoom_of(values)}
