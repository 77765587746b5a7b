"""One equation in two unknowns: the line of solutions against three ways to measure size."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import HIGHLIGHT, curve, figure

from ..ui.frame import ViewFrame
from ..views import Chart, Request, Scene, Slider, Text, View

_SIZE_STEP = 0.05
_AXIS = {"dtick": 1, "constrain": "domain", "zeroline": True, "zerolinecolor": "#868c96", "showgrid": False}
_SOLUTIONS = "#0f9aa8"  # The line of solutions belongs to no method, and is not the truth.
_HALF_WIDTH = 2.2  # how far the plot extends to each side
_CORNERS = (
    "The diamond's corners stick out along the axes, so a corner touches first. The exception is a = ±1, where the "
    "line is parallel to an edge. The circle has no corners, and touches on an axis only when a = 0. The same happens "
    "with many unknowns, where the diamond's corners and edges are all sparse vectors."
)
_THIRD_MEASURE = (
    "**A third way to score an answer, which SSS starts from.** "
    r"The ratio $s(x) = \|x\|_1^2 / \|x\|_2^2$ depends only on direction: it is 1 on the axes and 2 on the "
    "diagonals. So every sparse answer gets the lowest score, however large it is. The next lesson is about it."
)


class Ball(NamedTuple):
    """The unit ball of a norm, and the size and points at which it touches the line of solutions."""

    method: str
    name: str
    outline: Array  # at size 1, as complex numbers
    touch_size: float
    touch_points: list[Array]  # one point, or the two ends of an edge

    def steps_past_touching(self, size: float) -> int:
        """Count the slider's steps from touching to `size`. The stop nearest to the exact size counts as touching."""
        return round(size / _SIZE_STEP) - round(self.touch_size / _SIZE_STEP)


def circle(slope: float) -> Ball:
    nearest = np.array([slope, 1.0]) / (1 + slope**2)
    outline = np.exp(2j * np.pi * np.linspace(0, 1, 120))
    return Ball("least_squares", "circle: least squares", outline, float(np.linalg.norm(nearest)), [nearest])


def diamond(slope: float) -> Ball:
    size = 1 / max(abs(slope), 1)
    corners = [point for point in _on_axes(slope) if np.isclose(np.abs(point).sum(), size)]
    return Ball("bp", "diamond: ℓ1", np.array([1, 1j, -1, -1j, 1]), size, corners)


def show() -> None:
    st.write(
        "Take two unknowns and one measurement. Every point on the straight line fits it, and the sparse ones lie on "
        r"an axis. The points on the circle all have the same $\|x\|_2$, and those on the diamond the same $\|x\|_1$. "
        "**Grow each shape until it touches the line**: that point is the smallest $x$ that fits."
    )
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Scene:
    """The page draws both shapes in one chart, which stays large on a phone."""
    slope = request["a"]
    label = f"One measurement: {slope:g}·x₁ + x₂ = 1"
    if request.on_slide:
        return _both_touching(slope, label)
    balls = {"diamond": diamond(slope), "circle": circle(slope)}
    lines = [f"{name.title()}: {progress(ball, request[name])}" for name, ball in balls.items()]
    lines.append(f"On this line, $x$ is sparse at {' and '.join(map(_point, _on_axes(slope)))}.")
    shapes = _balls_figure(slope, *((balls[name], request[name]) for name in ("circle", "diamond")))
    rays = _panel(slope, _on_axes(slope), *_level_sets())
    details: list[Chart | Text] = [
        Text("corners", _CORNERS, width=12, is_fixed=True),
        Chart("rays", rays, "The line of solutions, and rays of equal s(x)", width=6),
        Text("third_measure", _THIRD_MEASURE, width=6, is_fixed=True),
    ]
    chart = Chart("shapes", shapes, "The line of solutions, the diamond and the circle")
    return Scene([chart], "  \n".join(lines), details=details, label=label)


