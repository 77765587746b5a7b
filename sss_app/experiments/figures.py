"""Figures of the paper's experiments. Each takes a table of trials, complete or still filling."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sss_core.experiments.phase import success_rates
from sss_core.plotting.charts import GUIDE_LINE, HIGHLIGHT, curve, figure, markers, stems

from ..playground.landmarks import teeth_window
from ..ui.methods import LOOKS

UNKNOWN_K_MEASURES = {
    "error": "error ‖x̂ − x‖/‖x‖",
    "s_ratio": "ŝ/s",
    "residual": "residual ‖Ax̂ − b‖",
    "seconds": "run time, seconds",
}
_SHORT_NAMES = {"sss": "SSS", "sss_refit": "+ refit", "adaptive": "adaptive"}


def reconstruction(signal: pd.DataFrame) -> go.Figure:
    return figure("position", "value", *stems(signal.truth.to_numpy()), markers(signal.sss.to_numpy(), "sss", size=6))


def residuals(trace: pd.DataFrame) -> go.Figure:
    return figure(
        "iteration",
        "squared residual",
        curve(trace.iteration, trace.residual, "sss", "‖Ac − b‖², sparse c"),
        curve(trace.iteration, trace.solve_residual, "sss", "‖Ax − b‖², dense x", dash="dot"),
        yaxis={"type": "log", "dtick": 1},
    )


def saw_tooth(trace: pd.DataFrame, window: tuple[int, int] | None = None) -> tuple[go.Figure, go.Figure]:
    """Draw the whole cost, and a close-up of the `window`. By default that lies where the teeth are clearest."""
    first, last = window or teeth_window(trace.cost.to_numpy())
    shade = {"type": "rect", "x0": first, "x1": last, "y0": 0, "y1": 1, "yref": "paper", "line": {"width": 0}}
    whole = figure(
        "iteration",
        "cost J",
        curve(trace.iteration, trace.cost, "sss"),
        yaxis={"type": "log", "dtick": 1},
        shapes=[shade | {"fillcolor": HIGHLIGHT, "opacity": 0.35}],
    )
    near = trace[trace.iteration.between(first, last)]
    return whole, figure(
        "iteration (the shaded stretch)",
        "cost J",
        curve(near.iteration, near.cost, "sss", dots=True),
        yaxis_tickformat=",",
    )


def grid(table: pd.DataFrame) -> go.Figure:
    runs = table[table.method == "sss"]
    rates = success_rates(runs.assign(complete=runs.missed == 0), ["k", "m"], "complete")
    text = [f"<b>{r.successes}/{r.trials}</b><br>{100 * r.low:.0f}–{r.high:.0%}" for r in rates.itertuples()]
    cells = go.Heatmap(
        x=rates.m,
        y=rates.k,
        z=rates.rate,
        text=text,
        texttemplate="%{text}",
        textfont={"size": 14},
        colorscale=[[0, "#f4d9c4"], [1, "#1f6fb2"]],
        zmin=0,
        zmax=1,
        xgap=3,
        ygap=3,
        showscale=False,
        name="share of runs with every spike selected",
        hoverinfo="skip",
    )
    axes: dict[str, Any] = {
        "xaxis": {"dtick": 100, "range": [550, 950]},
        "yaxis": {"dtick": 5, "range": [2.5, 27.5], "showgrid": False},
    }
    return figure("measurements M", "sparsity K", cells, **axes)


def ratio_boxes(table: pd.DataFrame, papers_range: bool) -> go.Figure:
    boxes = (_box(rows.m, rows.s_ratio, method) for method, rows in table.groupby("method"))
    made = figure("measurements M", "ŝ/s", *boxes, boxmode="group", xaxis_dtick=100, yaxis_rangemode="tozero")
    if papers_range:
        label = {"text": "the paper's medians", "textposition": "top right"}
        made.add_hrect(1.5, 3, fillcolor=HIGHLIGHT, opacity=0.13, line_width=0, layer="below", label=label)
    return made


def unknown_k_boxes(table: pd.DataFrame, measure: str) -> go.Figure:
    names = np.where(table.told_k > 0, table.told_k.astype(str), table.method.map(_SHORT_NAMES))
    boxes = (_box(rows.label, rows[measure], method) for method, rows in table.assign(label=names).groupby("method"))
    order = [*map(str, sorted(set(table.told_k) - {0})), *_SHORT_NAMES.values()]
    made = figure(
        "k told to CoSaMP (truly 20)",
        UNKNOWN_K_MEASURES[measure],
        *boxes,
        height=330,
        boxmode="group",
        boxgap=0.15,
        xaxis={
            "type": "category",
            "categoryorder": "array",
            "categoryarray": order,
            "tickangle": -45,
            "tickfont": {"size": 13},
        },
        yaxis={"type": "log", "dtick": "D2" if measure == "s_ratio" else 1, "exponentformat": "none"},
    )
    made.for_each_trace(lambda box: box.update(offsetgroup=str(box.name == LOOKS["cosamp_published"].label)))
    if measure == "error":
        made.update_yaxes(tickformat=",~%")
    if measure == "s_ratio":
        made.add_hline(1, line=GUIDE_LINE, layer="below")
    return made


def _box(x: pd.Series, y: pd.Series, method: str) -> go.Box:
    look = LOOKS[method]
    marker = {"color": look.colour, "symbol": look.symbol, "size": 6}
    return go.Box(x=x.tolist(), y=y, name=look.label, marker=marker, line_width=1.6)
