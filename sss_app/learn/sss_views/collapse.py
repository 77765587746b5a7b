"""Where SSS fails: a run in which it holds every spike and then loses them, and its other weak spots."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from sss_core import Result, make_problem, relative_error, solve, spike_counts
from sss_core.linalg.arrays import Array
from sss_core.linalg.inputs import as_sensing
from sss_core.plotting.charts import GUIDE_LINE, curve, figure, markers, stems
from sss_core.solvers.refit import refit

from ...playground.landmarks import best_iteration
from ...playground.links import playground_link
from ...playground.settings import Settings
from ...ui.frame import ViewFrame
from ...ui.wording import error_text
from ...views import Chart, Request, Scene, Slider, Text, View
from ..colours import MARK
from ..slow_parts import cached_job

SETTINGS = Settings(k=60, m=400)
FAILURES = {
    "It loses spikes that are small beside the largest": Settings(k=40, amplitudes="gaussian"),
    "It loses spikes when η grows too fast": Settings(m=300, epsilon=1.0),
    "With too few measurements it fails, like every method": Settings(m=50),
}
_AROUND = 15


class Collapse(NamedTuple):
    truth: Array
    result: Result
    iterates: dict[int, Array]  # the iterates near the best one, by their number
    error_from_the_last: float  # the error of least squares on the last iterate


def collapse() -> Collapse:
    problem, iterates = make_problem(SETTINGS.n, SETTINGS.k, SETTINGS.m), []
    result = solve(problem.A, problem.b, "sss", normalize=False, callback=lambda step: iterates.append(step.x))
    best, from_the_last = best_iteration(result.trace), refit(as_sensing(problem.A), problem.b, iterates[-1])
    near = {number: iterates[number - 1] for number in range(best - _AROUND, best + _AROUND + 1)}
    return Collapse(problem.x, result, near, relative_error(from_the_last, problem.x))


def show() -> None:
    st.write(
        f"**What if there are many spikes?** Here are {SETTINGS.k}, from {SETTINGS.m} measurements. "
        "Drag to the right, and watch SSS lose them."
    )
    ViewFrame(VIEW, has_title=False).show()
    playground_link("Watch the whole run in the playground", SETTINGS)
    st.write("**Where else SSS fails.** Each opens in the playground.")
    for label, settings in FAILURES.items():
        playground_link(label, settings)


def compute(request: Request) -> Scene:
    run, moment = cached_job(request, collapse), request["moment"]
    assert run.result.trace.rho is not None
    numbers, held = list(run.iterates), [spike_counts(x, run.truth).found for x in run.iterates.values()]
    number, rho = numbers[moment], run.result.trace.rho[np.array(numbers) - 1]
    spikes = *stems(run.truth, size=10), markers(run.iterates[number], "sss", size=6)
    signal = figure("position", "value", *spikes, height=280, xaxis_exponentformat="none", yaxis_range=[-1.4, 1.4])
    lines = (
        curve(numbers, rho, "sss", "ρ", dots=True),
        curve(numbers, held, "truth", "true spikes held", width=3),
        curve([numbers[0], numbers[-1]], [SETTINGS.k] * 2, "truth", "K").update(line=GUIDE_LINE),
    )
    counts = figure("iteration", "count", *lines, height=280)
    counts.add_vline(number, line=MARK, layer="below")
    return Scene(
        [
            Chart("signal", signal, "SSS's estimate against the truth", width=7),
            Chart("counts", counts, "ρ and the spikes held", width=5),
        ],
        f"In iteration {number} SSS keeps ρ = {rho[moment]} entries, with {held[moment]} of the {SETTINGS.k} spikes.",
        details=[Text("explanation", _explanation(run), is_fixed=True)],
        label=f"Iteration {number}",
    )


def _explanation(run: Collapse) -> str:
    truth, result, iterates, error_from_the_last = run
    assert result.x_before_refit is not None
    error = relative_error(result.x, truth)
    return (
        "**The collapse.** The count ρ swings up and down. Here one swing takes it below K, and true spikes are cut. "
        "With those missing, Solve pulls the other entries back less, and Select counts fewer still. At ρ = 1 Scale "
        "has nothing to push, and the count stays far below K from then on. The run "
        f"ends with {spike_counts(result.x_before_refit, truth).found} of the spikes.\n\nThat is why our refit "
        "starts from the guess that fitted the measurements best, which the playground calls the *best iterate*. "
        f"Here it came in iteration {list(iterates)[_AROUND]}, and its refit is "
        f"{'exact' if error < 1e-6 else error_text(error) + ' off'}. Least squares on the last guess would be "
        f"{error_text(error_from_the_last)} off."
    )


VIEW = View(
    "learn",
    "Where SSS fails",
    [
        Slider(
            "moment", "Iteration, counted from shortly before the collapse", 0, 2 * _AROUND, default=_AROUND, main=True
        )
    ],
    compute,
    selector={"step": "sss", "run": "collapse"},
)
