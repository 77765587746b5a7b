"""The figures of the three steps. The guess c and Scale's push are blue, and x and Solve's pull are brown."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from sss_core.linalg.arrays import Array

from ...ui.charts import figure, markers
from ..colours import GUESS, MARK, SOLVED
from .small_run import PROBLEM, Iteration, replay

_HEIGHT = 330
_LEAST_RANKS = 20  # Scale's figure shows at least this many of the largest entries.
_MOST_LABELS = 11  # With more entries than this, the numbers under the pulls would overlap.
_LEAST_TOTAL = 11  # The axis of the totals reaches at least this far, so that it stays still late in the run.


def solve_figure(step: Iteration) -> go.Figure:
    positions, held = np.arange(len(step.x)), np.flatnonzero(step.before)
    reach = 1.15 * np.abs([step.before, step.x]).max()
    traces = (
        _dots(held, step.before[held], "the guess c"),
        _bars(positions, step.x, "x, after Solve"),
        _arrows(held, step.before[held], step.x[held], SOLVED, "pull"),
        markers(PROBLEM.x, "truth", "true spike", 18),
    )
    return figure("position", "value", *traces, height=_HEIGHT, yaxis={"range": [-reach, reach]})


def moves_figure(step: Iteration) -> go.Figure:
    """Draw each entry of the guess, with the last Scale's push to its left and this Solve's pull to its right."""
    held = _held(step)
    rank, size, sign = np.arange(1, len(held) + 1), np.abs(step.before[held]), np.sign(step.before[held])
    traces = [_dots(rank, size, "the guess c", showlegend=False)]
    if step.number > 1:
        pushed_from = np.abs(replay(step.number - 1).x[held])
        traces.append(_arrows(rank[1:] - 0.2, pushed_from[1:], size[1:], GUESS, "Scale's push"))
        traces.append(_labels(rank[:1], size[:1], ["not<br>pushed"], "top center"))
    pulled_to = sign * step.x[held]
    traces.append(_arrows(rank + 0.2, size, pulled_to, SOLVED, "Solve's pull"))
    if len(held) <= _MOST_LABELS:
        traces.append(_labels(rank + 0.2, np.minimum(pulled_to, size), _in_tenths(step.pulls[held]), "bottom center"))
    axes = {
        "xaxis": {"dtick": math.ceil(len(held) / 10), "range": [0.2, len(held) + 0.8]},
        "yaxis": {"range": [min(0, 1.1 * pulled_to.min()), 1.2 * max(size.max(), pulled_to.max())]},
    }
    return figure(f"the {len(held)} entries in the guess", "size", *traces, height=_HEIGHT, showlegend=True, **axes)


def totals_figure(step: Iteration) -> go.Figure:
    """Lay the pushes end to end, and the pulls below them. Each row ends with the 1 that Select's formula adds."""
    held = _held(step)
    traces = _blocks(step.pulls[held], 0, SOLVED)
    notes = [_row_title(f"Solve's pulls: {total_pull_text(step)} + 1 rounds up to <b>ρ = {step.rho}</b>", 0)]
    if step.number > 1:
        pushes = replay(step.number - 1).pushes[held[1:]]
        traces += _blocks(pushes, 1, GUESS)
        notes.append(_row_title(f"Scale's pushes: {pushes.sum():.0f} + 1 = the <b>{len(held)} entries</b>", 1))
    reach = max(_LEAST_TOTAL, len(held), step.rho, np.maximum(step.pulls, 0).sum()) + 0.3
    return figure(
        "units of size × distance moved",
        "",
        *traces,
        height=_HEIGHT,
        barmode="overlay",
        showlegend=False,
        annotations=notes,
        uniformtext={"minsize": 12, "mode": "hide"},
        shapes=[{"type": "line", "x0": step.rho, "x1": step.rho, "y0": -0.5, "y1": 0.25, "line": MARK}],
        xaxis={"range": [0, reach], "dtick": math.ceil(reach / 12), "ticks": "outside", "tickangle": 0},
        yaxis={"range": [-0.5, 1.6], "visible": False},
    )


def total_pull_text(step: Iteration) -> str:
    """Round the total up to a tenth, so that the number shown gives the same ρ as the exact one."""
    return f"{math.ceil(10 * step.pulls.sum()) / 10:.1f}"


