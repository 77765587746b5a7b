"""ℓ1 by soft thresholding in slow motion, and the path that λ draws."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Step, make_problem, relative_error, solve, spike_counts
from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import HIGHLIGHT, curve, figure, markers, stems

from ..ui.frame import ViewFrame
from ..ui.wording import error_text
from ..views import Chart, Request, Scene, Slider, Text, View
from .colours import MARK
from .slow_parts import cached_job
from .stepper import Stepper, explained

PROBLEM = make_problem(n=60, k=4, m=30, sigma=0.3, seed=0)
LAMBDAS = [0.01, 0.03, 0.1, 0.3, 1, 2, 3, 5, 10, 20, 30, 50]
_MOST_STEPS = 60


def path() -> Array:
    """Return the regularisation path: a row with the answer for each λ."""
    return np.array([solve(PROBLEM.A, PROBLEM.b, "fista", lam=lam).x for lam in LAMBDAS])


@cache
def steps_at(lam: float) -> list[Step]:
    steps: list[Step] = []
    solve(PROBLEM.A, PROBLEM.b, "fista", lam=lam, max_iterations=_MOST_STEPS, callback=steps.append)
    return steps


_STEPPER = Stepper(
    "fista_", ("gradient", "threshold", "momentum"), _MOST_STEPS, lambda values: len(steps_at(values["lam"]))
)


def show() -> None:
    st.write(
        "When the measurements are noisy, we ask only that the *residual* $Ax - b$, or what is left unexplained, be "
        r"small. So we minimise $\frac12\|Ax - b\|^2 + \lambda\|x\|_1$, where the weight λ (lambda) says how much "
        "sparsity matters. The solver FISTA (Beck and Teboulle) does this by repeating three steps. One pass through "
        "them is an *iteration*. Press **Forward** to follow one."
    )
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Scene:
    lam, (number, phase) = request["lam"], _STEPPER.place(request.values)
    step = steps_at(lam)[number - 1]
    finding = (
        f"At λ = {lam:g}, iteration {number} leaves {step.rho} entries that are not zero, and is "
        f"{error_text(relative_error(step.x, PROBLEM.x))} off."
    )
    details = _which_lambda(cached_job(request, path), lam)
    return Scene(_phase(phase, step), finding, details=details, label=f"{phase.title()}, in iteration {number}")


def _which_lambda(answers: Array, lam: float) -> list[Chart | Text]:
    errors, chosen = [relative_error(x, PROBLEM.x) for x in answers], LAMBDAS.index(lam)
    found, _, false = spike_counts(answers[chosen], PROBLEM.x)
    return explained(
        Chart("path", _path_figure(answers, lam), "Each entry of the answer against λ", title="### Which λ?"),
        f"At λ = {lam:g} FISTA ends with {found} of the 4 spikes, and is {error_text(errors[chosen])} off. "
        f"It also has {false} *false entries*: non-zero values where the truth is zero.\n\n"
        "**What to notice.** A large λ shrinks the spikes, and a small one lets the noise in. Here "
        f"λ = {LAMBDAS[np.argmin(errors)]:g} is best, at {error_text(min(errors))}.",
    )


def _phase(phase: str, step: Step) -> list[Chart | Text]:
    z, threshold, push = step.detail["z"], float(step.detail["threshold"]), float(step.detail["push"])
    before, after, equations, words = {
        "gradient": (
            ("the guess y", step.detail["from"]),
            ("z", z),
            [r"z = y + A^\top (b - Ay) / L"],
            "**Gradient** moves the guess $y$ in the direction that shrinks the residual fastest. The first guess is "
            "all zeros. The result, $z$, fits better but is not sparse. The number $L$ keeps the move short, and FISTA "
            "raises it if a move goes too far.",
        ),
        "threshold": (
            ("z", z),
            ("x", step.x),
            [r"{|x_i|} = \max({|z_i|} - \lambda/L,\ 0)", rf"\lambda/L = {threshold:.3g}"],
            "**Threshold** makes $z$ sparse. Entries inside the orange band become zero. The others move towards zero "
            f"by λ/L, which is half the band's width. This is called *soft thresholding*, and here it leaves "
            f"{step.rho} of the {len(z)} entries.",
        ),
        "momentum": (
            ("x", step.x),
            ("the next guess y", step.detail["ahead"]),
            [r"y = x + \beta\,(x - x_\text{last})", rf"\beta = {push:.2f}"],
            "**Momentum** saves iterations by going a little further the way that $x$ has just moved. The fraction β "
            "(beta) says how much further. It starts at zero and grows, and is reset if the guess goes too far.",
        ),
    }[phase]
    moved = (
        markers(before[1], "least_squares", f"before: {before[0]}", 7),
        markers(after[1], "fista", f"after: {after[0]}"),
    )
    plot = figure("position", "value", *stems(PROBLEM.x), *moved, height=310, yaxis_range=[-1.4, 1.4])
    if phase == "threshold":
        plot.add_hrect(-threshold, threshold, fillcolor=HIGHLIGHT, opacity=0.25, line_width=0, layer="below")
    return explained(Chart("phase", plot, f"The {phase} step"), words, equations)


def _path_figure(answers: Array, lam: float) -> go.Figure:
    def lines(columns: Array, look: str, name: str, width: float) -> go.Scatter:
        gaps = np.vstack([answers[:, columns], np.full(len(columns), np.nan)])
        return curve(np.tile([*LAMBDAS, np.nan], len(columns)), gaps.T.ravel(), look, name, width=width)

    others, spikes = (
        lines(np.flatnonzero(PROBLEM.x == 0), "fista", "other entries", 1).update(opacity=0.45),
        lines(np.flatnonzero(PROBLEM.x), "fista", "the spikes", 3),
    )
    axis = {"type": "log", "dtick": 1, "exponentformat": "none"}
    return figure("λ", "final value", others, spikes, height=310, xaxis=axis).add_vline(lam, line=MARK)


VIEW = View(
    "learn",
    "ℓ1 in slow motion",
    [*_STEPPER.controls(), Slider.over("lam", "Weight λ", LAMBDAS, default=5, main=True)],
    compute,
    question="How does a computer find an x with a small ‖x‖₁ that fits a noisy b?",
    selector={"step": "fista"},
)
