"""One CoSaMP iteration in slow motion, and what a wrong k does."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Step, make_problem, relative_error, solve, spike_counts
from sss_core.linalg.arrays import indicator

from ..ui.charts import GUIDE_LINE, curve, figure, markers, split_bars, stems
from ..ui.parameters import Controls, Within, among
from ..ui.widgets import chart
from ..ui.wording import error_text
from .stepper import stepper

_K, _MOST_K = 6, 20
PROBLEM = make_problem(n=60, k=_K, m=30, sigma=0.1, seed=0)
QUESTION = "If we knew how many spikes there are, could we simply hunt for them? And what if we are wrong?"
CONTROLS: Controls = {
    "cosamp_k": (_K, Within(1, _MOST_K)),
    "cosamp_iteration": (1, Within(1, 200)),
    "cosamp_phase": ("identify", among(["identify", "estimate", "prune"])),
}


@st.cache_data(max_entries=2, show_spinner=False)
def error_for_each_k(noisy: bool = True) -> list[float]:
    b = PROBLEM.b if noisy else PROBLEM.A @ PROBLEM.x
    return [relative_error(solve(PROBLEM.A, b, "cosamp", k=k).x, PROBLEM.x) for k in range(1, _MOST_K + 1)]


def show() -> None:
    controls, told = st.columns([3, 1], vertical_alignment="bottom")
    k = told.slider(f"CoSaMP's k (the truth is {_K})", 1, _MOST_K, _K)
    steps: list[Step] = []
    solve(PROBLEM.A, PROBLEM.b, "cosamp", k=k, callback=steps.append)
    steps = [step for step in steps if step.detail]
    with controls:
        number, phase = stepper("cosamp", len(steps), ("Identify", "Estimate", "Prune"))
    held = np.flatnonzero(steps[number - 2].x) if number > 1 else np.arange(0)
    plot, equation, words = _phase(phase, steps[number - 1], len(held), k)

    errors, without_noise = error_for_each_k(), error_for_each_k(noisy=False)
    left, right = st.columns([3, 2])
    with left:
        chart(plot, "cosamp_phase_plot", f"The {phase} step")
    with right:
        line = curve(np.arange(1, _MOST_K + 1), errors, "cosamp", "final error", dots=True)
        by_k = figure(
            "k that CoSaMP is told",
            "relative error",
            line,
            height=310,
            showlegend=True,
            yaxis={"type": "log", "dtick": "D2", "tickformat": ".0%"},
        )
        chart(by_k.add_vline(k, line=GUIDE_LINE), "cosamp_by_k", "The final error for each k")
    st.latex(equation)
    st.write(words)
    st.write(
        f"**What a wrong k does.** Told {k}, CoSaMP (Needell and Tropp) ends {error_text(errors[k - 1])} off. Too "
        f"small a k leaves spikes out ({error_text(errors[_K - 3])} at k = {_K - 2}). A few too many cost a little, "
        f"by fitting the noise in $b$: {error_text(errors[_K + 1])} at k = {_K + 2}, against "
        f"{error_text(errors[_K - 1])} at the true k, and without the noise both are exact. Far too many do harm with "
        f"or without noise: k = {_MOST_K} is {error_text(errors[-1])} off with it and {error_text(without_noise[-1])} "
        f"without. The spare entries are harmless while k is small beside the {len(PROBLEM.b)} measurements."
    )


def _phase(phase: str, step: Step, held: int, k: int) -> tuple[go.Figure, str, str]:
    merged, fit, proxy = step.detail["merged"], step.detail["fit"], step.detail["proxy"]
    shortlisted = indicator(merged, len(fit))
    if phase == "Identify":
        bars = split_bars(np.arange(len(proxy)), proxy, shortlisted, "cosamp", "shortlisted")
        spikes = markers(proxy * (PROBLEM.x != 0), "truth", "a true spike", 13)
        plot = figure(
            "position",
            "match with the residual",
            *bars,
            spikes,
            height=310,
            barmode="overlay",
        )
        return (
            plot,
            rf"y = A^\top (b - Ax), \qquad |T| = {held} \text{{ held}} + "
            rf"{len(merged) - held} \text{{ new}} = {len(merged)}",
            "**Identify** asks which columns look most like what is still "
            "unexplained. Up to 2k of them join the entries "
            "already held, in a shortlist $T$. It has "
            f"{spike_counts(shortlisted, PROBLEM.x).found} of the {_K} spikes.",
        )
    if phase == "Estimate":
        shown = fit
        residual = np.sum((PROBLEM.A @ fit - PROBLEM.b) ** 2)
        equation = rf"z = \arg\min \|A_T z - b\|^2, \qquad \|A_T z - b\|^2 = {residual:.3f}"
        words = (
            f"**Estimate** is least squares on the shortlist. With {len(merged)} "
            "unknowns and 30 equations, it has one answer."
        )
    else:
        shown = step.x
        equation = rf"x = \text{{the }} {k} \text{{ largest entries of }} z, \qquad \|Ax - b\|^2 = {step.residual:.3f}"
        words = (
            "**Prune** keeps exactly k entries, which is why CoSaMP must be told k. They hold "
            f"{spike_counts(shown, PROBLEM.x).found} of the {_K} spikes."
        )
    return (
        figure("position", "value", *stems(PROBLEM.x), markers(shown, "cosamp"), height=310, yaxis_range=[-2, 2]),
        equation,
        words,
    )
