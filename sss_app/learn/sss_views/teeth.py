"""The saw-tooth in the cost, plotted above the swings of ρ that cause it."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.experiments.teeth import Teeth, count_teeth

from ...ui.charts import HIGHLIGHT, curve, figure
from ...ui.widgets import linked_slider
from ...views.parsing import Controls, Within
from ..stepper import Explained
from .small_run import CLEAREST_ITERATION, PROBLEM, SCHEDULE, whole_run

CONTROLS: Controls = {"iteration": (CLEAREST_ITERATION, Within(1, SCHEDULE.iterations))}
_AROUND = 10


@cache
def counted_teeth() -> Teeth:
    return count_teeth(PROBLEM, SCHEDULE)


def show() -> None:
    st.write("**Does the cost fall at every iteration?** Over the whole run it falls, but in a saw-tooth.")
    number = linked_slider("Iteration", 1, SCHEDULE.iterations, "iteration", CLEAREST_ITERATION)
    teeth = counted_teeth()
    Explained(
        _cost_over_rho(number),
        "Select overshoots: its count ρ swings up and down, and the swings jolt the cost. This run has "
        f"{teeth.published} *teeth*, or rises of over 1%. The early ones come as ρ falls, and most late ones as it "
        "rises.\n\n"
        f"**The check.** Hold ρ at one whole number, and the teeth fall to {teeth.held}. Rounding is not the whole "
        f"cause: leave ρ as a fraction, and there are still {teeth.unrounded}.",
    ).show("sss_teeth", "The cost and ρ near this iteration")
    st.caption(
        r"The paper writes $J$'s fit in two ways. The steps come from $\tfrac12\|Ax - b\|^2$. Its section on "
        r"convergence scores the sparse guess, by $\|Ac - b\|^2$, and so do our plots."
    )


def _cost_over_rho(number: int) -> go.Figure:
    trace = whole_run()[0].trace
    assert trace.cost is not None and trace.rho is not None
    first = min(max(number - _AROUND, 1), SCHEDULE.iterations - 2 * _AROUND)
    near = np.arange(first, first + 2 * _AROUND + 1)
    cost = curve(near, trace.cost[near - 1], "sss", "cost J", dots=True)
    rho = curve(near, trace.rho[near - 1], "truth", "ρ", dots=True, shape="hvh").update(yaxis="y2")
    plot = figure("iteration", "cost J", cost, rho, height=340, showlegend=False, yaxis_exponentformat="none")
    plot.update_layout(yaxis2=plot.layout.yaxis.to_plotly_json(), xaxis_anchor="y2")
    plot.update_layout(yaxis_domain=[0.45, 1], yaxis2={"domain": [0, 0.37], "title_text": "count ρ", "tickformat": "d"})
    cursor = {"color": HIGHLIGHT, "width": 3}
    return plot.add_shape(type="line", x0=number, x1=number, y0=0, y1=1, yref="paper", line=cursor, layer="below")
