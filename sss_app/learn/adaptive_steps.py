"""What the adaptive solver changes in each of SSS's three steps."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Step, make_problem, solve
from sss_core.linalg.arrays import Array
from sss_core.solvers import sss

from ..ui.charts import curve, figure, markers
from ..ui.parameters import Controls, Within
from ..ui.widgets import chart
from ..ui.wording import ADAPTIVE_CREDIT

PROBLEM = make_problem(n=200, k=20, m=80, sigma=0.05, seed=0, matrix="bernoulli", amplitudes="gaussian")
_SSS_RHO, _SSS_ETA = 40, 5.0
QUESTION = "Can the three steps learn from b what SSS fixes in advance?"
CONTROLS: Controls = {"adaptive_iteration": (2, Within(1, 200))}


@cache
def _steps() -> list[Step]:
    steps: list[Step] = []
    solve(PROBLEM.A, PROBLEM.b, callback=steps.append)
    return [step for step in steps if step.detail]


def show() -> None:
    step = _steps()[st.slider("Iteration", 1, len(_steps()), 2) - 1]
    r, probability = step.detail["r"], step.detail["probability"]
    order = np.argsort(r)
    hard = sss.scale(r, _SSS_RHO, _SSS_ETA)[order]
    span = {"range": [-2.5, 2.5]}

    def against_r(title: str, ours: Array, theirs: Array) -> go.Figure:
        lines = (
            curve(r[order], theirs, "sss", "SSS's rule", dash="dot"),
            curve(r[order], ours[order], "adaptive", "adaptive", width=3),
        )
        return figure("entry of r", title, *lines, height=300, xaxis=span)

    cloud = markers(r, "adaptive", "r", 6, zeros=True), markers(PROBLEM.x, "truth", size=10)
    panels = {
        "Solve": (
            figure("position", "value", *cloud, height=300, yaxis=span),
            f"The same step, but η is learned (now {step.eta:.2g}). Its answer leans towards the old guess, so that "
            "lean is subtracted, lest the solver come to believe its own echo. What is left, $r$, is the truth "
            f"plus plain noise, now of size {np.std(r - PROBLEM.x):.2g}.",
        ),
        "Select": (
            against_r("chance of being a spike", probability, (hard != 0) * 1.0),
            "In place of a hard cut, each entry gets a probability of being a spike. "
            f"They add up to ρ = {step.rho:.1f}, a soft count of the true K = 20.",
        ),
        "Scale": (
            against_r("new estimate", step.x, hard),
            "SSS pushes what it keeps away from zero. Here each entry becomes its expected value, "
            "so doubtful ones shrink towards zero.",
        ),
    }
    for column, (name, (plot, words)) in zip(st.columns(3), panels.items(), strict=True):
        with column:
            chart(plot, f"adaptive_{name}", f"The adaptive {name} step")
            st.write(f"**{name}.** {words}")
    st.caption(f"{ADAPTIVE_CREDIT} SSS's rule is drawn on the same r, for ρ = {_SSS_RHO} and η = {_SSS_ETA:g}.")
