"""The figures of the three steps. The guess c and Scale's push are blue, and x and Solve's pull are brown."""

import math
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from sss_core.linalg.arrays import Array

from ...ui.charts import figure, markers
from ..colours import GUESS, MARK, SOLVED
from .small_run import PROBLEM, Iteration, replay

_HEIGHT, _SELECT_HEIGHT = 330, 370
_PULLS_ROW, _PUSHES_ROW = 0.0, 1.15
_LEAST_RANKS = 20  # Scale's figure shows at least this many of the largest entries.
_MOST_LABELS = 11  # With more entries than this, the numbers under the pulls would overlap.
_LEAST_TOTAL = 11  # The axis of the totals reaches at least this far, so that it stays still late in the run.


class _Block(NamedTuple):
    """One push or pull in Select's figure."""

    start: float
    length: float
    row: float
    is_added: bool = False  # Whether it is the 1 that stands for the entry that was not pushed.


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


def select_figure(step: Iteration) -> go.Figure:
    """Draw the push and the pull on each entry of the guess. Below them, lay the pushes and the pulls end to end."""
    held = _held(step)
    places, size = np.arange(len(held)) + 0.5, np.abs(step.before[held])
    pulled_to = np.sign(step.before[held]) * step.x[held]
    moves = [
        _dots(places, size, "an entry"),
        _arrows(places + 0.2, size, pulled_to, SOLVED, "Solve's pull"),
    ]
    if len(held) <= _MOST_LABELS:
        moves.append(_labels(places + 0.2, np.minimum(pulled_to, size), _in_tenths(step.pulls[held]), "bottom center"))
    blocks = _laid_end_to_end(step.pulls[held], _PULLS_ROW)
    blocks.append(_Block(step.pulls.sum(), 1, _PULLS_ROW, is_added=True))
    titles = {_PULLS_ROW: f"Pulls: {total_pull_text(step)} + 1 rounds up to <b>ρ = {step.rho}</b>"}
    lowest = min(pulled_to.min(), size.min())
    if step.number > 1:
        last = replay(step.number - 1)
        pushed_from = np.abs(last.x[held[1:]])
        moves.insert(1, _arrows(places[1:] - 0.2, pushed_from, size[1:], GUESS, "Scale's push"))
        blocks += [_Block(0, 1, _PUSHES_ROW, is_added=True), *_laid_end_to_end(last.pushes[held[1:]], _PUSHES_ROW, 1)]
        titles[_PUSHES_ROW] = f"Pushes: 1 not pushed + {last.pushes.sum():.0f} = <b>{len(held)} entries</b>"
        lowest = pushed_from.min(initial=lowest)
    reach = max(_LEAST_TOTAL, len(held), step.rho, np.maximum(step.pulls, 0).sum()) + 0.3
    highest = max(size.max(), pulled_to.max())
    span, title_heights = highest - lowest, np.array(list(titles)) + 0.5
    return figure(
        "units of size × distance moved",
        "size",
        *moves,
        *_block_traces(blocks, reach),
        _labels(np.zeros(len(titles)), title_heights, list(titles.values()), "middle right") | {"yaxis": "y2"},
        height=_SELECT_HEIGHT,
        barmode="overlay",
        shapes=[{"type": "line", "x0": step.rho, "x1": step.rho, "y0": -0.45, "y1": 0.3, "yref": "y2", "line": MARK}],
        xaxis={"range": [-0.05, reach], "dtick": math.ceil(reach / 12), "tickangle": 0, "anchor": "y2"},
        yaxis={"range": [lowest - 0.2 * span, highest + 0.08 * span], "domain": [0.46, 1], "zeroline": False},
        yaxis2={"range": [-0.45, 1.9], "domain": [0, 0.46], "visible": False},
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


def _laid_end_to_end(amounts: Array, row: float, start: float = 0) -> list[_Block]:
    """Negative amounts come last, so that they run back from the end of the row."""
    ordered = amounts[np.argsort(amounts < 0, kind="stable")]
    return [_Block(end - length, length, row) for length, end in zip(ordered, start + np.cumsum(ordered), strict=True)]


def _block_traces(blocks: list[_Block], reach: float) -> list[dict[str, Any]]:
    """Return the bars and their numbers. An added 1 is hollow, and a negative amount is a strip below its row."""
    start, length, row, is_added = map(np.array, zip(*blocks, strict=True))
    on_rows = {"yaxis": "y2", "showlegend": False, "hoverinfo": "skip"}
    traces = []
    for level, colour in ((_PULLS_ROW, SOLVED), (_PUSHES_ROW, GUESS)):
        these = row == level
        outline = {"color": colour, "width": 1.5}
        marker = {"color": [_shade(colour, 0 if added else 0.35) for added in is_added[these]], "line": outline}
        is_back = length[these] < 0
        places = {"base": start[these], "x": length[these], "y": level - 0.37 * is_back}
        traces.append({"type": "bar", "orientation": "h", "width": 0.56 - 0.42 * is_back, "marker": marker, **places})
    fits = length > reach / 20
    numbers = np.where(is_added, "+1", _in_tenths(length))[fits]
    traces.append({"x": (start + length / 2)[fits], "y": row[fits], "mode": "text", "text": numbers})
    return [trace | on_rows for trace in traces]


def _shade(colour: str, opacity: float) -> str:
    return f"rgba({','.join(map(str, hex_to_rgb(colour)))},{opacity})"
