"""b = Ax drawn as matrices, and why least squares is wrong."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import Problem, make_problem, relative_error
from sss_core.arrays import Array

from ..charts import figure, markers, stems
from ..methods import error_text
from ..widgets import chart

_N, _K = 30, 3


def show() -> None:
    m = st.slider("Measurements M", 4, _N, 14)
    problem = make_problem(_N, _K, m, seed=2)
    guess = np.linalg.lstsq(problem.A, problem.b)[0]
    left, right = st.columns(2)
    with left:
        chart(_as_matrices(problem), "matrices", "b = Ax as coloured grids")
    with right:
        dense = markers(np.where(np.abs(guess) > 1e-9, guess, 0), "least_squares")
        chart(figure("position", "value", *stems(problem.x), dense), "dense", "Least squares against the truth")
    st.write(
        f"Each of the {m} measurements in $b$ is a random mix of all {_N} entries of $x$, yet only {_K} of those "
        "entries are not zero. We see $A$ and $b$, and want $x$."
    )
    if m < _N:
        st.write(
            f"With {m} equations for {_N} unknowns, endless $x$ fit perfectly. Least squares picks the shortest, and "
            f"spreading a value thinly makes a vector short: it uses {len(dense.x)} entries and is off by "
            f"{error_text(relative_error(guess, problem.x))}. Compressed sensing asks for the *sparsest* instead."
        )
    else:
        st.write("With as many equations as unknowns, only one $x$ fits. The point is to manage with far fewer.")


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
