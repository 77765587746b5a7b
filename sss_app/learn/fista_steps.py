"""ℓ1 by soft thresholding in slow motion, and the path that λ draws."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Step, make_problem, relative_error, solve, spike_counts
from sss_core.linalg.arrays import Array

from ..ui.charts import GUIDE_LINE, HIGHLIGHT, curve, figure, markers, stems
from ..ui.parameters import Controls, Within, among
from ..ui.widgets import chart
from ..ui.wording import error_text
from .stepper import stepper

PROBLEM = make_problem(n=60, k=4, m=30, sigma=0.3, seed=0)
LAMBDAS = [0.01, 0.03, 0.1, 0.3, 1, 2, 3, 5, 10, 20, 30, 50]
_MOST_STEPS = 60
QUESTION = "How does a computer find the x with the smallest ‖x‖₁, when b is noisy too?"
CONTROLS: Controls = {
    "lam": ("5", among([f"{lam:g}" for lam in LAMBDAS])),
    "fista_iteration": (1, Within(1, _MOST_STEPS)),
    "fista_phase": ("gradient", among(["gradient", "threshold", "momentum"])),
}


@cache
def path() -> Array:
    """The answer at each λ, a row each."""
    return np.array([solve(PROBLEM.A, PROBLEM.b, "fista", lam=lam).x for lam in LAMBDAS])


def show() -> None:
    controls, chosen = st.columns([3, 1], vertical_alignment="bottom")
    lam = chosen.select_slider("Weight λ", LAMBDAS, 5)
    steps: list[Step] = []
    solve(PROBLEM.A, PROBLEM.b, "fista", lam=lam, max_iterations=_MOST_STEPS, callback=steps.append)
    with controls:
        number, phase = stepper("fista", len(steps), ("Gradient", "Threshold", "Momentum"))
    plot, equation, words = _phase(phase, steps[number - 1])
    left, right = st.columns([3, 2])
    with left:
        chart(plot, "fista_phase_plot", f"The {phase} step")
    with right:
        chart(_path_figure(lam), "fista_path", "Each entry of the answer against λ")
    st.latex(equation)
    st.write(words)

    answer, errors = path()[LAMBDAS.index(lam)], [relative_error(x, PROBLEM.x) for x in path()]
    found, _, false = spike_counts(answer, PROBLEM.x)
    st.write(
        r"**λ's path.** FISTA (Beck and Teboulle) minimises $\frac12\|Ax - b\|^2 + \lambda\|x\|_1$. "
        f"At λ = {lam:g} it ends with {found} of the 4 spikes and {false} false entries, "
        f"{error_text(relative_error(answer, PROBLEM.x))} off. A large λ shrinks the spikes, and a small one lets the "
        f"noise in; here λ = {LAMBDAS[np.argmin(errors)]:g} is best, at {error_text(min(errors))}."
    )


def _phase(phase: str, step: Step) -> tuple[go.Figure, str, str]:
    z, threshold, push = step.detail["z"], float(step.detail["threshold"]), float(step.detail["push"])
    before, after, equation, words = {
        "Gradient": (
            ("y", step.detail["from"]),
            ("z", z),
            r"z = y + A^\top (b - Ay) / L",
            "**Gradient** steps from the guess $y$ towards fitting $b$, which makes nearly every entry non-zero. "
            "$L$ is raised until the step is short enough to be safe.",
        ),
        "Threshold": (
            ("z", z),
            ("x", step.x),
            rf"x_i = \operatorname{{sign}}(z_i) \max(|z_i| - \lambda/L,\ 0), \qquad \lambda/L = {threshold:.3g}",
            f"**Threshold** zeroes what lies in the band, and pulls the rest in by as much. {step.rho} are left.",
        ),
        "Momentum": (
            ("x", step.x),
            ("the next y", step.detail["ahead"]),
            rf"y = x + \beta\,(x - x_\text{{before}}), \qquad \beta = {push:.2f}",
            "**Momentum** carries on a little in the direction of the last move, which is what makes it fast.",
        ),
    }[phase]
    earlier = markers(before[1], "least_squares", before[0], 7)
    plot = figure(
        "position",
        "value",
        *stems(PROBLEM.x),
        earlier,
        markers(after[1], "fista", after[0]),
        height=310,
        yaxis_range=[-1.4, 1.4],
    )
    if phase == "Threshold":
        plot.add_hrect(-threshold, threshold, fillcolor=HIGHLIGHT, opacity=0.25, line_width=0, layer="below")
    return plot, equation, words


def _path_figure(lam: float) -> go.Figure:
    def lines(columns: Array, look: str, name: str, width: float) -> go.Scatter:
        gaps = np.vstack([path()[:, columns], np.full(len(columns), np.nan)])
        return curve(np.tile([*LAMBDAS, np.nan], len(columns)), gaps.T.ravel(), look, name, width=width)

    others, spikes = (
        lines(np.flatnonzero(PROBLEM.x == 0), "truth", "other entries", 1),
        lines(np.flatnonzero(PROBLEM.x), "fista", "spikes", 2.5),
    )
    axis = {"type": "log", "dtick": 1, "exponentformat": "none"}
    return figure("λ", "final value", others, spikes, height=310, xaxis=axis).add_vline(lam, line=GUIDE_LINE)