def _both_touching(slope: float, label: str) -> Scene:
    """A slide shows each shape at the size at which it touches the line, whatever its size in the link."""
    balls = {"circle": circle(slope), "diamond": diamond(slope)}
    charts = [
        Chart(name, _balls_figure(slope, (ball, ball.touch_size)), f"The line of solutions, and the {name}")
        for name, ball in balls.items()
    ]
    return Scene(
        charts, " ".join(f"The {name} touches {_touch_text(ball)}." for name, ball in balls.items()), label=label
    )


def progress(ball: Ball, size: float) -> str:
    past = ball.steps_past_touching(size)
    if past < 0:
        return "**Too small.** No $x$ of this size fits."
    if past > 0:
        return "**Past it.** The line cuts through, and a smaller $x$ fits."
    return f"**It touches** {_touch_text(ball)}."


def _touch_text(ball: Ball) -> str:
    if len(ball.touch_points) > 1:
        return "along a whole edge, and ℓ1 cannot choose"
    [point] = ball.touch_points
    return f"at {_point(point)}, which is {'not sparse' if point.all() else 'sparse'}"


def _point(point: Array) -> str:
    return f"({round(point[0], 2) + 0:g}, {round(point[1], 2) + 0:g})".replace("-", "−")


def _on_axes(slope: float) -> list[Array]:
    return [np.array([0.0, 1.0]), *([np.array([1 / slope, 0.0])] if slope else [])]


def _balls_figure(slope: float, *sized: tuple[Ball, float]) -> go.Figure:
    shapes, points = [], []
    for ball, size in sized:
        touches = ball.steps_past_touching(size) == 0
        outline = ball.outline * (ball.touch_size if touches else size)
        shape = curve(outline.real, outline.imag, ball.method, ball.name, simplify=False)
        shapes.append(shape.update(fill="toself", hoverinfo="skip"))
        points += ball.touch_points if touches else []
    return _panel(slope, points, *shapes)


def _level_sets() -> list[go.Scatter]:
    """Draw level sets of s(x). Here s(x) = 1 + |sin 2θ|, so each is a star of lines through the origin."""
    stars = []
    for level, width, dash in ((1.0, 4, "solid"), (1.5, 1.5, "dash"), (2.0, 1.5, "dot")):
        angle = np.arcsin(level - 1) / 2
        tips = 3 * np.exp(1j * np.unique(np.array([angle, -angle, np.pi / 2 - angle, np.pi / 2 + angle]) % np.pi))
        path = np.column_stack([-tips, tips, np.full(len(tips), complex(np.nan, np.nan))]).ravel()
        stars.append(curve(path.real, path.imag, "sss", f"s = {level:g}", width=width, dash=dash))
    return stars


def _panel(slope: float, best: list[Array], *shapes: go.Scatter) -> go.Figure:
    ends = np.array([-_HALF_WIDTH, _HALF_WIDTH])
    line = curve(ends, 1 - slope * ends, "truth", "every x that fits", width=4, color=_SOLUTIONS)
    marker = {"size": 15, "color": HIGHLIGHT, "line": {"width": 1.5, "color": "#333"}}
    points = go.Scatter(
        x=[p[0] for p in best], y=[p[1] for p in best], mode="markers", marker=marker, name="smallest", showlegend=False
    )
    axes = {"xaxis": _AXIS | {"range": list(ends)}, "yaxis": _AXIS | {"range": [-1.4, 1.6], "scaleanchor": "x"}}
    return figure("x₁", "x₂", *shapes, line, points, height=350, **axes)


VIEW = View(
    "learn",
    "Why corners find sparse answers",
    [
        Slider("diamond", "Grow the diamond: ‖x‖₁ =", 0.1, 1.3, step=_SIZE_STEP, default=0.4, main=True),
        Slider("circle", "Grow the circle: ‖x‖₂ =", 0.1, 1.3, step=_SIZE_STEP, default=0.4, main=True),
        Slider("a", "Tilt the line a·x₁ + x₂ = 1: a =", -2.0, 2.0, step=0.1, default=0.6, main=True),
    ],
    compute,
    question="Why does the smallest sum of sizes land on a sparse answer?",
    selector={"step": "geometry"},
)
