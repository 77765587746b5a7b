"""The answer of `solve` as spikes, and its curves by iteration."""

import html
from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from ..linalg.arrays import Array, largest
from .charts import curve, figure, markers, stems
from .looks import look_of
from .panels import in_rows
from .truth import checked_truth, error_in_words

_MOST_DRAWN = 3000
# The curves of a `Trace` that are drawn, each with the title and the type of its axis.
CURVES = {
    "residual": ("‖Ax − b‖²", "log"),
    "rho": ("entries selected, ρ", "linear"),
    "cost": ("cost", "linear"),
    "eta": ("coupling η", "log"),
}


def solution_figure(
    x: Array, method: str, curves: Mapping[str, Array | None], truth: ArrayLike | None, bars: Array | None
) -> go.Figure:
    true_x = checked_truth(truth, x)
    drawn = [
        iteration_figure(name, values, method)
        for name in CURVES
        if (values := curves[name]) is not None and len(values)
    ]
    rows = [[estimate_figure(x, method, true_x, bars)], *(drawn[i : i + 2] for i in range(0, len(drawn), 2))]
    return in_rows(rows, f"{look_of(method).label}{error_in_words(x, true_x)}")


def iteration_figure(name: str, values: Array, method: str) -> go.Figure:
    title, scale = CURVES[name]
    line = curve(np.arange(1, len(values) + 1), values, method, dots=len(values) < 60)
    # A log axis is labelled at the powers of ten alone, so it needs a curve that spans a few of them.
    positive = values[values > 0]
    is_wide = len(positive) and positive.max() > 100 * positive.min()
    axis = {"type": scale if is_wide else "linear", "minorloglabels": "none"}
    made = figure("iteration", title, line, height=320, yaxis=axis, xaxis={"exponentformat": "none"})
    return made.update_xaxes(dtick=1) if len(values) < 10 else made


def estimate_figure(
    x: Array, method: str, truth: Array | None = None, bars: Array | None = None, names: Sequence[str] | None = None
) -> go.Figure:
    """Draw the largest entries of x and of the truth, by their magnitudes if either is complex.

    `bars` are error bars, and `names` are shown when the pointer rests on an entry.
    """
    given = [values for values in (x, truth) if values is not None]
    is_complex = any(map(np.iscomplexobj, given))

    def drawable(values: Array) -> Array:
        shown = np.zeros(len(values))
        kept = largest(np.nan_to_num(np.abs(values)), _MOST_DRAWN)
        shown[kept] = np.abs(values[kept]) if is_complex else values[kept]
        return shown

    traces = stems(drawable(x), method, size=9)
    if bars is not None and bars.any():
        traces[1].error_y = {"array": bars[traces[1].x], "thickness": 1.5, "width": 7}
    if names:
        traces[1].hovertext = [html.escape(names[j], quote=False) for j in traces[1].x]
    if truth is not None:
        traces.append(markers(drawable(truth), "truth", size=15))
    cut = f" (the {_MOST_DRAWN:,} largest entries)" if max(map(np.count_nonzero, given)) > _MOST_DRAWN else ""
    span = {"range": [-0.02 * len(x) - 0.5, 1.02 * len(x)], "exponentformat": "none"}
    return figure(
        f"column of A, from 0{cut}", "|x|" if is_complex else "x", *traces, height=320, xaxis=span, showlegend=True
    )
