"""b = Ax drawn as matrices, and least squares beside the sparse answer."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Problem, relative_error, solve
from sss_core.linalg.arrays import Array
from sss_core.metrics import EXACT_ERROR
from sss_core.plotting.charts import figure, markers, stems
from sss_core.problems import make_matrix, make_signal, measure

from ..ui.frame import ViewFrame
from ..ui.wording import error_text
from ..views import Chart, Parameter, Request, Scene, Slider, View
from . import spikes

_N, _K, _SEED = spikes.LENGTH, 3, 2
_CELL_COLOURS = [[0, "rgba(43,108,176,1)"], [0.5, "rgba(134,140,150,0.2)"], [1, "rgba(217,96,11,1)"]]


def show() -> None:
    st.write(
        "The signal $x$ has $N$ entries. Its $K$ non-zero entries are **spikes**, and their positions are its "
        "**support**. We take $M$ measurements, and list them in a vector $b$. Each is a sum of all the entries of "
        "$x$, with random weights. The weights are the rows of a matrix $A$, so $b = Ax$. We know $A$ and $b$, and "
        "want $x$."
    )
    st.write(
        r"Many $x$ may fit. **Least squares** picks the one with the smallest length, $\|x\|_2$. **ℓ1** (say “ell "
        r"one”) picks the one with the smallest sum of sizes, $\|x\|_1 = |x_1| + \dots + |x_N|$."
    )
    frame = ViewFrame(VIEW, has_title=False)
    with frame.bar.container(gap="xxsmall", key="spikes_control"):
        st.caption("The signal x. Click an entry to add a spike, flip it, or remove it.")
        spikes.draw("spikes")
    frame.show()
    st.write(
        "Neither method is told the support, or $K$. With few spikes, ℓ1 finds them from far fewer equations than "
        "unknowns. The next lesson shows why its answers tend to be sparse."
    )


def compute(request: Request) -> Scene:
    """A slide shows the matrices alone."""
    m, x = request["m"], spikes.as_signal(request["spikes"])
    problem = problem_for(m, x)
    found, label = answers(problem), f"N = {_N} · K = {np.count_nonzero(x)} · M = {m}"
    charts = [Chart("matrices", _as_matrices(problem), "b = Ax as coloured grids")]
    if request.on_slide:
        return Scene(charts, _slide_finding(problem, found["bp"]), label=label)
    for method, answer in found.items():
        shown = markers(answer, method)
        plot = figure("position", "value", *stems(x), shown, height=280, xaxis_range=[-1, _N], yaxis_range=[-1.9, 1.9])
        charts.append(Chart(method, plot, f"{shown.name} against the truth", phone_width=6))
    return Scene(charts, finding_text(problem, **found), label=label)


def problem_for(m: int, x: Array) -> Problem:
    return measure(make_matrix(_N, m, _SEED), x, 0, _SEED)


def answers(problem: Problem) -> dict[str, Array]:
    found = {"least_squares": np.linalg.lstsq(problem.A, problem.b)[0], "bp": solve(problem.A, problem.b, "bp").x}
    return {method: np.where(np.abs(answer) > 1e-9, answer, 0) for method, answer in found.items()}


def finding_text(problem: Problem, least_squares: Array, bp: Array) -> str:
    if not problem.x.any():
        return "This $x$ is all zero. Click a spike into it."
    if len(problem.b) == _N:
        return "With as many equations as unknowns, only one $x$ fits. The point is to manage with far fewer."
    error = relative_error(bp, problem.x)
    ending = (
        "**is exact**. Add spikes, or take fewer measurements, until it fails."
        if error < EXACT_ERROR
        else f"**is off by {error_text(error)}**, because a wrong $x$ fits with a smaller $\\|x\\|_1$. "
        "Remove spikes, or measure more."
    )
    return (
        f"Endlessly many $x$ fit. Least squares spreads its answer over {np.count_nonzero(least_squares)} entries, "
        f"and is off by {error_text(relative_error(least_squares, problem.x))}. ℓ1 {ending}"
    )


def _slide_finding(problem: Problem, bp: Array) -> str:
    m, error = len(problem.b), relative_error(bp, problem.x)
    return f"Here x lists a signal's terms, {np.sum(problem.x == 0)} of them zero. " + (
        f"With {m} equations for {_N} unknowns, only one x fits."
        if m == _N
        else f"With {m} equations for {_N} unknowns, endlessly many x fit; asking for a sparse one "
        + ("finds the true x exactly." if error < EXACT_ERROR else f"misses the true x by {error_text(error)}.")
    )


def _as_matrices(problem: Problem) -> go.Figure:
    def cells(values: Array, left: int, peak: float) -> go.Heatmap:
        grid = {"x0": left, "dx": 1, "y0": 0, "dy": 1, "xgap": 1, "ygap": 1}
        colours = {"colorscale": _CELL_COLOURS, "zmin": -peak, "zmax": peak, "showscale": False}
        return go.Heatmap(z=values, hovertemplate="%{z:.2f}<extra></extra>", **grid, **colours)

    m, middle, right = len(problem.b), 5.5 + _N / 2, _N + 11
    symbols = (("b", 0, -3), ("A", middle, -3), ("x", right, -3), ("=", 3, m / 2), ("×", right - 3, m / 2))
    captions = (
        (f"M = {m}<br>measurements", 0, m, {"yanchor": "top"}),
        ("known, random<br>weights", middle, m, {"yanchor": "top"}),
        (f"N = {_N}<br>unknowns,<br>{np.count_nonzero(problem.x)} not zero", right + 1, _N / 2, {"xanchor": "left"}),
    )
    notes = [{"text": text, "x": x, "y": y, "font": {"size": 22}} for text, x, y in symbols]
    notes += [{"text": text, "x": x, "y": y, "font": {"size": 14}, **anchor} for text, x, y, anchor in captions]
    return figure(
        "",
        "",
        cells(problem.b[:, None], 0, 3),
        cells(problem.A, 6, 2.5),
        cells(problem.x[:, None], right, 1),
        height=280,
        xaxis={"visible": False, "range": [-8, right + 14]},
        yaxis={"visible": False, "range": [max(_N, m + 6), -5]},
        annotations=[note | {"showarrow": False} for note in notes],
    )


VIEW = View(
    "learn",
    "Too few equations",
    [
        Slider("m", "Measurements M", 4, _N, default=14, main=True),
        Parameter("spikes", spikes.as_text(make_signal(_N, _K, _SEED)), spikes.checked),
    ],
    compute,
    question=f"Can fewer than {_N} equations pin down {_N} unknowns?",
    selector={"step": "equations"},
)
