"""The filled signal, and the held-back errors that chose its basis."""

import numpy as np
import plotly.graph_objects as go

from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import figure
from sss_core.plotting.signals import filled_figure
from sss_core.readers import LoadedSignal
from sss_core.signals.holding_back import gaps_of
from sss_core.signals.predicting import INTERPOLATIONS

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
    result, by_basis = run.result, bool(run.result.basis)
    return filled_figure(
        times[shown],
        result.values[shown],
        result.filled[shown],
        by_basis,
        truth=None if run.truth is None else run.truth[shown],
        interpolated=run.interpolated[shown] if by_basis else None,
        titles=(time_name, signal.value_name or "value"),
    )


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
