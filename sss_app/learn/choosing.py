"""Which method to use when, beside the stored runs that the advice rests on."""

from functools import cache

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from sss_core.experiments.phase import contour, success_rates
from sss_core.experiments.store import stored_table
from sss_core.plotting.charts import curve, figure

from ..ui.frame import ViewFrame
from ..views import Chart, Choice, Request, Scene, Slider, Text, View

N = 200
METHODS = {"adaptive": "Adaptive", "bp": "ℓ1", "cosamp": "CoSaMP, told K", "sss_refit": "SSS + our refit"}
_SIZES = {"sign": "All alike", "gaussian": "Mixed"}
_ADVICE = (
    "**Start with the adaptive solver.** It recovers the most, and is told neither K nor the size of the noise.\n\n"
    "**Choose ℓ1 when you need a proof.** It needs no count either, and comes with lesson 5's guarantee.\n\n"
    "**Choose CoSaMP when you know K** and want speed. Told too few, it loses spikes.\n\n"
    "**Choose SSS to study or build on its idea:** three short formulas that work out their own count. With our "
    "refit, it is exact on a few spikes of like size, from plenty of measurements.\n\n"
    "**Do not choose SSS to recover the most.** It is the first of the four to fail as spikes are added, and it "
    "fails sooner if their sizes are mixed."
)
_ADVICE_ON_A_SLIDE = (
    "**Adaptive** learns its settings from the data, and is the first choice.\n\n"
    "**ℓ1:** when you need a proof.\n\n"
    "**CoSaMP:** when you know the count.\n\n"
    "**SSS:** to study a simple method that finds its own count, on a few spikes of like size.\n\n"
    "**Not SSS:** for many spikes, mixed sizes or few measurements."
)


def show() -> None:
    st.write(
        "All four solvers were given the same random problems, with more and more spikes. A curve that falls later is "
        "better."
    )
    ViewFrame(VIEW, has_title=False).show()
    st.write(
        "**These problems are the easy kind:** a Gaussian matrix, and no noise. For a picture, use the methods on the "
        "pages Images, MRI and CT, such as the total variation with which this course began. For a problem of your "
        "own, the page Your data solves it and says how far to trust the answer."
    )


def compute(request: Request) -> Scene:
    sizes, m = request["sizes"], request["m"]
    rates = recovery_rates(sizes).loc[m]
    chart = Chart("recovered", _rates_figure(rates), "The share of signals that each solver recovers", width=7)
    advice = Text("advice", _ADVICE_ON_A_SLIDE if request.on_slide else _ADVICE, width=5, is_fixed=True)
    limits = ", ".join(f"{name.split(',')[0]} {_limit_text(sizes, method, m)}" for method, name in METHODS.items())
    return Scene(
        [chart, advice],
        f"The most spikes at which half of the signals are recovered, from {m} measurements of {N} unknowns: {limits}.",
        credit=f"Stored runs, {rates.trials.min()} for each dot, with a Gaussian matrix and no noise.",
        label=f"{m} measurements of {N} unknowns · spike sizes: {_SIZES[sizes].lower()}",
    )


@cache
def recovery_rates(sizes: str) -> pd.DataFrame:
    """Return the share of the stored runs that succeeded, indexed by M, method and K."""
    by = ["m", "method", "k"]
    return success_rates(stored_table(f"phase_{sizes}"), by).set_index(by)


@cache
def spike_limits(sizes: str, method: str) -> dict[int, float]:
    """Return, for each M, the K at which success falls through 50%. An M at which it never does is left out."""
    points = contour(stored_table(f"phase_{sizes}"), method)
    return {round(N * share): N * share * load for share, load in zip(points.m_over_n, points.k_over_m, strict=True)}


def _limit_text(sizes: str, method: str, m: int) -> str:
    if m in spike_limits(sizes, method):
        return f"**{spike_limits(sizes, method)[m]:.0f}**"
    rate = recovery_rates(sizes).loc[m].loc[method].rate
    return f"**over {rate.index[-1]}**" if rate.iloc[-1] >= 0.5 else f"**under {rate.index[0]}**"


def _rates_figure(rates: pd.DataFrame) -> go.Figure:
    lines = (
        curve(rates.loc[method].index, rates.loc[method].rate, method, name, dots=True, width=3)
        for method, name in METHODS.items()
    )
    return figure("spikes K", "signals recovered", *lines, height=340, yaxis={"tickformat": ".0%"})


VIEW = View(
    "learn",
    "Which method to use when",
    [
        Slider("m", f"Measurements M, of N = {N}", 20, 180, step=20, default=100, main=True),
        Choice("sizes", "Spike sizes", _SIZES, main=True),
    ],
    compute,
    question="You have met four solvers. Which one should you use?",
    selector={"step": "choose"},
)
