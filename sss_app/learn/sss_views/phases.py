"""One SSS iteration in slow motion."""

import numpy as np
import streamlit as st

from sss_core import spike_counts

from ...ui import address
from ..stepper import Explained, Stepper
from .phase_stills import still
from .small_run import CLEAREST_ITERATION, PROBLEM, SCHEDULE, Iteration, K, replay, whole_run

_STEPPER = Stepper("", ("solve", "select", "scale"), CLEAREST_ITERATION)
CONTROLS = _STEPPER.controls(SCHEDULE.iterations)


def show() -> None:
    with address.one_step():
        st.write(
            "SSS starts from a guess $c$ of all ones, and repeats three steps. Each round makes a new guess, or "
            f"*iterate*. Round {address.linked('iteration', *CONTROLS['iteration'])} is shown. Press **Forward**."
        )
        number, phase = _STEPPER.show(SCHEDULE.iterations)
    picture = still({"iteration": number, "phase": phase})
    more, equations = {"solve": _solve, "select": _select, "scale": _scale}[phase](replay(number))
    words = picture.finding.replace(phase.title(), f"**{phase.title()}**", 1)
    Explained(picture.figures[0], f"{words}\n\n{more}", equations).show("sss_phase_plot", f"The {phase} step")

    found, _, false = spike_counts(whole_run()[1][-1].x, PROBLEM.x)
    st.write(
        f"**What to notice.** Drag to the last iteration: SSS ends with {found} of the {K} spikes, and with {false} "
        "*false entries*, where the truth is zero. The *refit*, our addition, clears those away by least squares on "
        "the entries that SSS kept. The next views say why they stay, and where SSS fails."
    )


def _solve(step: Iteration) -> tuple[str, list[str]]:
    return (
        "It weighs the *residual* $Ax - b$, the part of $b$ left unexplained, against moving away from $c$. "
        f"The weight η (eta) is a leash to $c$, now {step.eta:.3g}. It grows by {SCHEDULE.epsilon:.0%} a round.",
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
