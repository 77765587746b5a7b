"""From s(x) to the cost J, and from J to the three steps."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.solvers import sss

from ...ui.charts import HIGHLIGHT, curve, figure
from ...ui.frame import ViewFrame
from ...views import Chart, Request, Scene, Slider, View
from ..stepper import explained

ETA = 4.0
ENTRY = Slider("entry", "The entry xᵢ that Solve gave", 0.1, 1.5, step=0.1, default=0.2, main=True)

# Each step of the derivation: a heading that says how rigorous it is, its text, and its equations.
_TO_THE_COST = (
    (
        "1. A bound",
        "Lesson 3's $s(x)$ is at most the number of non-zero entries. Take its logarithm. While no entry is larger "
        r"than 1, $\log \|x\|_1^2$ is at least the sum of $\log x_i^2$ over the non-zero entries.",
        (r"\log s(x) = \log \|x\|_1^2 - \log \|x\|_2^2", r"\ge \textstyle\sum \log x_i^2 - \log \|x\|_2^2"),
    ),
    (
        "2. A heuristic",
        "The paper raises that bound, by minimising its negative: the *penalty* $f$. This seems backwards, and is not "
        "a proof. $f$ charges dearly for small non-zero entries; it is Select's cut that makes zeros.",
        (r"f(x) = \log \|x\|_2^2 - \textstyle\sum \log x_i^2",),
    ),
    (
        "3. A split",
        "Fitting $b$ and lowering $f$ at once is hard. Give each job its own copy of the signal, $x$ to fit and $c$ "
        "to be sparse, and tie them with a coupling η that grows. Their sum is the *cost* $J$.",
        (r"J = \underbrace{\tfrac12\|Ax - b\|^2}_\text{fit} + \underbrace{\eta\|c - x\|^2}_\text{tie} + f(c)",),
    ),
)
_TO_THE_STEPS = (
    (
        "4. Solve is exact",
        "Hold $c$ still. The fit and the tie are a least-squares problem in $x$, and this is its answer.",
        (r"(A^\top A + 2\eta I)\,x = A^\top b + 2\eta c",),
    ),
    (
        "5. Select is a heuristic",
        "Hold $x$ still. Set the derivative of $J$ in $c_i$ to zero (a), then sum over the ρ kept entries (b). That "
        "holds for the best $c$. Select puts the old $c$ into (b), and reads off ρ.",
        (
            r"\text{(a)}\ \ \eta\, c_i (c_i - x_i) = 1 - c_i^2 / \|c\|_2^2",
            r"\text{(b)}\ \ \eta\, c^\top (c - x) = \rho - 1",
        ),
    ),
    (
        "6. Scale is an approximation",
        "Pretend that the largest entry makes up all of $\\|c\\|_2$. Then (a) says to copy that entry. For the other "
        "kept ones it becomes (c): the tug in the picture.",
        (r"\text{(c)}\ \ \eta\, c_i (c_i - x_i) = 1",),
    ),
)


def show() -> None:
    st.write(
        "**Why these three steps?** They take turns at one cost $J$, built below from $s(x)$. For one kept entry, it "
        "comes down to a tug between a *tie* to $x_i$ and a *penalty* on being small. Step 6 below leads there."
    )
    ViewFrame(VIEW, has_title=False).show()
    for heading, row in (("From s(x) to the cost", _TO_THE_COST), ("From the cost to the steps", _TO_THE_STEPS)):
        st.subheader(heading, anchor=False)
        for column, (title, words, equations) in zip(st.columns(3, border=True), row, strict=True):
            column.write(f"**{title}.** {words}")
            column.latex(_stacked(equations))


def compute(request: Request) -> Scene:
    entry = request["entry"]
    panels = explained(
        Chart("tug", _cost_terms_figure(entry), "The tie, the penalty and their sum for one entry"),
        f"However small an entry, Scale puts it beyond $1/\\sqrt\\eta$ = {ETA**-0.5:g}.\n\n"
        "The penalty pushes away from zero. The zeros come from Select's cut.",
        [r"\text{tie} = \eta\,(c_i - x_i)^2", r"\text{penalty} = -\log\, c_i^2"],
    )
    finding = (
        f"At η = {ETA:g} the tie and the penalty add up to the least at {scaled(entry):.2f}, and that is where Scale "
        f"puts an entry of {entry:g}."
    )
    return Scene(panels, finding)


def _stacked(lines: Sequence[str]) -> str:
    """Stack lines of LaTeX. A closing space absorbs KaTeX's two-pixel overhang, which would bring a scroll bar."""
    return r"\begin{gathered}" + r"\\[4pt]".join(lines) + r"\end{gathered}\;"


def scaled(entry: float) -> float:
    """Return the value that Scale gives to a kept entry that is not the largest."""
    return float(sss.scale(np.array([entry, entry + 1]), 2, ETA)[0])


def _cost_terms_figure(entry: float) -> go.Figure:
    c = np.append(np.linspace(0.02, 2, 200), scaled(entry))
    tie, penalty = ETA * (c - entry) ** 2, -np.log(c**2)
    total = tie + penalty
    lines = (
        curve(c[:-1], tie[:-1], "truth", "tie", dash="dash"),
        curve(c[:-1], penalty[:-1], "truth", "penalty", dash="dot"),
        curve(c[:-1], total[:-1], "sss", "their sum", width=3),
        go.Scatter(x=c[-1:], y=total[-1:], mode="markers", marker={"color": HIGHLIGHT, "size": 14}, name="Scale"),
    )
    return figure("the new entry cᵢ", "cost", *lines, height=310, xaxis_range=[0, 2], yaxis_range=[-1.6, 6])


VIEW = View(
    "learn",
    "Where SSS's three steps come from",
    [ENTRY],
    compute,
    selector={"step": "sss", "run": "cost"},
)
