"""The saw-tooth in the cost, plotted above the swings of ρ that cause it."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.experiments.teeth import Teeth, count_teeth
from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import axis, curve, figure

from ...ui.frame import ViewFrame
from ...views import Chart, Request, Scene, Slider, View
from ..colours import MARK
from ..stepper import explained
from .small_run import CLEAREST_ITERATION, PROBLEM, SCHEDULE, whole_run

_AROUND = 10


@cache
def counted_teeth() -> Teeth:
    return count_teeth(PROBLEM, SCHEDULE)


def show() -> None:
    st.write(
        "**This tab is optional.** The *cost* $J$ is the score that SSS tries to lower: the misfit to the "
        "measurements, plus a penalty on the entries. The derivation's tab builds it. Does it fall in every "
        "iteration? No: it falls over the whole run, but in a saw-tooth."
    )
    ViewFrame(VIEW, has_title=False).show()
    st.caption(
        r"The paper measures the misfit in two ways. It derives the steps from $\tfrac12\|Ax - b\|^2$, but uses "
        r"$\|Ac - b\|^2$ when it discusses convergence. Our plots use the second."
    )


def compute(request: Request) -> Scene:
    number, teeth, trace = request["iteration"], counted_teeth(), whole_run()[0].trace
    assert trace.cost is not None and trace.rho is not None
    panels = explained(
        Chart("teeth", _cost_over_rho(trace.cost, trace.rho, number), "The cost and ρ near this iteration"),
        "Select's count ρ swings up and down, and the swings make the cost jump. Call a rise of over 1% a *tooth*. "
        f"This run has {teeth.published}. The early ones come when ρ falls, and most late ones when it rises.\n\n"
        f"**The check.** If ρ is held at one whole number, the number of teeth falls to {teeth.held}. Rounding ρ up "
        f"is not the whole cause: without rounding, there are still {teeth.unrounded}.",
    )
    return Scene(panels, _finding(trace.cost, trace.rho, number))


def _finding(costs: Array, counts: Array, number: int) -> str:
    now = f"In iteration {number}, ρ is {counts[number - 1]} and the cost is {costs[number - 1]:,.1f}."
    if number == 1:
        return now
    return f"{now} In the one before, they were {counts[number - 2]} and {costs[number - 2]:,.1f}."


def _cost_over_rho(costs: Array, counts: Array, number: int) -> go.Figure:
    first = min(max(number - _AROUND, 1), SCHEDULE.iterations - 2 * _AROUND)
    near = np.arange(first, first + 2 * _AROUND + 1)
    cost = curve(near, costs[near - 1], "sss", "cost J", dots=True)
    rho = curve(near, counts[near - 1], "sss", "ρ", dots=True, shape="hvh").update(yaxis="y2")
    # The layout is given in one go, since each later change to a Plotly figure takes as long as making it.
    return figure(
        "iteration",
        "cost J",
        cost,
        rho,
        height=340,
        showlegend=False,
        xaxis={"anchor": "y2"},
        yaxis={"domain": [0.45, 1], "exponentformat": "none"},
        yaxis2=axis("count ρ") | {"domain": [0, 0.37], "tickformat": "d"},
        shapes=[
            {
                "type": "line",
                "x0": number,
                "x1": number,
                "y0": 0,
                "y1": 1,
                "yref": "paper",
                "line": MARK,
                "layer": "below",
            }
        ],
    )


VIEW = View(
    "learn",
    "The saw-tooth in SSS's cost",
    [Slider("iteration", "Iteration", 1, SCHEDULE.iterations, default=CLEAREST_ITERATION, main=True)],
    compute,
    selector={"step": "sss", "run": "teeth"},
)
