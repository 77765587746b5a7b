"""The figures of Solve and of Scale."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import figure, markers

from ..colours import GUESS, MARK, SOLVED
from .small_run import PROBLEM, Iteration
from .traces import arrows, dots, in_tenths, largest_first

_HEIGHT = 330
_LEAST_RANKS = 20  # Scale's figure shows at least this many of the largest entries.


def solve_figure(step: Iteration) -> go.Figure:
    positions, held = np.arange(len(step.x)), np.flatnonzero(step.before)
    reach = 1.15 * np.abs([step.before, step.x]).max()
    traces = (
        dots(held, step.before[held], "the guess c"),
        _bars(positions, step.x, "x, after Solve"),
        arrows(held, step.before[held], step.x[held], SOLVED, "pull"),
        markers(PROBLEM.x, "truth", "true spike", 18),
    )
    return figure("position", "value", *traces, height=_HEIGHT, yaxis={"range": [-reach, reach]})


def scale_figure(step: Iteration) -> go.Figure:
    order = largest_first(step.x)[: max(_LEAST_RANKS, step.rho + 5)]
    rank, size, after = np.arange(1, len(order) + 1), np.abs(step.x[order]), np.abs(step.after[order])
    is_spike, pushed = PROBLEM.x[order] != 0, slice(1, step.rho)
    cut = {"x": step.rho + 0.5, "y": 1, "yref": "paper", "xanchor": "left", "yanchor": "top", "showarrow": False}
    return figure(
        f"the {len(order)} largest entries of x",
        "size",
        dots(rank, after, "the next guess c"),
        _bars(rank, size, "x"),
        arrows(rank[pushed], size[pushed], after[pushed], GUESS, "push, in units"),
        _labels(rank[pushed], after[pushed], in_tenths(step.pushes[order][pushed])),
        markers(np.abs(PROBLEM.x[order]), "truth", "true spike", 18).update(x=rank[is_spike]),
        height=_HEIGHT,
        yaxis={"range": [-0.06 * after.max(), 1.17 * after.max()]},
        shapes=[{"type": "line", "x0": cut["x"], "x1": cut["x"], "y0": 0, "y1": 1, "yref": "paper", "line": MARK}],
        annotations=[cut | {"text": f" cut at ρ = {step.rho}", "font": {"size": 15}}],
    )


def _bars(places: Array, values: Array, name: str) -> dict[str, Any]:
    style = {"width": 0.7, "marker": {"color": SOLVED}, "opacity": 0.45}
    return {"type": "bar", "x": places, "y": values, "name": name, **style}


def _labels(places: Array, heights: Array, texts: list[str]) -> dict[str, Any]:
    # The markers are invisible. They keep each label clear of its dot.
    style = {"mode": "markers+text", "marker": {"size": 10, "opacity": 0}, "textposition": "top center"}
    return {"x": places, "y": heights, "text": texts, "showlegend": False, "hoverinfo": "skip", **style}
