"""The shared style of Plotly figures, and traces in each method's colour."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from ..linalg.arrays import Array
from .looks import LOOKS, look_of

CONFIG = {
    "displaylogo": False,
    "showTips": False,
    "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d"]],
}
GUIDE_LINE = {"color": LOOKS["truth"].colour, "width": 1.5, "dash": "dash"}
HIGHLIGHT = "#e69f00"


def axis(title: str) -> dict[str, Any]:
    return {
        "title": {"text": title, "font": {"size": 15}, "standoff": 8},
        "tickfont": {"size": 14},
        "exponentformat": "power",
        "minorloglabels": "complete",
    }


def figure(x_title: str, y_title: str, *traces: Any, height: int = 380, **layout: Any) -> go.Figure:
    style = {
        "height": height,
        "font": {"size": 14},
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": {"size": 14}},
        "xaxis": axis(x_title),
        "yaxis": axis(y_title),
    }
    # Merge the dicts here. Plotly's `update_layout` would take several times as long as the rest of the figure.
    return go.Figure(list(traces), _merged(style, layout))


def _merged(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {name: _merged(base.get(name), value) for name, value in changes.items()}


def markers(x: Array, method: str, name: str = "", size: int = 9, zeros: bool = False) -> go.Scatter:
    """The non-zero entries of x, in a method's colour and shape."""
    look = look_of(method)
    shown = np.arange(len(x)) if zeros else np.flatnonzero(x)
    outline = {"width": 2 if look.symbol.endswith("open") else 0}
    style = {"color": look.colour, "symbol": look.symbol, "size": size, "line": outline}
    return go.Scatter(x=shown, y=x[shown], mode="markers", marker=style, name=name or look.label)


def stems(x: Array, method: str = "truth", name: str = "", size: int = 14) -> list[go.Scatter]:
    shown = np.flatnonzero(x)
    heights = np.column_stack([np.zeros(len(shown)), x[shown], np.full(len(shown), np.nan)]).ravel()
    line = {"color": look_of(method).colour, "width": 1}
    sticks = go.Scatter(x=np.repeat(shown, 3), y=heights, mode="lines", line=line, showlegend=False, hoverinfo="skip")
    return [sticks, markers(x, method, name, size)]


def curve(x: Any, y: Any, method: str, name: str = "", dots: bool = False, **line: Any) -> go.Scatter:
    look = look_of(method)
    return go.Scatter(
        x=np.asarray(x),
        y=np.asarray(y),
        name=name or look.label,
        mode="lines+markers" if dots else "lines",
        line={"color": look.colour, "width": 2} | line,
        marker={"symbol": look.symbol, "size": 8},
    )


def split_bars(x: Array, y: Array, chosen: Array, method: str, name: str) -> list[go.Bar]:
    """The `chosen` bars in a method's colour, and the rest in a paler shade of it."""
    return [
        go.Bar(x=x[chosen], y=y[chosen], width=0.8, marker_color=look_of(method).colour, name=name),
        go.Bar(
            x=x[~chosen], y=y[~chosen], width=0.8, marker_color=look_of(method).colour, opacity=0.3, name="left out"
        ),
    ]
