"""The filled signal, and the held-back errors that chose its basis."""

import html

import numpy as np
import plotly.graph_objects as go

from sss_core.linalg.arrays import Array
from sss_core.readers import LoadedSignal
from sss_core.signals.holding_back import gaps_of
from sss_core.signals.predicting import INTERPOLATIONS

from ..ui.charts import curve, figure
from ..ui.methods import LOOKS
from .own_run import Run, capital, name_of, percent_text

_HEIGHT = 300
_SHOWN_WHOLE, _NARROWEST, _WIDEST = 500, 240, 3000


def axis_of(signal: LoadedSignal) -> tuple[Array, str]:
    """Return the signal's times, and the name of that axis."""
    if signal.times is not None:
        return signal.times, signal.time_name or "time"
    places = np.arange(len(signal.values))
    return (places / signal.rate, "time (s)") if signal.rate else (places + 1, "sample")


def first_window(signal: LoadedSignal) -> tuple[int, int]:
    """Return the start and length of the stretch shown first, which is short enough to see single samples.

    It lies at the longest gap. For a sound, or a signal with no gap, it lies where that is loudest.
    """
    values = signal.values
    if len(values) <= _SHOWN_WHOLE:
        return 0, len(values)
    starts, lengths = gaps_of(np.isnan(values))
    width = min(int(np.clip(3 * lengths.max(initial=0), _NARROWEST, _WIDEST)), len(values))
    is_at_gap = len(lengths) and signal.rate is None
    centre = (starts + lengths // 2)[lengths.argmax()] if is_at_gap else np.abs(np.nan_to_num(values)).argmax()
    return int(np.clip(centre - width // 2, 0, len(values) - width)), width


def filled_signal(signal: LoadedSignal, run: Run, shown: slice) -> go.Figure:
    times, time_name = axis_of(signal)
    times, values, filled = times[shown], run.result.values[shown], run.result.filled[shown]
    answer = "filled" if run.result.basis else "interpolated"
    lines = [] if run.truth is None else [curve(times, run.truth[shown], "truth", width=3)]
    if run.result.basis:
        lines.append(curve(times, run.interpolated[shown], "interpolated", width=1.5, dash="dot"))
    lines.append(curve(times, values, answer, width=1.5).update(showlegend=False, hoverinfo="skip"))
    for rank, (which, look, name) in enumerate(((filled, answer, "Filled in"), (~filled, "known", "Known"))):
        marker = {"color": LOOKS[look].colour, "symbol": "circle-open" if look == answer else "circle", "size": 6}
        lines.append(
            go.Scatter(x=times[which], y=values[which], mode="markers", marker=marker, name=name, legendrank=2 - rank)
        )
    # Escape the axis titles, which come from the visitor's file, because Plotly reads tags in them.
    x_title, y_title = (html.escape(name[:40], quote=False) for name in (time_name, signal.value_name or "value"))
    made = figure(x_title, y_title, *lines, height=_HEIGHT, xaxis={"exponentformat": "none"})
    # Fit the range to the answer. The cubic baseline can swing far out in a long gap, and would flatten the rest.
    if np.ptp(values):
        seen = values if run.truth is None else np.concatenate([values, run.truth[shown]])
        made.update_yaxes(range=[seen.min() - 0.1 * np.ptp(seen), seen.max() + 0.1 * np.ptp(seen)])
    return made


def held_back_errors(run: Run) -> go.Figure:
    errors, chosen = run.result.errors, run.result.method
    methods = sorted(errors, key=errors.__getitem__, reverse=True)
    looks = ["interpolated" if m in INTERPOLATIONS else "filled" if m == chosen else "truth" for m in methods]
    labels = [f"<b>{capital(name_of(m))}</b>" if m == chosen else capital(name_of(m)) for m in methods]
    lengths = [100 * min(errors[method], 2) for method in methods]
    bars = go.Bar(
        x=lengths,
        y=labels,
        orientation="h",
        marker_color=[LOOKS[look].colour for look in looks],
        text=[percent_text(errors[method]) for method in methods],
        textposition="outside",
        textfont={"size": 14},
        cliponaxis=False,
        name="error in per cent",
        hoverinfo="skip",
    )
    axis = {"range": [0, 1.35 * max(*lengths, 1)], "showticklabels": False, "showgrid": False, "fixedrange": True}
    return figure("error on held-back samples", "", bars, height=_HEIGHT, xaxis=axis, yaxis={"fixedrange": True})
