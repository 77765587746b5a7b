"""What the adaptive solver changes in each of SSS's three steps."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Step, make_problem, relative_error, solve
from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import curve, figure, markers
from sss_core.solvers import sss

from ..ui.frame import ViewFrame
from ..ui.wording import ADAPTIVE_CREDIT, error_text
from ..views import Chart, Request, Scene, View
from .stepper import Stepper, explained

PROBLEM = make_problem(n=200, k=20, m=80, sigma=0.05, seed=0, matrix="bernoulli", amplitudes="gaussian")
_SSS_RHO, _SSS_ETA = 40, 5.0
_MOST_STEPS = 200
_SPAN = {"range": [-2.7, 2.7]}
_TO_NOTICE = {
    "solve": "the noise in $r$ dies down",
    "select": "the green curve steepens, until each chance is nearly 0 or 1",
    "scale": "the green curve's flat part narrows, so smaller spikes survive",
}


@cache
def steps() -> list[Step]:
    seen: list[Step] = []
    solve(PROBLEM.A, PROBLEM.b, callback=seen.append)
    return [step for step in seen if step.detail][:_MOST_STEPS]


_STEPPER = Stepper("adaptive_", ("solve", "select", "scale"), _MOST_STEPS, lambda _: len(steps()), first=2)


def show() -> None:
    st.write(
        "The adaptive solver has the same three steps as SSS, but it learns as it goes. It keeps a *prior*: its belief "
        "about how common spikes are, and how large. In each iteration it updates the prior, and its estimate of the "
        "noise. It is told neither. Press **Forward** to see what changes."
    )
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Scene:
    number, phase = _STEPPER.place(request.values)
    step = steps()[number - 1]
    plot, words = {"solve": _solve, "select": _select, "scale": _scale}[phase](step)
    if not request.on_slide:
        words += f"\n\n**What to notice.** Drag the iteration: {_TO_NOTICE[phase]}."
    return Scene(
        explained(Chart("phase", plot, f"The {phase} step"), words),
        f"The estimate is {error_text(relative_error(step.x, PROBLEM.x))} off now, and "
        f"{error_text(relative_error(steps()[-1].x, PROBLEM.x))} after {len(steps())} iterations.",
        credit="These steps are known as VAMP (vector approximate message passing), and the updating as EM "
        f"(expectation–maximisation). {ADAPTIVE_CREDIT}",
        label=f"{phase.title()}, in iteration {number}",
    )


def _solve(step: Step) -> tuple[go.Figure, str]:
    r = step.detail["r"]
    cloud = markers(r, "adaptive", "r", 6, zeros=True), markers(PROBLEM.x, "truth", size=10)
    return (
        figure("position", "value", *cloud, height=310, yaxis=_SPAN),
        "**Solve** differs from SSS's in two ways. SSS raises the coupling η by a fixed percentage, whereas here it "
        f"is learned from the data, and is now {step.eta:,.2f}. And since Solve moves the guess only part of the way "
        "to the truth, the move is lengthened.\n\nThe result, $r$, looks like the truth plus noise. The size of that "
        f"noise is now {np.std(r - PROBLEM.x):.2g}.",
    )


def _select(step: Step) -> tuple[go.Figure, str]:
    return (
        _plot_against_r(step, "chance of being a spike", step.detail["probability"], (_by_sss(step) != 0) * 1.0),
        "**Select** does not simply keep or drop an entry. It uses the prior to give each entry of $r$ a chance of "
        f"being a spike. The chances add up to ρ = {step.rho:.1f}, and the true K is {np.count_nonzero(PROBLEM.x)}.",
    )


def _scale(step: Step) -> tuple[go.Figure, str]:
    return (
        _plot_against_r(step, "new estimate", step.x, _by_sss(step)),
        "**Scale** gives each entry its expected value: its chance of being a spike, times its likely size if it is "
        "one. A doubtful entry shrinks towards zero, whereas SSS would drop it or push it outwards.",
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


VIEW = View(
    "learn",
    "Three steps that learn",
    _STEPPER.controls(),
    compute,
    question="Can the three steps tune themselves to the measurements?",
    selector={"step": "adaptive"},
)
