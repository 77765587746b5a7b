"""b = Ax drawn as matrices, and least squares beside the sparse answer."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Problem, relative_error, solve
from sss_core.linalg.arrays import Array
from sss_core.metrics import EXACT_ERROR
from sss_core.problems import make_matrix, make_signal, measure

from ..ui.charts import figure, markers, stems
from ..ui.widgets import chart
from ..ui.wording import error_text
from ..web.components import component

_N, _K, _SEED = 30, 3, 2


def show() -> None:
    left, right = st.columns([1, 3], vertical_alignment="bottom")
    m = left.slider("Measurements M", 4, _N, 14)
    with right.container(gap="xxsmall"):
        st.caption("The signal x. Click an entry to add a spike, flip it, or remove it.")
        x = _clicked_signal()
    problem = measure(make_matrix(_N, m, _SEED), x, 0, _SEED)
    answers = {"least_squares": np.linalg.lstsq(problem.A, problem.b)[0], "bp": solve(problem.A, problem.b, "bp").x}
    answers = {method: np.where(np.abs(answer) > 1e-9, answer, 0) for method, answer in answers.items()}
    first, *others = st.columns(3)
    with first:
        chart(_as_matrices(problem), "matrices", "b = Ax as coloured grids")
    for column, (method, answer) in zip(others, answers.items(), strict=True):
        with column:
            shown = markers(answer, method, "The sparse answer, by ℓ1" if method == "bp" else "")
            plot = figure(
                "position", "value", *stems(x), shown, height=300, xaxis_range=[-1, _N], yaxis_range=[-1.5, 1.5]
            )
            chart(plot, method, f"{shown.name} against the truth")
    st.write(
        f"Each of the {m} measurements in $b$ is a random mix of all {_N} entries of $x$, of which "
        f"{np.count_nonzero(x)} are not zero. We see $A$ and $b$, and want $x$. {_moral(problem, **answers)}"
    )


def _moral(problem: Problem, least_squares: Array, bp: Array) -> str:
    if not problem.x.any():
        return "Click a spike into it."
    if len(problem.b) == _N:
        return "With as many equations as unknowns, only one $x$ fits. The point is to manage with far fewer."
    error = relative_error(bp, problem.x)
    ending = (
        "**it is exact**. Add spikes until it fails."
        if error < EXACT_ERROR
        else f"it is off by {error_text(error)}: these are too many spikes for so few measurements."
    )
    return (
        "Endless $x$ fit perfectly. Least squares picks the shortest, and spreading a value thinly makes a vector "
        f"short: it uses {np.count_nonzero(least_squares)} entries and is off by "
        f"{error_text(relative_error(least_squares, problem.x))}. Ask for a *sparse* answer instead, and {ending}"
    )


def _clicked_signal() -> Array:
    first = make_signal(_N, _K, _SEED).tolist()
    row = component("lessons/spikes.js", "lessons/spikes", isolate_styles=True)
    x = row(key="spikes", data=first, default={"x": first}, on_x_change=lambda: None)["x"]
    return np.array(
        x if isinstance(x, list) and len(x) == _N and all(v in (-1, 0, 1) for v in x) else first, dtype=float
    )


def _as_matrices(problem: Problem) -> go.Figure:
    m = len(problem.b)

    def cells(values: Array, left: int, peak: float) -> go.Heatmap:
        colours = [[0, "#2b6cb0"], [0.5, "#e4e7eb"], [1, "#d9600b"]]
        return go.Heatmap(
            z=values,
            x0=left,
            dx=1,
            y0=0,
            dy=1,
            colorscale=colours,
            zmin=-peak,
            zmax=peak,
            xgap=1,
            ygap=1,
            showscale=False,
            hovertemplate="%{z:.2f}<extra></extra>",
        )

    hidden = {"visible": False}
    made = figure(
        "",
        "",
        cells(problem.b[:, None], 0, 3),
        cells(problem.A, 5, 2.5),
        cells(problem.x[:, None], _N + 9, 1),
        height=300,
        xaxis=hidden | {"range": [-2, _N + 11]},
        yaxis=hidden | {"range": [_N, -4], "scaleanchor": "x"},
    )
    labels = [
        ("b", 0, -2.2),
        ("A", 4.5 + _N / 2, -2.2),
        ("x", _N + 9, -2.2),
        ("=", 2.5, m / 2),
        ("×", _N + 6.5, m / 2),
    ]
    for text, x, y in labels:
        made.add_annotation(text=text, x=x, y=y, showarrow=False, font_size=22)
    return made
