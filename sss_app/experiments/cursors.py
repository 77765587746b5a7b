"""Mark the slider's value on a figure. The figure is a dict that others share, so it is copied and never changed."""

from typing import Any

from sss_core.plotting.charts import HIGHLIGHT

Figure = dict[str, Any]


def with_line(figure: Figure, x: float) -> Figure:
    return _with_shape(figure, {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"})


def with_outline(figure: Figure, axis: str, centre: float, width: float) -> Figure:
    """Outline a column, if `axis` is "x", or a row, if it is "y"."""
    other = "y" if axis == "x" else "x"
    along = {f"{axis}0": centre - width / 2, f"{axis}1": centre + width / 2}
    return _with_shape(figure, {"type": "rect", **along, f"{other}0": 0, f"{other}1": 1, f"{other}ref": "paper"})


def _with_shape(figure: Figure, shape: dict[str, Any]) -> Figure:
    shapes = [*figure["layout"].get("shapes", ()), shape | {"line": {"color": HIGHLIGHT, "width": 3}}]
    return figure | {"layout": figure["layout"] | {"shapes": shapes}}
