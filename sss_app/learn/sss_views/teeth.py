"""The saw-tooth in the cost, plotted above the swings of ρ that cause it."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.experiments.teeth import Teeth, count_teeth
from sss_core.linalg.arrays import Array

from ...ui.charts import HIGHLIGHT, curve, figure
from ...ui.frame import ViewFrame
from ...views import Chart, Request, Scene, Slider, View
from ..stepper import explained
from .small_run import CLEAREST_ITERATION, PROBLEM, SCHEDULE, whole_run

_AROUND = 10


@cache
def counted_teeth() -> Teeth:
    return count_teeth(PROBLEM, SCHEDULE)


def show() -> None:
    st.write("**Does the cost fall at every iteration?** Over the whole run it falls, but in a saw-tooth.")
    ViewFrame(VIEW, has_title=False).show()
    st.caption(
        r"The paper writes $J$'s fit in two ways. The steps come from $\tfrac12\|Ax - b\|^2$. Its section on "
        r"convergence scores the sparse guess, by $\|Ac - b\|^2$, and so do our plots."
    )


def compute(request: Request) -> Scene:
    number, teeth, trace = request["iteration"], counted_teeth(), whole_run()[0].trace
    assert trace.cost is not None and trace.rho is not None
    panels = explained(
        Chart("teeth", _cost_over_rho(trace.cost, trace.rho, number), "The cost and ρ near this iteration"),
        "Select overshoots: its count ρ swings up and down, and the swings jolt the cost. This run has "
        f"{teeth.published} *teeth*, or rises of over 1%. The early ones come as ρ falls, and most late ones as it "
        "rises.\n\n"
        f"**The check.** Hold ρ at one whole number, and the teeth fall to {teeth.held}. Rounding is not the whole "
        f"cause: leave ρ as a fraction, and there are still {teeth.unrounded}.",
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
    rho = curve(near, counts[near - 1], "truth", "ρ", dots=True, shape="hvh").update(yaxis="y2")
    plot = figure("iteration", "cost J", cost, rho, height=340, showlegend=False, yaxis_exponentformat="none")
    plot.update_layout(yaxis2=plot.layout.yaxis.to_plotly_json(), xaxis_anchor="y2")
    plot.update_layout(yaxis_domain=[0.45, 1], yaxis2={"domain": [0, 0.37], "title_text": "count ρ", "tickformat": "d"})
    cursor = {"color": HIGHLIGHT, "width": 3}
    return plot.add_shape(type="line", x0=number, x1=number, y0=0, y1=1, yref="paper", line=cursor, layer="below")


VIEW = View(
    "learn",
    "The saw-tooth in SSS's cost",
    [Slider("iteration", "Iteration", 1, SCHEDULE.iterations, default=CLEAREST_ITERATION, main=True)],
    compute,
    selector={"step": "sss", "run": "teeth"},
)
