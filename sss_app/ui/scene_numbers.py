"""The numbers behind a scene, as CSV: every point of its charts, and the scores of its pictures."""

import base64
import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..views import Chart, Picture, Scene
from ..views.payload import figure_json
from .tables import csv_text

_HEADER = ("panel", "series", "x", "y", "z", "x_axis", "y_axis")


def numbers_csv(scene: Scene) -> str:
    """Return a row for each point."""
    rows: list[tuple[Any, ...]] = [_HEADER]
    for panel in scene:
        if isinstance(panel, Chart):
            rows += _chart_rows(panel)
        elif isinstance(panel, Picture):
            rows += [(panel.name, panel.label, "", value, "", "", name) for name, value in panel.numbers.items()]
    return csv_text(rows)


def _chart_rows(chart: Chart) -> Iterator[tuple[Any, ...]]:
    figure = json.loads(figure_json(chart.figure))
    for trace in figure["data"]:
        # A trace that says nothing on hover and has no name only decorates, as the stems under markers do.
        if trace.get("hoverinfo") == "skip" and not trace.get("name"):
            continue
        titles = [_axis_title(figure["layout"], trace, letter) for letter in "xy"]
        for point in _points(trace):
            yield (chart.name, trace.get("name", ""), *point, *titles)


def _points(trace: dict[str, Any]) -> Iterator[tuple[Any, Any, Any]]:
    """Yield each x, y and z. A heat map has a z for every pair of x and y, or lists its cells one by one."""
    if "z" in trace:
        z = _listed(trace["z"])
        if not isinstance(z[0], list):
            yield from zip(_listed(trace["x"]), _listed(trace["y"]), z, strict=True)
            return
        xs, ys = _coordinates(trace, "x", len(z[0])), _coordinates(trace, "y", len(z))
        yield from ((x, y, value) for y, row in zip(ys, z, strict=False) for x, value in zip(xs, row, strict=False))
        return
    count = len(_listed(trace.get("y", trace.get("x", []))))
    for x, y in zip(_coordinates(trace, "x", count), _coordinates(trace, "y", count), strict=False):
        if y is not None and y == y:  # None and NaN mark a break in a line.
            yield x, y, ""


def _coordinates(trace: dict[str, Any], letter: str, count: int) -> list[Any]:
    if letter in trace:
        return _listed(trace[letter])
    return [trace.get(f"{letter}0", 0) + i * trace.get(f"d{letter}", 1) for i in range(count)]


def _listed(array: Any) -> list[Any]:
    """Return a list from either of the forms in which Plotly's JSON holds an array."""
    if not isinstance(array, dict):
        return list(array)
    values = np.frombuffer(base64.b64decode(array["bdata"]), array["dtype"])
    return list(values.reshape([int(size) for size in str(array.get("shape", -1)).split(",")]).tolist())


def _axis_title(layout: dict[str, Any], trace: dict[str, Any], letter: str) -> str:
    title = layout.get(f"{letter}axis{trace.get(f'{letter}axis', letter)[1:]}", {}).get("title", "")
    return str(title.get("text", "") if isinstance(title, dict) else title)
