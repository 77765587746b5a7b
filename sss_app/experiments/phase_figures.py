"""The phase transition: one method's heat map, and every method's 50% contour."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sss_core.experiments.phase import contour, donoho_tanner, success_rates
from sss_core.experiments.sweeps import PHASE_METHODS
from sss_core.plotting.charts import curve, figure

from ..playground.settings import Settings
from ..ui.methods import LOOKS

_SHARES = np.linspace(0.01, 0.99, 99)
_THEORY = donoho_tanner(_SHARES)


def heat_map(table: pd.DataFrame, method: str) -> go.Figure:
    rates = success_rates(table[table.method == method], ["n", "m", "k"])
    rates = rates.assign(share=rates.m / rates.n, load=rates.k / rates.m)
    half_width = np.diff(np.unique(rates.share)).min(initial=0.15) / 2
    # Draw each column as its own heat map. K is a whole number, so each column has its own K/M values.
    columns = [
        go.Heatmap(
            x=[share - half_width, share + half_width],
            y=_edges(column.load.to_numpy()),
            z=column.rate.to_numpy()[:, None],
            coloraxis="coloraxis",
            hoverinfo="skip",
        )
        for share, column in rates.groupby("share")
    ]
    # A heat map cannot be clicked, so an invisible point stands in each cell.
    targets = go.Scatter(
        x=rates.share,
        y=rates.load,
        customdata=rates[["m", "k", "successes", "trials", "low", "high"]].to_numpy().tolist(),
        mode="markers",
        marker={"opacity": 0, "size": 12},
        showlegend=False,
        hovertemplate="M = %{customdata[0]}, K = %{customdata[1]}<br>%{customdata[2]} of %{customdata[3]} recovered"
        "<br>95% interval %{customdata[4]:.0%} to %{customdata[5]:.0%}<extra></extra>",
    )
    lines = [_theory(), _contour(table, method).update(name="50% contour", line_width=3.5)]
    colours = {
        "colorscale": [[0, "#fbf3e6"], [0.5, "#b5d2e6"], [1, "#5b9bd0"]],
        "cmin": 0,
        "cmax": 1,
        "colorbar": {"title": "success", "xpad": 2, "tickformat": ".0%", "thickness": 12},
    }
    lines[0].update(line_color="#4a505a")
    return _frame(*columns, *(line.update(hoverinfo="skip") for line in lines), targets, coloraxis=colours)


def all_contours(table: pd.DataFrame) -> go.Figure:
    return _frame(_theory(), *(_contour(table, method) for method in PHASE_METHODS))


def cell_problem(table: pd.DataFrame, method: str, m: int, k: int) -> Settings:
    """Return playground settings for a typical trial of this cell: the first with the same outcome as the majority."""
    trials = table[(table.method == method) & (table.m == m) & (table.k == k)]
    trial = trials[trials.success == (trials.success.mean() >= 0.5)].iloc[0]
    return Settings(
        n=int(trial.n),
        k=k,
        m=m,
        sigma=float(trial.sigma),
        seed=int(trial.seed),
        matrix=trial.matrix,
        amplitudes=trial.amplitudes,
        omp=method == "omp",
        bp=method == "bp",
    )


def _edges(centres: np.ndarray) -> np.ndarray:
    step = np.diff(centres).min(initial=0.14)
    return np.array([centres[0] - step / 2, *(centres[1:] + centres[:-1]) / 2, centres[-1] + step / 2])


def _contour(table: pd.DataFrame, method: str) -> go.Scatter:
    points = contour(table, method)
    return curve(points.m_over_n, points.k_over_m, method, LOOKS[method].label, dots=True)


def _theory() -> go.Scatter:
    return curve(_SHARES, _THEORY, "truth", "Donoho–Tanner (ℓ1)", dash="dash")


def _frame(*traces: Any, **layout: Any) -> go.Figure:
    axis = {"range": [0, 1], "dtick": 0.2, "showgrid": "coloraxis" not in layout}
    return figure(
        "share measured, M/N",
        "spikes per measurement, K/M",
        *traces,
        height=400,
        xaxis=axis | {"tickformat": ".0%"},
        yaxis=axis,
        legend_font_size=13,
        hovermode="closest",
        hoverdistance=45,
        **layout,
    )
