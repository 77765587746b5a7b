"""A scene as web/view/ reads it: JSON, with its Markdown turned into HTML."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from plotly.io import to_json

from .controls import Values
from .maths import mathml
from .scene import Chart, Panel, Picture, Scene, Text

_ROW = 12


def _mathml(latex: str, options: dict[str, Any]) -> str:
    return mathml(latex, options["display_mode"])


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_MARKDOWN.use(dollarmath_plugin, double_inline=True, allow_labels=False, renderer=_mathml)


@lru_cache(256)
def as_html(markdown: str) -> str:
    """Render Markdown and its maths. Any HTML in it stays text."""
    return str(_MARKDOWN.render(markdown))


def figure_json(figure: Any) -> str:
    """Return a Plotly figure or its dict as JSON, without a template, since the browser supplies the theme."""
    plain = figure if isinstance(figure, dict) else figure.to_dict()
    layout = {name: value for name, value in plain.get("layout", {}).items() if name != "template"}
    return str(to_json({"data": plain["data"], "layout": layout}, validate=False))


def scene_payload(scene: Scene) -> dict[str, Any]:
    return {
        "panels": _row(scene.panels),
        "details": _row(scene.details),
        "finding": None if scene.finding is None else as_html(scene.finding),
        "credit": scene.credit,
        "warning": scene.warning,
        "label": scene.label,
        "layout": scene.layout,
        "isComplete": scene.is_complete,
        "previewsAll": scene.previews_all,
        "previewsNext": scene.previews_next,
    }


def zoom_of(values: Values) -> tuple[int, int, int]:
    """Return how many times the pictures are magnified, and about which x and y in per cent."""
    return values.get("zoom", 1), values.get("x", 50), values.get("y", 50)


def panel_payload(panel: Panel, neighbours: int = 1) -> dict[str, Any]:
    common = {
        "name": panel.name,
        "width": panel.width or _ROW / neighbours,
        "phoneWidth": panel.phone_width or (_ROW / 2 if isinstance(panel, Picture) else _ROW),
        "isFixed": panel.is_fixed,
        "isPending": panel.is_pending,
    }
    if isinstance(panel, Text):
        return common | {"kind": "text", "html": as_html(panel.markdown or "")}
    if isinstance(panel, Chart):
        figure = None if panel.figure is None else figure_json(panel.figure)
        words = {"alt": panel.alt, "title": as_html(panel.title), "leastHeight": panel.least_height}
        return common | words | {"kind": "chart", "figure": figure, "isClickable": panel.is_clickable}
    return common | {
        "kind": "picture",
        "label": panel.label,
        "numbers": dict(panel.numbers),
        "note": panel.note,
        "colour": panel.colour,
        "ratio": panel.ratio,
        "frames": [frame._asdict() for frame in panel.frames],
        "isData": panel.is_data,
        "isSolving": panel.is_solving,
        **panel.for_viewer,
    }


def _row(panels: Sequence[Panel]) -> list[dict[str, Any]]:
    return [panel_payload(panel, len(panels)) for panel in panels]
