"""Where SSS fails: a run in which it holds every spike and then loses them, and its other weak spots."""

from functools import cache
from typing import NamedTuple

import numpy as np
import streamlit as st

from sss_core import Result, make_problem, relative_error, solve, spike_counts
from sss_core.linalg.arrays import Array
from sss_core.linalg.inputs import as_sensing
from sss_core.solvers.refit import refit

from ...playground.landmarks import best_iteration
from ...playground.links import playground_link
from ...playground.settings import Settings
from ...ui import address
from ...ui.charts import GUIDE_LINE, HIGHLIGHT, curve, figure, markers, stems
from ...ui.widgets import chart
from ...ui.wording import error_text
from ...views.parsing import Controls, Within

SETTINGS = Settings(k=60, m=400)
FAILURES = {
    "It loses spikes that are small beside the largest": Settings(k=40, amplitudes="gaussian"),
    "It loses spikes when η grows too fast": Settings(m=300, epsilon=1.0),
    "With too few measurements it fails, like every method": Settings(m=50),
}
_AROUND = 15
CONTROLS: Controls = {"moment": (_AROUND, Within(0, 2 * _AROUND))}


class Collapse(NamedTuple):
    truth: Array
    result: Result
    iterates: dict[int, Array]  # the iterates near the best one, by their number
    error_from_the_last: float  # the error of least squares on the last iterate


@cache
def collapse() -> Collapse:
    problem, iterates = make_problem(SETTINGS.n, SETTINGS.k, SETTINGS.m), []
    result = solve(problem.A, problem.b, "sss", normalize=False, callback=lambda step: iterates.append(step.x))
    best, from_the_last = best_iteration(result.trace), refit(as_sensing(problem.A), problem.b, iterates[-1])
    near = {number: iterates[number - 1] for number in range(best - _AROUND, best + _AROUND + 1)}
    return Collapse(problem.x, result, near, relative_error(from_the_last, problem.x))


def show() -> None:
    truth, result, iterates, error_from_the_last = collapse()
    assert result.trace.rho is not None and result.x_before_refit is not None
    st.write(
        f"**What if there are many spikes?** Here are {SETTINGS.k}, from {SETTINGS.m} measurements. "
        "Drag to the right, and watch SSS lose them."
    )
    numbers, held = list(iterates), [spike_counts(x, truth).found for x in iterates.values()]
    moment = address.linked("moment", *CONTROLS["moment"])
    st.select_slider("Iteration", range(len(numbers)), format_func=lambda i: str(numbers[i]), key="moment")
    number, rho = numbers[moment], result.trace.rho[np.array(numbers) - 1]
    st.write(f"In iteration {number} Select keeps ρ = {rho[moment]}, with {held[moment]} of the {SETTINGS.k} spikes.")
    left, right = st.columns([3, 2])
    with left:
        plot = figure("position", "value", *stems(truth, size=10), markers(iterates[number], "sss", size=6), height=280)
        plot.update_layout(xaxis_exponentformat="none", yaxis_range=[-1.4, 1.4])
        chart(plot, "collapse_signal", "SSS's estimate against the truth")
    with right:
        lines = (
            curve(numbers, rho, "sss", "ρ", dots=True),
            curve(numbers, held, "adaptive", "spikes held"),
            curve([numbers[0], numbers[-1]], [SETTINGS.k] * 2, "truth", "K").update(line=GUIDE_LINE),
        )
        plot = figure("iteration", "count", *lines, height=280)
        plot.add_vline(number, line={"color": HIGHLIGHT, "width": 3}, layer="below")
        chart(plot, "collapse_rho", "ρ and the spikes held")
    error = relative_error(result.x, truth)
    st.write(
        "**The collapse.** One swing takes ρ below K and cuts real spikes. With those missing, Solve pulls the rest "
        "back less, so Select counts fewer still. At ρ = 1 Scale has nothing to push, and ρ never comes back: the run "
        f"ends with {spike_counts(result.x_before_refit, truth).found} of the spikes.\n\nOur refit starts from the "
        "*best iterate*, the one with the least residual, which takes no truth to find. "
        f"Here that is number {numbers[_AROUND]}, and its refit is "
        f"{'exact' if error < 1e-6 else error_text(error) + ' off'}, while least squares on the last is "
        f"{error_text(error_from_the_last)} off."
    )
    playground_link("Watch the whole run in the playground", SETTINGS)
    st.write("**Where else SSS fails.** Each opens in the playground.")
    for label, settings in FAILURES.items():
        playground_link(label, settings)
