"""One equation in two unknowns: the line of solutions against three ways to measure size."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core import soft_sparsity
from sss_core.linalg.arrays import Array

from ..ui.charts import HIGHLIGHT, curve, figure
from ..ui.widgets import chart

_AXIS = {
    "range": [-1.9, 1.9],
    "dtick": 1,
    "constrain": "domain",
    "zeroline": True,
    "zerolinecolor": "#868c96",
    "showgrid": False,
}


def show() -> None:
    slope = st.slider("The one measurement: a·x₁ + x₂ = 1, with a =", -2.0, 2.0, 0.6, 0.1)
    shortest = np.array([slope, 1.0]) / (1 + slope**2)
    on_axes = [np.array([0.0, 1.0]), *([np.array([1 / slope, 0.0])] if slope else [])]
    smallest_sum = min(on_axes, key=lambda point: np.abs(point).sum())
    circle = np.linalg.norm(shortest) * np.exp(2j * np.pi * np.linspace(0, 1, 120))
    diamond = np.abs(smallest_sum).sum() * np.array([1, 1j, -1, -1j, 1])
    panels = {
        "ℓ2: a circle": _panel(slope, [shortest], _ball(circle, "least_squares")),
        "ℓ1: a diamond": _panel(slope, on_axes if np.isclose(abs(slope), 1) else [smallest_sum], _ball(diamond, "bp")),
        "s(x): rays": _panel(slope, on_axes, *_level_sets()),
    }
    for column, (title, panel) in zip(st.columns(3), panels.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            chart(panel, title, f"The line of solutions, and {title}")
    st.write(
        "Every point on the line fits the measurement, and the sparse ones lie on an axis. Grow a circle until it "
        f"touches the line and you have least squares, ({shortest[0]:.2f}, {shortest[1]:.2f}). Grow the diamond "
        f"$|x_1| + |x_2|$, which is written $\\|x\\|_1$, and {touching(slope, smallest_sum)}."
    )
    st.write(
        r"SSS starts from a third measure, $s(x) = \|x\|_1^2 / \|x\|_2^2$. It depends only on direction: 1 on the "
        f"axes, 2 on the diagonals, and {soft_sparsity(shortest):.2f} at the least-squares point. "
        "It is lowest at every sparse solution, however far away."
    )


def touching(slope: float, corner: Array) -> str:
    if np.isclose(abs(slope), 1):
        return "here a whole edge touches at once, so ℓ1 cannot choose. At any other a, a corner touches first"
    return f"a corner touches first, at the sparse ({corner[0]:.2g}, {corner[1]:.2g})"


def _ball(outline: Array, method: str) -> go.Scatter:
    return curve(outline.real, outline.imag, method, "points of equal size").update(
        fill="toself", opacity=0.7, hoverinfo="skip"
    )


def _level_sets() -> list[go.Scatter]:
    """s(x) = 1 + |sin 2θ|, so each level set is a star of lines through the origin."""
    stars = []
    for level, width, dash in ((1.0, 4, "solid"), (1.5, 1.5, "dash"), (2.0, 1.5, "dot")):
        angle = np.arcsin(level - 1) / 2
        tips = 3 * np.exp(1j * np.unique(np.array([angle, -angle, np.pi / 2 - angle, np.pi / 2 + angle]) % np.pi))
        path = np.column_stack([-tips, tips, np.full(len(tips), complex(np.nan, np.nan))]).ravel()
        stars.append(curve(path.real, path.imag, "sss", f"s = {level:g}", width=width, dash=dash))
    return stars


def _panel(slope: float, best: list[Array], *shapes: go.Scatter) -> go.Figure:
    ends = np.array([-2.0, 2.0])
    line = curve(ends, 1 - slope * ends, "truth", "solutions", width=4).update(showlegend=len(shapes) == 1)
    marker = {"size": 15, "color": HIGHLIGHT, "line": {"width": 1.5, "color": "#333"}}
    points = go.Scatter(
        x=[p[0] for p in best], y=[p[1] for p in best], mode="markers", marker=marker, name="smallest", showlegend=False
    )
    return figure(
        "x₁",
        "x₂",
        *shapes,
        line,
        points,
        height=350,
        xaxis=_AXIS,
        yaxis=_AXIS | {"scaleanchor": "x"},
    )
