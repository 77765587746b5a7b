"""Why ρ stays far above K."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import make_problem, spike_counts

from ...ui.charts import GUIDE_LINE, HIGHLIGHT, curve, figure
from ...ui.frame import ViewFrame
from ...ui.methods import LOOKS
from ...views import Chart, Choice, Request, Scene, View
from ..stepper import explained
from .push import Pushed, run_pushing
from .small_run import SCHEDULE

K = 5
PROBLEM = make_problem(n=200, k=K, m=120, seed=0)
_PUSHES = {"all": "As published", "spikes": "True spikes alone", "none": "Nothing"}
_FINDINGS = {
    "all": "Scale pushes false entries and spikes alike. Now take the push from the false ones, and change nothing "
    "else.",
    "spikes": "The false entries stay because they are pushed: without that, they go. This is a check and no solver, "
    "as it looks at the truth.",
    "none": "SSS cannot simply drop the push: without it the spikes go too.",
}


@cache
def pushed(which: str) -> Pushed:
    return run_pushing(which, PROBLEM, SCHEDULE)


def show() -> None:
    st.write(f"**There are {K} spikes. Why does SSS keep {pushed('all').rho[-1]} entries?** Look at Scale's push.")
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Scene:
    which, published = request["push"], pushed("all").rho[-1]
    run = pushed(which)
    found = spike_counts(run.c, PROBLEM.x).found
    finding = f"ρ ends at **{run.rho[-1]}**, with {found} of the {K} spikes. {_FINDINGS[which]}"
    is_spike = PROBLEM.x != 0
    details = explained(
        Chart("shares", _shares(run), "Each entry's share of ρ in the last iteration"),
        "**Each pushed entry counts itself.** Select adds up a share from each entry. Scale pushes each kept entry "
        "but the largest until its share is 1, spike or not. "
        f"Keep {published}, and Select would count {published} again, right or wrong.\n\n"
        "But Solve comes in between, and moves the shares, as the bars show. A share is negative where Solve moved the "
        "entry further from zero. At the end, the spikes add "
        f"{run.shares[is_spike].sum():z.1f}, and the false entries {run.shares[~is_spike].sum():z.1f}.",
        [r"\text{share}_i = \eta\, c_i (c_i - x_i)", r"\rho = \lceil 1 + \textstyle\sum_i \text{share}_i \rceil"],
    )
    return Scene([Chart("counts", _counts(which), "ρ at each iteration")], finding, details=details)


def _counts(which: str) -> go.Figure:
    numbers = np.arange(1, SCHEDULE.iterations + 1)
    lines = [curve(numbers, pushed("all").rho, "sss", "as published", width=1.5)]
    if which != "all":
        lines.append(curve(numbers, pushed(which).rho, "sss", f"pushing {_PUSHES[which].lower()}", color=HIGHLIGHT))
    truth = curve(numbers[[0, -1]], [K, K], "truth", f"K = {K}").update(line=GUIDE_LINE)
    return figure("iteration", "entries kept, ρ", *lines, truth, height=290, yaxis_range=[0, 70])


def _shares(run: Pushed) -> go.Figure:
    kept = np.argsort(-np.abs(run.c))[: np.count_nonzero(run.c)]
    rank, is_spike = np.arange(1, len(kept) + 1), PROBLEM.x[kept] != 0
    bars = (
        go.Bar(x=rank[these], y=run.shares[kept][these], width=0.8, marker_color=colour, name=name)
        for these, colour, name in (
            (is_spike, HIGHLIGHT, "true spike"),
            (~is_spike, LOOKS["sss"].colour, "false entry"),
        )
    )
    axes = {"xaxis_range": [0.3, pushed("all").rho[-2] + 0.7], "yaxis_range": [-0.5, 1.5], "showlegend": True}
    return figure(
        "the kept entries, largest first", "share of ρ, after Solve", *bars, height=290, barmode="overlay", **axes
    )


VIEW = View(
    "learn",
    "Why SSS's count ρ stays high",
    [Choice("push", "What Scale pushes away from zero", _PUSHES, main=True)],
    compute,
    selector={"step": "sss", "run": "count"},
)
