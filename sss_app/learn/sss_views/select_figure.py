"""Select's figure: the push and the pull on each entry of the guess, and below them both laid end to end.

All three rows share one pair of axes, and all blocks one trace, since each further one slows a drag.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import figure

from ..colours import GUESS, MARK, SOLVED
from .small_run import Iteration, replay
from .traces import arrows, dots, in_tenths, largest_first

# Heights on the vertical axis: of the two rows of blocks, and of the smallest and largest size in the row of entries.
_PULLS, _PUSHES, _ENTRIES = 0.0, 1.15, (2.2, 4.5)
_LEAST_TOTAL = 11  # The horizontal axis reaches at least this far, so that it stays still late in the run.


class _Block(NamedTuple):
    start: float
    length: float
    row: float
    is_added: bool = False  # Whether it is the 1 that stands for the entry that was not pushed.


def select_figure(step: Iteration) -> go.Figure:
    # The entries are in the order that the last Scale saw, so the first is the one that it did not push.
    last = replay(step.number - 1) if step.number > 1 else None
    held = largest_first(last.x * (step.before != 0) if last else step.before)
    blocks = [*_laid_end_to_end(step.pulls[held], _PULLS), _Block(step.pulls.sum(), 1, _PULLS, is_added=True)]
    titles = {_PULLS: f"Pulls: {total_pull_text(step)} + 1 rounds up to <b>ρ = {step.rho}</b>"}
    if last:
        blocks += [_Block(0, 1, _PUSHES, is_added=True), *_laid_end_to_end(last.pushes[held[1:]], _PUSHES, 1)]
        titles[_PUSHES] = f"Pushes: {last.pushes.sum():.0f}, + 1 for the largest = <b>{len(held)} entries</b>"
    reach = max(_LEAST_TOTAL, len(held), step.rho, np.maximum(step.pulls, 0).sum()) + 0.3
    entries, size_ticks = _entries(step, last, held)
    return figure(
        "units of size × distance moved",
        "",
        *entries,
        _bars(blocks),
        _words(blocks, titles, reach),
        height=370,
        shapes=[{"type": "line", "x0": step.rho, "x1": step.rho, "y0": -0.45, "y1": 0.3, "line": MARK}],
        xaxis={"range": [-0.05, reach], "dtick": math.ceil(reach / 12), "tickangle": 0},
        yaxis={"range": [-0.45, _ENTRIES[1] + 0.2], "zeroline": False, **size_ticks},
    )


def total_pull_text(step: Iteration) -> str:
    """Round the total up to a tenth, so that the number shown gives the same ρ as the exact one."""
    return f"{math.ceil(10 * step.pulls.sum()) / 10:.1f}"


def _entries(step: Iteration, last: Iteration | None, held: Array) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """Return the traces of the top row, where each entry stands above its own push, and the ticks for their sizes."""
    sizes = np.sign(step.before[held]) * np.array([last.x if last else step.before, step.before, step.x])[:, held]
    span = sizes.min(), sizes.max()
    places, (pushed_from, guess, pulled_to) = np.arange(len(held)) + 0.5, np.interp(sizes, span, _ENTRIES)
    traces = [dots(places, guess, "an entry") | {"hoverinfo": "skip"}]
    if last:
        traces.append(arrows(places[1:] - 0.2, pushed_from[1:], guess[1:], GUESS, "Scale's push"))
    traces.append(arrows(places + 0.2, guess, pulled_to, SOLVED, "Solve's pull"))
    ticks = np.arange(math.ceil(2 * span[0]), 2 * span[1]) / 2
    return traces, {"tickvals": np.interp(ticks, span, _ENTRIES), "ticktext": [f"size {t}" for t in in_tenths(ticks)]}


def _laid_end_to_end(amounts: Array, row: float, start: float = 0) -> list[_Block]:
    """Negative amounts come last, so that they run back from the end of the row."""
    ordered = amounts[np.argsort(amounts < 0, kind="stable")]
    return [_Block(end - length, length, row) for length, end in zip(ordered, start + np.cumsum(ordered), strict=True)]


def _bars(blocks: list[_Block]) -> dict[str, Any]:
    """An added 1 is hollow, and a negative amount is a strip below its row."""
    start, length, row, _ = map(np.array, zip(*blocks, strict=True))
    colours = [SOLVED if block.row == _PULLS else GUESS for block in blocks]
    fills = [_shade(colour, 0 if block.is_added else 0.35) for colour, block in zip(colours, blocks, strict=True)]
    places = {"base": start.tolist(), "x": length, "y": row - 0.37 * (length < 0)}
    style = {"marker": {"color": fills, "line": {"color": colours, "width": 1.5}}, "showlegend": False}
    thickness = np.where(length < 0, 0.14, 0.56)
    return {"type": "bar", "orientation": "h", "width": thickness, "hoverinfo": "skip", **places, **style}


def _words(blocks: list[_Block], titles: dict[float, str], reach: float) -> dict[str, Any]:
    """Return the title of each row, and the number in each block that is wide enough to hold it."""
    words = [(0.0, row + 0.52, title, "middle right") for row, title in titles.items()]
    for start, length, row, is_added in blocks:
        if length > reach / 20:
            words.append((start + length / 2, row, "+1" if is_added else in_tenths([length])[0], "middle center"))
    trace = dict(zip(("x", "y", "text", "textposition"), zip(*words, strict=True), strict=True))
    return {"mode": "text", "showlegend": False, "hoverinfo": "skip", **trace}


def _shade(colour: str, opacity: float) -> str:
    return f"rgba({','.join(map(str, hex_to_rgb(colour)))},{opacity})"
