"""From s(x) to the cost J, and from J to the three steps."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.plotting.charts import HIGHLIGHT, curve, figure
from sss_core.solvers import sss

from ...ui.frame import ViewFrame
from ...views import Chart, Request, Scene, Slider, View
from ..stepper import explained

ETA = 4.0
ENTRY = Slider("entry", "The entry xᵢ that Solve gave", 0.1, 1.5, step=0.1, default=0.2, main=True)

# Each step of the derivation: a heading that says how rigorous it is, its text, and its equations.
_TO_THE_COST = (
    (
        "1. A lower bound on the count",
        "Lesson 3's $s(x)$ is never more than the number of non-zero entries. Take its logarithm. If no entry is "
        "larger than 1, that is at least the second line below, where the sum is over the non-zero entries.",
        (r"\log s(x) = \log \|x\|_1^2 - \log \|x\|_2^2", r"\ge \textstyle\sum \log x_i^2 - \log \|x\|_2^2"),
    ),
    (
        "2. A penalty",
        "The paper chooses to make that second line large. So it flips the sign, calls the result the *penalty* $f$, "
        "and makes $f$ small. Nothing proves that this gives a sparse answer. What $f$ does is to punish entries that "
        "are small but not zero.",
        (r"f(x) = \log \|x\|_2^2 - \textstyle\sum \log x_i^2",),
    ),
    (
        "3. Two copies of the signal",
        "It is hard to fit $b$ and lower $f$ at once. So one copy, $x$, fits $b$, and another, $c$, lowers $f$. A "
        "third term, the *tie*, keeps them close. The three add up to the cost $J$.",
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
        "Hold $x$ still. At the best $c$, the derivative of $J$ in each kept entry is zero, which gives (a). Adding "
        "(a) over the ρ kept entries gives (b). Select does not know the best $c$, so it puts the last guess into (b), "
        "and solves for ρ.",
        (
            r"\text{(a)}\ \ \eta\, c_i (c_i - x_i) = 1 - c_i^2 / \|c\|_2^2",
            r"\text{(b)}\ \ \eta\, c^\top (c - x) = \rho - 1",
        ),
    ),
    (
        "6. Scale is an approximation",
        "Pretend that the largest entry makes up all of $\\|c\\|_2$. Then the right side of (a) is 0 for that entry, "
        "so it is not pushed. For every other entry it is 1, which is the push of 1 unit in (c).",
        (r"\text{(c)}\ \ \eta\, c_i (c_i - x_i) = 1",),
    ),
)


def show() -> None:
    st.write(
        "**This tab is optional.** It shows where the three steps come from. They take turns at lowering one score, "
        "called the *cost*. For a single kept entry, the cost has two parts: a *tie* that holds it near $x_i$, and a "
        "*penalty* that grows as it nears zero. Scale moves the entry to where their sum is least."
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
        f"The penalty is what pushes an entry away from zero. However small the entry was, it ends up larger than "
        f"$1/\\sqrt\\eta$ = {ETA**-0.5:g}.\n\n"
        "So the penalty makes no zeros. They come from keeping only ρ entries.",
        [r"\text{tie} = \eta\,(c_i - x_i)^2", r"\text{penalty} = -\log\, c_i^2"],
    )
    finding = (
        f"With η = {ETA:g}, the sum of the tie and the penalty is least at {scaled(entry):.2f}. So Scale moves an "
        f"entry of {entry:g} to {scaled(entry):.2f}."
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
        curve(c[:-1], tie[:-1], "least_squares", "tie", dash="dash"),
        curve(c[:-1], penalty[:-1], "sss", "penalty", dash="dot"),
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
