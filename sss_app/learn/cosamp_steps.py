"""One CoSaMP iteration in slow motion, and what a wrong k does."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Step, make_problem, relative_error, solve, spike_counts
from sss_core.linalg.arrays import indicator
from sss_core.metrics import EXACT_ERROR
from sss_core.plotting.charts import curve, figure, markers, split_bars, stems
from sss_core.solvers.cosamp import Options

from ..ui.frame import ViewFrame
from ..ui.wording import error_text
from ..views import Chart, Request, Scene, Slider, Text, View
from .colours import MARK
from .slow_parts import cached_job
from .stepper import Stepper, explained

_K, _MOST_K = 6, 20
PROBLEM = make_problem(n=60, k=_K, m=30, sigma=0.1, seed=0)


def error_for_each_k(noisy: bool = True) -> list[float]:
    b = PROBLEM.b if noisy else PROBLEM.A @ PROBLEM.x
    return [relative_error(solve(PROBLEM.A, b, "cosamp", k=k).x, PROBLEM.x) for k in range(1, _MOST_K + 1)]


@cache
def steps_with_k(k: int) -> list[Step]:
    steps: list[Step] = []
    solve(PROBLEM.A, PROBLEM.b, "cosamp", k=k, callback=steps.append)
    return [step for step in steps if step.detail]


_STEPPER = Stepper(
    "cosamp_",
    ("identify", "estimate", "prune"),
    Options.max_iterations,
    lambda values: len(steps_with_k(values["cosamp_k"])),
)


def show() -> None:
    st.write(
        "CoSaMP (Needell and Tropp) must be told a number $k$: how many entries to keep. Here the truth has "
        f"K = {_K} spikes. Press **Forward** to follow its three steps."
    )
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Scene:
    k, (number, phase) = request["cosamp_k"], _STEPPER.place(request.values)
    steps = steps_with_k(k)
    step, held = steps[number - 1], int(np.count_nonzero(steps[number - 2].x)) if number > 1 else 0
    plot, words, equations = _phase(phase, step, held, k)
    return Scene(
        explained(Chart("phase", plot, f"The {phase} step"), words, equations),
        f"Told k = {k}, CoSaMP is {error_text(relative_error(step.x, PROBLEM.x))} off after iteration {number}.",
        details=_wrong_k(k, *(cached_job(request, error_for_each_k, noisy) for noisy in (True, False))),
        label=f"{phase.title()}, in iteration {number}",
    )


def _wrong_k(k: int, noisy: list[float], clean: list[float]) -> list[Chart | Text]:
    without = "exact" if clean[k - 1] < EXACT_ERROR else f"{error_text(clean[k - 1])} off"
    alt = "The final error for each k, with and without noise"
    return explained(
        Chart("by_k", _errors_figure(k, noisy, clean), alt, title="### What if k is wrong?"),
        f"Told {k}, CoSaMP ends {error_text(noisy[k - 1])} off. With the noise taken out of $b$, it is {without}.\n\n"
        "**What to notice.** Too small a k leaves spikes out. A somewhat larger k does no harm without noise. "
        f"Otherwise the spare entries fit the noise, and add error. Far too large a k, such as {_MOST_K} for these "
        f"{len(PROBLEM.b)} measurements, fails either way.",
    )


def _errors_figure(k: int, noisy: list[float], clean: list[float]) -> go.Figure:
    ks = np.arange(1, _MOST_K + 1)
    lines = curve(ks, noisy, "cosamp", "with noise", dots=True), curve(ks, clean, "cosamp", "without noise", dash="dot")
    plot = figure("k that CoSaMP is told", "final error", *lines, height=310, yaxis_tickformat=".0%")
    return plot.add_vline(k, line=MARK)


def _phase(phase: str, step: Step, held: int, k: int) -> tuple[go.Figure, str, list[str]]:
    """Return the phase's figure, its explanation and its equations."""
    merged, fit, proxy = step.detail["merged"], step.detail["fit"], step.detail["proxy"]
    shortlisted = indicator(merged, len(fit))
    if phase == "identify":
        bars = split_bars(np.arange(len(proxy)), proxy, shortlisted, "cosamp", "shortlisted")
        spikes = markers(proxy * (PROBLEM.x != 0), "truth", "true spike", 13)
        return (
            figure("position", "match with the residual", *bars, spikes, height=310, barmode="overlay"),
            "**Identify** looks for spikes that the guess $x$ lacks. Such a spike leaves its column $a_i$ of $A$ in "
            "the residual, so each column is scored by how well it matches the residual.\n\n"
            f"The positions with the best scores, at most 2k of them, go on a *shortlist* $T$. {_carried_over(held)} "
            f"The list has {len(merged)} positions, and holds {spike_counts(shortlisted, PROBLEM.x).found} of the "
            f"{_K} spikes.",
            [r"\text{match}_i = {|a_i^\top (b - Ax)|} / {\|a_i\|}"],
        )
    if phase == "estimate":
        return (
            _signal_figure(markers(fit, "cosamp", "the fit z")),
            "**Estimate** is least squares on the shortlist, with every other entry at zero. That leaves "
            f"{len(merged)} unknowns instead of {len(fit)}, few enough for {len(PROBLEM.b)} equations. Call the "
            "result $z$.",
            [rf"\min_z \|A_T z - b\|^2 = {np.sum((PROBLEM.A @ fit - PROBLEM.b) ** 2):.3f}"],
        )
    dropped = markers(fit * (step.x == 0), "cosamp", "dropped", 7).update(marker_symbol="circle", opacity=0.45)
    return (
        _signal_figure(dropped, markers(step.x, "cosamp", "kept")),
        f"**Prune** keeps the k = {k} largest entries of $z$, each weighted by the length of its column. They are the "
        f"next guess $x$, and hold {spike_counts(step.x, PROBLEM.x).found} of the {_K} spikes. SSS works out how many "
        "to keep, but CoSaMP has to be told.",
        [rf"\|Ax - b\|^2 = {step.residual:.3f}"],
    )


def _carried_over(held: int) -> str:
    return "So do the positions that are already in the guess." if held else "The first guess is empty, and adds none."


def _signal_figure(*traces: go.Scatter) -> go.Figure:
    return figure("position", "value", *stems(PROBLEM.x), *traces, height=310, yaxis_range=[-1.7, 1.7])


VIEW = View(
    "learn",
    "CoSaMP in slow motion",
    [*_STEPPER.controls(), Slider("cosamp_k", f"CoSaMP's k (the truth is {_K})", 1, _MOST_K, default=_K, main=True)],
    compute,
    question="If we knew how many spikes there are, could we simply hunt for them?",
    selector={"step": "cosamp"},
)
