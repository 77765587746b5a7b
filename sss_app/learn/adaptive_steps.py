"""What the adaptive solver changes in each of SSS's three steps."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Step, make_problem, relative_error, solve
from sss_core.linalg.arrays import Array
from sss_core.solvers import sss

from ..ui import address
from ..ui.charts import curve, figure, markers
from ..ui.wording import ADAPTIVE_CREDIT, error_text
from .stepper import Explained, Stepper

PROBLEM = make_problem(n=200, k=20, m=80, sigma=0.05, seed=0, matrix="bernoulli", amplitudes="gaussian")
_SSS_RHO, _SSS_ETA = 40, 5.0
_STEPPER = Stepper("adaptive_", ("solve", "select", "scale"), first=2)
_MOST_STEPS = 200
_SPAN = {"range": [-2.7, 2.7]}
_TO_NOTICE = {
    "solve": "the noise in $r$ dies down",
    "select": "the green curve steepens into a cut",
    "scale": "the green curve's flat part narrows",
}
QUESTION = "Can the three steps learn from b what SSS fixes in advance?"
CONTROLS = _STEPPER.controls(_MOST_STEPS)


@cache
def steps() -> list[Step]:
    seen: list[Step] = []
    solve(PROBLEM.A, PROBLEM.b, callback=seen.append)
    return [step for step in seen if step.detail][:_MOST_STEPS]


def show() -> None:
    st.write(
        "The adaptive solver keeps a *prior*: a belief about how common spikes are, and how large. It updates that "
        "and the size of the noise in each iteration, and is told neither. Press **Forward** to see what changes."
    )
    with address.one_step():
        number, phase = _STEPPER.show(len(steps()))
    step = steps()[number - 1]
    {"solve": _solve, "select": _select, "scale": _scale}[phase](step).show("adaptive_plot", f"The {phase} step")
    st.write(
        f"**What to notice.** Drag the iteration: {_TO_NOTICE[phase]}. "
        f"The estimate is {error_text(relative_error(step.x, PROBLEM.x))} off now, and "
        f"{error_text(relative_error(steps()[-1].x, PROBLEM.x))} after {len(steps())} iterations."
    )
    st.caption(
        "These steps are known as VAMP (vector approximate message passing), and the updating as EM "
        f"(expectation–maximisation). {ADAPTIVE_CREDIT}"
    )


def _solve(step: Step) -> Explained:
    r = step.detail["r"]
    cloud = markers(r, "adaptive", "r", 6, zeros=True), markers(PROBLEM.x, "truth", size=10)
    return Explained(
        figure("position", "value", *cloud, height=310, yaxis=_SPAN),
        f"**Solve** is SSS's step, but the leash η is learned (now {step.eta:,.2f}), with no schedule. That step "
        "goes just part of the way to the truth, so it is lengthened. The result, $r$, looks like the truth plus "
        f"noise, now of size {np.std(r - PROBLEM.x):.2g}.",
    )


def _select(step: Step) -> Explained:
    return Explained(
        _plot_against_r(step, "chance of being a spike", step.detail["probability"], (_by_sss(step) != 0) * 1.0),
        "**Select** makes no hard cut. From the prior and the noise, it gives each entry of $r$ a chance of being a "
        f"spike. The chances add up to ρ = {step.rho:.1f}, and the true K is {np.count_nonzero(PROBLEM.x)}.",
    )


def _scale(step: Step) -> Explained:
    return Explained(
        _plot_against_r(step, "new estimate", step.x, _by_sss(step)),
        "**Scale** gives each entry its expected value: its chance of being a spike, times its likely size if it is "
        "one. A doubtful entry shrinks towards zero, where SSS would drop it or push it outwards.",
    )


def _by_sss(step: Step) -> Array:
    return sss.scale(step.detail["r"], _SSS_RHO, _SSS_ETA)


def _plot_against_r(step: Step, title: str, ours: Array, theirs: Array) -> go.Figure:
    r = step.detail["r"]
    order = np.argsort(r)
    lines = (
        curve(r[order], theirs[order], "sss", f"SSS's rule, at ρ = {_SSS_RHO} and η = {_SSS_ETA:g}", dash="dot"),
        curve(r[order], ours[order], "adaptive", "adaptive", width=3),
    )
    return figure("entry of r", title, *lines, height=310, xaxis=_SPAN)
