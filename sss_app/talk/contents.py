"""A slide as the browser reads it."""

import json
from typing import Any

import plotly.graph_objects as go

from ..playground.player_data import in_words
from ..playground.runs import truth_of
from ..server.cache import SharedCache
from ..server.progress import Progress
from ..ui.charts import figure, stems
from ..ui.stills import Still
from .links import RunShown, StillsShown
from .script import Slide

_STEPS: SharedCache[list[dict[str, Any]]] = SharedCache(24, lambda steps: len(json.dumps(steps)))


def content_of(slide: Slide, progress: Progress) -> dict[str, Any]:
    """A run itself is sent apart, as on the playground. Its step here stands for it in the speaker's window."""
    shown, content = slide.shown, {"name": slide.name, "headline": slide.headline}
    if isinstance(shown, RunShown):
        settings = shown.settings.resolved()[0]
        spikes = figure("position", "value", *stems(truth_of(settings), size=7), showlegend=False)
        steps = [_step(Still(in_words(settings), figures=[spikes]))]
        return content | {"kind": "run", "plot": shown.plot, "lanes": shown.lanes, "steps": steps}
    if isinstance(shown, StillsShown):
        steps = _STEPS.get(shown.identity, lambda: [_step(shown.make(values, progress)) for values in shown.steps])
        return content | {"kind": "still", "steps": steps}
    return content | {"kind": "words", "steps": []}


def _step(still: Still) -> dict[str, Any]:
    pictures = [picture._asdict() for picture in still.pictures]
    return still._asdict() | {"pictures": pictures, "figures": list(map(_plain, still.figures))}


def _plain(made: go.Figure) -> dict[str, Any]:
    return json.loads(go.Figure(made).update_layout(template="none").to_json())
