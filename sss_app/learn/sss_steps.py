"""One SSS iteration in slow motion, through the solver's own three functions."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Result, Step, make_problem, solve, spike_counts
from sss_core.experiments.teeth import Teeth, count_teeth
from sss_core.linalg.arrays import Array
from sss_core.linalg.inputs import as_sensing
from sss_core.linalg.systems import accurate_system
from sss_core.solvers import sss

from ..ui.charts import GUIDE_LINE, HIGHLIGHT, curve, figure, markers, split_bars, stems
from ..ui.parameters import Controls, among
from ..ui.stills import LessonStill
from ..ui.widgets import chart, choice
from . import collapse
from .sss_views import phase_stills, small_run
from .stepper import stepper

PROBLEM = make_problem(n=60, k=3, m=50, seed=0)
_ETA_END, _EPSILON = 1e3, 0.03
QUESTION = "Can a solver find the spikes without being told how many there are?"
_PLACE: Controls = {"iteration": small_run.ITERATION, "phase": ("solve", among(["solve", "select", "scale"]))}
CONTROLS: Controls = {"run": ("steps", among(["steps", "collapse"])), **_PLACE}
STILL = LessonStill(_PLACE, phase_stills.still)


@dataclass(frozen=True)
class Iteration:
    eta: float
    before: Array
    x: Array
    rho: int
    after: Array


@cache
def whole_run() -> tuple[Result, list[Step]]:
    steps: list[Step] = []
    result = solve(
        PROBLEM.A,
        PROBLEM.b,
        "sss",
        refit=False,
        eta_end=_ETA_END,
        epsilon=_EPSILON,
        callback=steps.append,
    )
    return result, steps


@cache
def counted_teeth() -> Teeth:
    return count_teeth(PROBLEM, sss.Schedule(eta_end=_ETA_END, epsilon=_EPSILON))


def replay(number: int) -> Iteration:
    steps = whole_run()[1]
    c, eta = steps[number - 2].x if number > 1 else np.ones(len(PROBLEM.x)), steps[number - 1].eta or 0.0
    x = sss.solve(accurate_system(as_sensing(PROBLEM.A), PROBLEM.b).misfit(c, eta), c, eta)
    rho = sss.select(c, x, eta)
    return Iteration(eta, c, x, rho, sss.scale(x, rho, eta))


def show() -> None:
    about, runs = st.columns([3, 1], vertical_alignment="center")
    with runs:
        run = choice("Run", {"steps": "Step by step", "collapse": "The collapse"}, "run", label_visibility="collapsed")
    about.write(
        "SSS keeps two guesses: a dense $x$ that fits the measurements, and a sparse $c$ with ρ non-zero entries. "
        "A weight η ties them together, a little more tightly in each iteration."
    )
    if run == "collapse":
        collapse.show()
        return
    result = whole_run()[0]
    number, phase = stepper("sss", result.iterations, ("Solve", "Select", "Scale"))
    plot, equation, words = {"Solve": _solve, "Select": _select, "Scale": _scale}[phase](replay(number))
    left, right = st.columns([3, 2])
    with left:
        chart(plot, "sss_phase_plot", f"The {phase} step")
    with right:
        chart(_teeth(result, number), "sss_teeth", "The cost and ρ near this iteration")
    st.latex(equation)
    st.write(words)

    teeth = counted_teeth()
    found, missed, false = spike_counts(result.x, PROBLEM.x)
    st.write(
        "**Where the teeth come from.** The cost $J$ adds up how badly $c$ fits, how far it is from $x$, and a "
        "penalty on its entries. Select overshoots: the number of entries swings up, then down, and the cost jumps "
        f"with it. This run has {teeth.published} teeth (rises of over 1%). Rounding ρ is not the cause: left "
        f"as a fraction it still gives {teeth.unrounded}, while a ρ held at one whole number gives {teeth.held}. "
        f"The run ends with {found} of the {found + missed} spikes and {false} false entries."
    )


def _signal_plot(*traces: go.Scatter) -> go.Figure:
    return figure("position", "value", *stems(PROBLEM.x), *traces, height=310, yaxis_range=[-2.3, 2.3])


def _dense(x: Array) -> go.Scatter:
    return markers(x, "sss", "dense x", size=7).update(marker={"symbol": "diamond-open", "line_width": 1.5})


def _solve(step: Iteration) -> tuple[go.Figure, str, str]:
    misfits = [np.sum((PROBLEM.A @ v - PROBLEM.b) ** 2) for v in (step.before, step.x)]
    return (
        _signal_plot(markers(step.before, "sss", "sparse c, so far"), _dense(step.x)),
        rf"x = (A^\top A + 2\eta I)^{{-1}}(A^\top b + 2\eta c), \qquad 2\eta = 2 "
        rf"\times {step.eta:.2f} = {2 * step.eta:.2f}",
        "**Solve** moves from the guess $c$ (at first all ones) to a nearby "
        "$x$ that fits the measurements: the squared "
        f"residual goes from {misfits[0]:,.1f} to {misfits[1]:.3g}. The larger η grows, the less far $x$ may move.",
    )


def _select(step: Iteration) -> tuple[go.Figure, str, str]:
    order = np.argsort(-np.abs(step.x))
    rank, size = np.arange(1, len(order) + 1), np.abs(step.x[order])
    is_spike = PROBLEM.x[order] != 0
    spikes = markers(size * is_spike, "truth", "a true spike", 13).update(x=rank[is_spike])
    bars = split_bars(rank, size, rank <= step.rho, "sss", "kept")
    plot = figure("entries of x, largest first", "size", *bars, spikes, height=310, barmode="overlay")
    plot.add_vline(step.rho + 0.5, line=GUIDE_LINE, annotation={"text": f"cut at ρ = {step.rho}", "font_size": 15})
    overlap = step.before @ (step.before - step.x)
    return (
        plot,
        r"\rho = \lceil 1 + \eta\, c^\top (c - x) \rceil = \lceil 1 + "
        rf"{step.eta:.2f} \times {overlap:.4g} \rceil = {step.rho}",
        f"**Select** decides how many entries to keep, from how far Solve pulled $c$ in. Nobody told it that K = 3. "
        f"It keeps the {step.rho} largest, which hold {np.sum(is_spike[: step.rho])} of the 3 spikes.",
    )


def _scale(step: Iteration) -> tuple[go.Figure, str, str]:
    smallest = min(np.flatnonzero(step.after), key=lambda i: abs(step.x[i]))
    size, scaled = abs(step.x[smallest]), abs(step.after[smallest])
    filled = rf" = \frac{{{size:.3f} + \sqrt{{{size:.3f}^2 + 4/{step.eta:.2f}}}}}{{2}} = {scaled:.3f}"
    return (
        _signal_plot(markers(step.after, "sss", "new sparse c"), _dense(step.x)),
        r"|c_i| = \frac{|x_i| + \sqrt{x_i^2 + 4/\eta}}{2}" + (filled if step.rho > 1 else ""),
        "**Scale** zeroes what was not selected, copies the largest entry, and pushes the others away from zero "
        f"(the numbers are for the smallest one kept). Then η grows by {_EPSILON:.0%}, so the push fades.",
    )


def _teeth(result: Result, number: int) -> go.Figure:
    assert result.trace.cost is not None and result.trace.rho is not None
    first = min(max(number - 10, 1), result.iterations - 20)
    near = np.arange(first, first + 21)
    cost = curve(near, result.trace.cost[near - 1], "sss", "cost, labelled with ρ", dots=True)
    costs = result.trace.cost[near - 1]
    sides = np.where(costs >= np.convolve(np.pad(costs, 1, "reflect"), [0.5, 0, 0.5], "valid"), "top", "bottom")
    cost.update(
        mode="lines+markers+text",
        text=result.trace.rho[near - 1].astype(str),
        textposition=[f"{side} center" for side in sides],
        cliponaxis=False,
    )
    plot = figure("iteration", "cost J", cost, height=310, showlegend=True, yaxis_exponentformat="none")
    return plot.add_vline(number, line={"color": HIGHLIGHT, "width": 3}, layer="below")
