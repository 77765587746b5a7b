"""Why ρ stays far above K."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import make_problem, spike_counts
from sss_core.plotting.charts import GUIDE_LINE, HIGHLIGHT, curve, figure

from ...ui.frame import ViewFrame
from ...ui.methods import LOOKS
from ...views import Chart, Choice, Request, Scene, View
from ..colours import SOLVED
from ..stepper import explained
from .push import Pushed, run_pushing
from .small_run import SCHEDULE

K = 5
PROBLEM = make_problem(n=200, k=K, m=120, seed=0)
_PUSHES = {"all": "As published", "spikes": "True spikes alone", "none": "Nothing"}
_FINDINGS = {
    "all": "Scale pushes false entries and spikes alike. Now choose **True spikes alone**.",
    "spikes": "Once the false entries are no longer pushed, they go. This is an experiment: a real solver does not "
    "know which entries are true.",
    "none": "SSS cannot simply drop the push: with no push at all, the spikes go too.",
}


@cache
def pushed(which: str) -> Pushed:
    return run_pushing(which, PROBLEM, SCHEDULE)


def show() -> None:
    st.write(f"**There are {K} spikes. Why does SSS keep {pushed('all').rho[-1]} entries?** Change what Scale pushes.")
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Scene:
    which, published = request["push"], pushed("all").rho[-1]
    run = pushed(which)
    found = spike_counts(run.c, PROBLEM.x).found
    finding = f"ρ ends at **{run.rho[-1]}**, with {found} of the {K} spikes. {_FINDINGS[which]}"
    is_spike = PROBLEM.x != 0
    details = explained(
        Chart("pulls", _pulls(run), "The pull on each entry in the last iteration"),
        "**Select cannot tell a false entry from a spike.** Both are pushed out by 1 unit, so both are pulled back, "
        f"and both are counted. If SSS keeps {published} entries, Select counts about {published} again.\n\n"
        "The bars are the pulls in the last iteration. A pull is negative if Solve moved the entry further from zero. "
        "The spikes add "
        f"{run.pulls[is_spike].sum():z.1f}, and the false entries add {run.pulls[~is_spike].sum():z.1f}.",
        [r"\text{pull}_i = \eta\, c_i (c_i - x_i)", r"\rho = \lceil 1 + \textstyle\sum_i \text{pull}_i \rceil"],
    )
    return Scene([Chart("counts", _counts(which), "ρ at each iteration")], finding, details=details)


def _counts(which: str) -> go.Figure:
    numbers = np.arange(1, SCHEDULE.iterations + 1)
    lines = [curve(numbers, pushed("all").rho, "sss", "as published", width=1.5)]
    if which != "all":
        lines.append(curve(numbers, pushed(which).rho, "sss", f"pushing {_PUSHES[which].lower()}", color=HIGHLIGHT))
    truth = curve(numbers[[0, -1]], [K, K], "truth", f"K = {K}").update(line=GUIDE_LINE)
    return figure("iteration", "entries kept, ρ", *lines, truth, height=290, yaxis_range=[0, 70])


def _pulls(run: Pushed) -> go.Figure:
    kept = np.argsort(-np.abs(run.c))[: np.count_nonzero(run.c)]
    rank, is_spike = np.arange(1, len(kept) + 1), PROBLEM.x[kept] != 0
    bars = (
        go.Bar(x=rank[these], y=run.pulls[kept][these], width=0.8, marker_color=colour, name=name)
        for these, colour, name in (
            (is_spike, LOOKS["truth"].colour, "pull on a true spike"),
            (~is_spike, SOLVED, "pull on a false entry"),
        )
    )
    axes = {"xaxis_range": [0.3, pushed("all").rho[-2] + 0.7], "yaxis_range": [-0.5, 1.5], "showlegend": True}
    return figure("the kept entries, largest first", "pull, in units", *bars, height=290, barmode="overlay", **axes)


VIEW = View(
    "learn",
    "Why SSS's count ρ stays high",
    [Choice("push", "What Scale pushes away from zero", _PUSHES, main=True)],
    compute,
    selector={"step": "sss", "run": "count"},
)
