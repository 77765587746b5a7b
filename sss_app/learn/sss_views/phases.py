"""One SSS iteration in slow motion."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from sss_core import relative_error, spike_counts

from ...ui.frame import ViewFrame
from ...ui.wording import error_text
from ...views import Chart, Request, Scene, View
from ..stepper import Stepper, explained
from .phase_figures import scale_figure, solve_figure
from .select_figure import select_figure, total_pull_text
from .small_run import CLEAREST_ITERATION, PROBLEM, SCHEDULE, Iteration, K, replay, whole_run

_STEPPER = Stepper("", ("solve", "select", "scale"), SCHEDULE.iterations, first=CLEAREST_ITERATION)


class Phase(NamedTuple):
    chart: Chart
    on_slide: str  # All that a slide says.
    words: str  # These and the equations stay the same during a drag, which spares the browser their layout.
    equations: list[str]
    finding: str


def show() -> None:
    st.write(
        "SSS repeats three steps on a sparse guess $c$. Solve **pulls** its entries to fit the measurements. Select "
        "adds up the pulls to get a count, ρ (rho). Scale keeps that many entries, and **pushes** them away from "
        "zero, for the next Solve to pull back. Press **Forward** to follow them."
    )
    ViewFrame(VIEW, has_title=False).show()
    found, _, false = spike_counts(whole_run()[1][-1].x, PROBLEM.x)
    st.write(
        "**What to notice.** ρ counts the entries of the guess, whether they are true spikes or not. The first guess "
        "is all ones, so the count starts high. It drops when the pulls fall well short of the pushes, and rises "
        f"when they exceed them. Drag to the last iteration: SSS ends with {found} of the {K} spikes, and with "
        f"{false} false entries. The next two tabs show why those stay, and how to clear them away."
    )


def compute(request: Request) -> Scene:
    """A slide shows the figure and a few words, without the equations."""
    number, name = _STEPPER.place(request.values)
    phase = {"solve": _solve, "select": _select, "scale": _scale}[name](replay(number))
    label = f"{name.title()}, in iteration {number}"
    if request.on_slide:
        return Scene([phase.chart], phase.on_slide, label=label)
    return Scene(explained(phase.chart, phase.words, phase.equations), phase.finding, label=label)


def _solve(step: Iteration) -> Phase:
    before, after = (error_text(relative_error(PROBLEM.A @ v, PROBLEM.b)) for v in (step.before, step.x))
    return Phase(
        Chart("phase", solve_figure(step), "The guess, and where Solve pulls it"),
        f"This is iteration {step.number}; the first guess was all ones. Solve **pulls** the guess c to a nearby "
        f"estimate x. The misfit to the measurements falls from {before} to {after}, but x is not sparse.",
        "**Solve** finds an $x$ that fits the measurements better, yet stays near the guess $c$. The arrows show how "
        "it *pulls* each entry of the guess. Entries that were zero move too, so $x$ is not sparse.\n\n"
        "The *coupling* η (eta) says how near to $c$ it must stay. It starts at 1, and grows by "
        f"{SCHEDULE.epsilon:.0%} in each iteration. That plan for η is called the *schedule*.",
        [r"\min_x\ \tfrac12\|Ax - b\|^2 + \eta\,\|c - x\|^2"],
        f"In iteration {step.number}, the guess misses the measurements by {before}, and x by {after}. "
        f"The coupling η is {step.eta:.3g}.",
    )


def _select(step: Iteration) -> Phase:
    held, total = np.count_nonzero(step.before), total_pull_text(step)
    if step.number == 1:
        on_slide = "Nothing has pushed the first guess, so its total pull is not yet a count."
        words = f"{on_slide} Move on an iteration to see why it becomes one."
    else:
        on_slide = (
            "The iteration before pushed each entry but the largest out by **1 unit**. Solve has pulled each back by "
            "**about 1**. "
            "So adding up the pulls **counts the entries**, roughly."
        )
        words = (
            "A pull is an entry's size × the distance that it moved, in units of 1/η. Why is the total a count?\n\n"
            "The last Scale pushed each entry but the largest out by **exactly 1 unit**. That spoilt the fit, so Solve "
            "pulls each back, typically by **about 1 unit**. An entry that is zero adds nothing.\n\n"
            "Adding up ones is counting. Select adds 1 for the entry that was not pushed, and rounds up."
        )
    return Phase(
        Chart("phase", select_figure(step), "The push and the pull on each entry of the guess, and their totals"),
        f"{on_slide} {_outcome(step)}",
        f"**Select** adds up the pulls. {words}",
        [r"\text{pull}_i = \eta\, c_i\,(c_i - x_i)", r"\rho = \lceil 1 + \textstyle\sum_i \text{pull}_i \rceil"],
        f"In iteration {step.number}, the pulls on {held} entries add up to {total} units. {_outcome(step)}",
    )


def _outcome(step: Iteration) -> str:
    """Say how the count changes. The pushes added up to one less than the number of entries in the guess."""
    held = np.count_nonzero(step.before)
    if step.number == 1:
        return f"Select sets ρ = {step.rho}."
    if step.rho == held:
        return f"Here they nearly match the pushes, so ρ stays at {held}."
    strength, change = ("exceed", "rises") if step.rho > held else ("fall short of", "drops")
    return f"Here they {strength} the pushes, so ρ {change} from {held} to {step.rho}."


def _scale(step: Iteration) -> Phase:
    found, _, false = spike_counts(step.after, PROBLEM.x)
    return Phase(
        Chart("phase", scale_figure(step), "The entries that Scale keeps, and how far it pushes them"),
        f"Scale keeps the ρ = {step.rho} largest entries, and **pushes** all but the first away from zero.  \n"
        f"Size × distance moved is {1 / step.eta:.2g} for each, which is **1 unit**. The next Select counts these.",
        "**Scale** keeps the ρ largest entries of $x$, and sets the others to zero. "
        "It leaves the very largest alone, and *pushes* the rest away from zero.\n\n"
        "Small entries move furthest, so that size × distance moved is the same for each: 1/η, which we call "
        "**1 unit**. The next Select counts these units. Without the push, the count would fall to 1, as the tab "
        "“Why ρ stays high” shows.",
        [r"\text{push}_i = \eta\, c_i\,(c_i - x_i) = 1", r"|c_i| = \frac{|x_i| + \sqrt{x_i^2 + 4/\eta}}{2}"],
        f"Iteration {step.number} ends with a guess that holds {found} of the {K} spikes, and {false} false entries.",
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
