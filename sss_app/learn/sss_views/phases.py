"""One SSS iteration in slow motion."""

import numpy as np
import streamlit as st

from sss_core import spike_counts

from ...ui.frame import ViewFrame
from ...views import Chart, Request, Scene, View
from ..stepper import Stepper, explained
from .phase_figures import figure_and_finding
from .small_run import CLEAREST_ITERATION, PROBLEM, SCHEDULE, Iteration, K, replay, whole_run

_STEPPER = Stepper("", ("solve", "select", "scale"), SCHEDULE.iterations, first=CLEAREST_ITERATION)


def show() -> None:
    st.write(
        "SSS starts from a guess $c$ of all ones, and repeats three steps. Each iteration makes a new guess, or "
        "*iterate*. Press **Forward**."
    )
    ViewFrame(VIEW, has_title=False).show()
    found, _, false = spike_counts(whole_run()[1][-1].x, PROBLEM.x)
    st.write(
        f"**What to notice.** Drag to the last iteration: SSS ends with {found} of the {K} spikes, and with {false} "
        "*false entries*, where the truth is zero. The *refit*, our addition, clears those away by least squares on "
        "the entries that SSS kept. The next views say why they stay, and where SSS fails."
    )


def compute(request: Request) -> Scene:
    """A slide shows the figure and its sentence, without the equations."""
    number, phase = _STEPPER.place(request.values)
    step, label = replay(number), f"{phase.title()}, in iteration {number}"
    plot, sentence = figure_and_finding(phase, step, number)
    chart = Chart("phase", plot, f"The {phase} step")
    if request.on_slide:
        return Scene([chart], sentence, label=label)
    more, equations = {"solve": _solve, "select": _select, "scale": _scale}[phase](step)
    words = sentence.replace(phase.title(), f"**{phase.title()}**", 1)
    found, _, false = spike_counts(step.after, PROBLEM.x)
    finding = f"Iteration {number} ends with a guess that holds {found} of the {K} spikes, and {false} other entries."
    return Scene(explained(chart, f"{words}\n\n{more}", equations), finding, label=label)


def _solve(step: Iteration) -> tuple[str, list[str]]:
    return (
        "It weighs the *residual* $Ax - b$, the part of $b$ left unexplained, against moving away from $c$. "
        f"The coupling η (eta) is a leash to $c$, now {step.eta:.3g}. "
        f"It grows by {SCHEDULE.epsilon:.0%} an iteration.",
        [r"\min_x\ \tfrac12\|Ax - b\|^2 + \eta\,\|c - x\|^2"],
    )


def _select(step: Iteration) -> tuple[str, list[str]]:
    pull = step.before @ (step.before - step.x)
    return (
        "The count ρ (rho) is rounded up. Gaps between the bars play no part in it.",
        [
            r"\rho = \lceil 1 + \eta\, c^\top (c - x) \rceil",
            rf"= \lceil 1 + {step.eta:.5g} \times {pull:.5g} \rceil = {step.rho}",
        ],
    )


def _scale(step: Iteration) -> tuple[str, list[str]]:
    smallest = min(np.flatnonzero(step.after), key=lambda i: abs(step.x[i]))
    return (
        f"The smallest kept entry goes from {abs(step.x[smallest]):.3f} to {abs(step.after[smallest]):.3f} in size. "
        "The push fades as η grows.",
        [r"|c_i| = \frac{|x_i| + \sqrt{x_i^2 + 4/\eta}}{2}"],
    )


VIEW = View(
    "learn",
    "Solve, Select, Scale in slow motion",
    _STEPPER.controls(),
    compute,
    question="Can a solver find the spikes without being told how many there are?",
    selector={"step": "sss", "run": "steps"},
    implied=["run"],
)
