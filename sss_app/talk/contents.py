"""A slide, a view or a run as the browser reads it."""

from dataclasses import asdict
from typing import Any

from sss_core.plotting.charts import figure, stems

from ..playground.player_data import in_words, payload
from ..playground.runs import compute_run, truth_of
from ..playground.settings import Settings
from ..playground.slider_sweep import SliderSweep
from ..server.progress import Progress
from ..views import Chart, Request, Scene, View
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
        requests = (Request(values, progress, on_slide=True) for values in shown.steps)
        steps = [step_of(shown.view, request) | {"details": []} for request in requests]
        return content | {"kind": "view", "steps": steps, "arrows": [arrow._asdict() for arrow in shown.arrows]}
    return content | {"kind": "words", "steps": []}


def step_of(view: View, request: Request) -> dict[str, Any]:
    """Return the view's complete scene, with each picture as it is at the end."""
    scene = last_scene(view, request).payload
    panels = [panel | {"frames": panel["frames"][-1:]} if "frames" in panel else panel for panel in scene["panels"]]
    label = scene["label"] or view.describe(request.values, main_only=True)
    return scene | {"panels": panels, "label": label, "zoom": zoom_of(request.values)}


def run_content(settings: Settings) -> dict[str, Any]:
    """Return the whole run, and its slider sweep if it has one, for a page that has no server."""
    content: dict[str, Any] = {"run": payload(compute_run(settings.runnable))}
    if settings.has_sweep:
        sweep = SliderSweep(settings)
        for _ in sweep.fill(Progress()):
            pass
        content["sweep"] = sweep.payload()
    return content
