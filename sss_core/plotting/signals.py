"""A signal with its gaps filled in."""

import html

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from ..linalg.arrays import Array, Indices
from .charts import curve, figure
from .looks import LOOKS
from .panels import in_rows
from .truth import checked_truth, error_in_words

_MOST_DRAWN = 4000


def filling_figure(times: Array, values: Array, filled: Array, basis: str | None, truth: ArrayLike | None) -> go.Figure:
    true_values = checked_truth(truth, values)
    if true_values is not None and np.iscomplexobj(true_values):
        raise ValueError("truth must be real, as the signal is.")
    title = f"{int(filled.sum()):,} of {len(values):,} samples filled in by {basis or 'interpolation'}"
    title += error_in_words(values[filled], None if true_values is None else true_values[filled])
    return in_rows([[filled_figure(times, values, filled, bool(basis), true_values)]], title)


def filled_figure(
    times: Array,
    values: Array,
    filled: Array,
    by_basis: bool,
    truth: Array | None = None,
    interpolated: Array | None = None,
    titles: tuple[str, str] = ("time", "value"),
) -> go.Figure:
    """Draw the known samples and the filled ones. `interpolated` is a baseline to compare with."""

    def line(heights: Array, look: str, **style: object) -> go.Scatter:
        shown = _extremes(heights, np.arange(len(heights)))
        return curve(times[shown], heights[shown], look, "", False, **style)

    answer = "filled" if by_basis else "interpolated"
    lines = [] if truth is None else [line(truth, "truth", width=3)]
    if interpolated is not None:
        lines.append(line(interpolated, "interpolated", width=1.5, dash="dot"))
    lines.append(line(values, answer, width=1.5).update(showlegend=False, hoverinfo="skip"))
    for rank, (which, look, name) in enumerate(((filled, answer, "Filled in"), (~filled, "known", "Known"))):
        shown = _extremes(values, np.flatnonzero(which))
        marker = {"color": LOOKS[look].colour, "symbol": "circle-open" if look == answer else "circle", "size": 6}
        lines.append(
            go.Scatter(x=times[shown], y=values[shown], mode="markers", marker=marker, name=name, legendrank=2 - rank)
        )
    # Escape the axis titles, which may come from a visitor's file, because Plotly reads tags in them.
    x_title, y_title = (html.escape(name[:40], quote=False) for name in titles)
    if len(values) > _MOST_DRAWN:
        x_title += " (the highest and lowest samples of each stretch)"
    made = figure(x_title, y_title, *lines, height=300, xaxis={"exponentformat": "none"})
    # Fit the range to the answer. The cubic baseline can swing far out in a long gap, and would flatten the rest.
    if np.ptp(values):
        seen = values if truth is None else np.concatenate([values, truth[np.isfinite(truth)]])
        made.update_yaxes(range=[seen.min() - 0.1 * np.ptp(seen), seen.max() + 0.1 * np.ptp(seen)])
    return made


def _extremes(values: Array, places: Indices) -> Indices:
    """Return the `places` to draw: all of them, or if they are too many, the highest and lowest of each stretch."""
    if len(places) <= _MOST_DRAWN:
        return places
    stretches = np.array_split(places, _MOST_DRAWN // 2)
    return np.unique([each[pick(values[each])] for each in stretches for pick in (np.argmin, np.argmax)])
