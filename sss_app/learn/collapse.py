"""A run in which SSS holds every spike and then loses them, and why our refit starts from the best iterate."""

from functools import cache
from typing import NamedTuple

import numpy as np
import streamlit as st

from sss_core import Result, make_problem, relative_error, solve, spike_counts
from sss_core.linalg.arrays import Array
from sss_core.linalg.inputs import as_sensing
from sss_core.solvers.refit import refit

from ..playground.landmarks import best_iteration
from ..playground.links import playground_link
from ..playground.settings import Settings
from ..ui.charts import GUIDE_LINE, HIGHLIGHT, curve, figure, markers, stems
from ..ui.widgets import chart
from ..ui.wording import error_text

SETTINGS = Settings(k=60, m=400)
_AROUND = 15


class Collapse(NamedTuple):
    truth: Array
    result: Result
    iterates: dict[int, Array]  # those near the best
    error_from_the_last: float  # of least squares on the last iterate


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
    best, numbers = best_iteration(result.trace), np.array(list(iterates))
    number = st.slider("Iteration", int(numbers[0]), int(numbers[-1]), best)
    held = [spike_counts(x, truth).found for x in iterates.values()]
    left, right = st.columns([3, 2])
    with left:
        plot = figure("position", "value", *stems(truth, size=10), markers(iterates[number], "sss", size=6), height=310)
        chart(plot.update_xaxes(exponentformat="none"), "collapse_signal", "SSS's estimate against the truth")
    with right:
        lines = (
            curve(numbers, result.trace.rho[numbers - 1], "sss", "ρ", dots=True),
            curve(numbers, held, "adaptive", "spikes held"),
        )
        plot = figure("iteration", "count", *lines, height=310).add_hline(SETTINGS.k, line=GUIDE_LINE)
        chart(
            plot.add_vline(number, line={"color": HIGHLIGHT, "width": 3}, layer="below"),
            "collapse_rho",
            "ρ and the spikes held",
        )
    error = relative_error(result.x, truth)
    st.write(
        f"At iteration {best}, where its residual is least, SSS holds {held[_AROUND]} of the {SETTINGS.k} spikes. "
        "Then Select overshoots to below K and cuts real spikes, and ρ never comes back: the run ends with "
        f"{spike_counts(result.x_before_refit, truth).found}. Drag the slider to watch."
    )
    st.write(
        "**Why the best iterate matters.** The residual needs no truth, so anyone can keep the iterate where it is "
        f"least. Our refit of that one is {'exact' if error < 1e-6 else error_text(error) + ' off'}, with "
        f"{len(result.added_by_refit)} spikes added, while least squares on the last is "
        f"{error_text(error_from_the_last)} off."
    )
    playground_link("Watch the whole run in the playground", SETTINGS)