def scale_figure(step: Iteration) -> go.Figure:
    order = _largest_first(step.x)[: max(_LEAST_RANKS, step.rho + 5)]
    rank, size, after = np.arange(1, len(order) + 1), np.abs(step.x[order]), np.abs(step.after[order])
    is_spike, pushed = PROBLEM.x[order] != 0, slice(1, step.rho)
    cut = {"x": step.rho + 0.5, "y": 1, "yref": "paper", "xanchor": "left", "yanchor": "top", "showarrow": False}
    return figure(
        f"the {len(order)} largest entries of x",
        "size",
        _dots(rank, after, "the next guess c"),
        _bars(rank, size, "x"),
        _arrows(rank[pushed], size[pushed], after[pushed], GUESS, "push, in units"),
        _labels(rank[pushed], after[pushed], _in_tenths(step.pushes[order][pushed]), "top center"),
        markers(np.abs(PROBLEM.x[order]), "truth", "true spike", 18).update(x=rank[is_spike]),
        height=_HEIGHT,
        yaxis={"range": [-0.06 * after.max(), 1.17 * after.max()]},
        shapes=[{"type": "line", "x0": cut["x"], "x1": cut["x"], "y0": 0, "y1": 1, "yref": "paper", "line": MARK}],
        annotations=[cut | {"text": f" cut at ρ = {step.rho}", "font": {"size": 15}}],
    )


def _held(step: Iteration) -> Array:
    """Return the positions of the guess's entries in the order that the last Scale saw, so the first was not pushed."""
    seen = replay(step.number - 1).x if step.number > 1 else step.before
    return _largest_first(seen * (step.before != 0))


def _largest_first(values: Array) -> Array:
    """Return the positions of the non-zero entries, in order of size."""
    return np.argsort(-np.abs(values), kind="stable")[: np.count_nonzero(values)]


def _dots(places: Array, values: Array, name: str, **more: Any) -> dict[str, Any]:
    marker = {"color": GUESS, "size": 11}
    return {"type": "scatter", "x": places, "y": values, "mode": "markers", "marker": marker, "name": name, **more}


def _bars(places: Array, values: Array, name: str) -> dict[str, Any]:
    style = {"width": 0.7, "marker": {"color": SOLVED}, "opacity": 0.45}
    return {"type": "bar", "x": places, "y": values, "name": name, **style}


def _labels(places: Array, heights: Array, texts: list[str], side: str) -> dict[str, Any]:
    # The markers are invisible. They keep each label clear of the dot or arrowhead that it belongs to.
    style = {"mode": "markers+text", "marker": {"size": 10, "opacity": 0}, "textposition": side, "cliponaxis": False}
    return {"x": places, "y": heights, "text": texts, "showlegend": False, "hoverinfo": "skip", **style}


def _in_tenths(amounts: Array) -> list[str]:
    return [f"{amount:z.1f}".removesuffix(".0").replace("-", "−") for amount in amounts]


def _arrows(places: Array, starts: Array, ends: Array, colour: str, name: str) -> dict[str, Any]:
    """Return upright arrows as one trace, which is drawn far faster than an annotation for each."""
    heads = np.repeat(np.where(ends > starts, "arrow-up", "arrow-down"), 3)
    return {
        "type": "scatter",
        "x": np.repeat(places, 3),
        "y": np.column_stack([starts, ends, np.full(len(places), np.nan)]).ravel(),
        "mode": "lines+markers",
        "line": {"color": colour, "width": 3},
        "marker": {"symbol": heads, "size": [0, 10, 0] * len(places), "opacity": 1, "line": {"width": 0}},
        "name": name,
        "hoverinfo": "skip",
    }


def _blocks(amounts: Array, row: int, colour: str) -> list[dict[str, Any]]:
    """Return a row of blocks, then a hollow one for the added 1. Negative amounts run back in a strip below the row."""
    forward, back = amounts[amounts >= 0], amounts[amounts < 0]

    def laid(lengths: Array, start: float, level: float, width: float, **style: Any) -> dict[str, Any]:
        places = {"x": lengths, "base": start + np.cumsum(lengths) - lengths, "y": np.full(len(lengths), level)}
        labels = {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0, "hoverinfo": "text"}
        return {"type": "bar", "orientation": "h", "width": width, **places, **labels, **style}

    filled = {"color": colour, "line": {"color": "white", "width": 1.5}}
    hollow = {"color": "rgba(0,0,0,0)", "line": {"color": colour, "width": 2}}
    return [
        laid(forward, 0, row, 0.5, marker=filled, text=_in_tenths(forward), textfont={"color": "white", "size": 15}),
        laid(back, forward.sum(), row - 0.34, 0.14, marker=filled),
        laid(np.ones(1), amounts.sum(), row, 0.5, marker=hollow, text=["+1"]),
    ]


def _row_title(text: str, row: int) -> dict[str, Any]:
    place = {"x": 0, "y": row + 0.27, "xanchor": "left", "yanchor": "bottom"}
    return {"text": text, "showarrow": False, "font": {"size": 15}, **place}
