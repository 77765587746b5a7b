"""A figure of each step. In all three, x is grey bars and the guess c is blue dots."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from sss_core import relative_error
from sss_core.linalg.arrays import Array

from ...ui.charts import GUIDE_LINE, HIGHLIGHT, figure, markers
from ...ui.methods import LOOKS
from ...ui.wording import error_text
from .small_run import PROBLEM, Iteration, K

_IS_SPIKE = PROBLEM.x != 0


def figure_and_finding(phase: str, step: Iteration, number: int) -> tuple[go.Figure, str]:
    return _solve(step, number) if phase == "solve" else {"select": _select, "scale": _scale}[phase](step)


def _solve(step: Iteration, number: int) -> tuple[go.Figure, str]:
    before, after = (error_text(relative_error(PROBLEM.A @ v, PROBLEM.b)) for v in (step.before, step.x))
    return (
        _by_position(step, *_dots(step.before, "before: the guess c"), _bars(step.x, "after: x")),
        f"Solve, here in iteration {number}, nudges the latest guess towards fitting the measurements. "
        f"The miss on b falls from {before} to {after}, but no entry is zero now.",
    )


def _select(step: Iteration) -> tuple[go.Figure, str]:
    order = np.argsort(-np.abs(step.x))
    rank, size, is_spike = np.arange(1, len(order) + 1), np.abs(step.x[order]), _IS_SPIKE[order]
    kept = _bars(size[: step.rho], "kept", opacity=1).update(x=rank[: step.rho])
    dropped = _bars(size[step.rho :], "dropped", opacity=0.35).update(x=rank[step.rho :])
    spikes = _rings(size * is_spike).update(x=rank[is_spike])
    plot = _figure("the entries of x, largest first", "size", kept, dropped, spikes)
    side = "top right" if step.rho < len(order) / 2 else "top left"
    cut = {"text": f" cut at ρ = {step.rho} ", "font_size": 15}
    return (
        plot.add_vline(step.rho + 0.5, line=GUIDE_LINE, annotation=cut, annotation_position=side),
        "Select is told no count: it reads one from how far Solve pulled the guess back. "
        f"The ρ = {step.rho} largest stay, with {np.sum(is_spike[: step.rho])} of the {K} true spikes.",
    )


def _scale(step: Iteration) -> tuple[go.Figure, str]:
    after = _dots(step.after, "after: the next guess c")
    return (
        _by_position(step, _bars(step.x, "before: x"), *after),
        f"Scale sets the {len(step.x) - step.rho} dropped entries to zero, and pushes the kept ones away from zero, "
        "all but the largest. SSS's cost penalises small non-zeros.",
    )


def _by_position(step: Iteration, *traces: Any) -> go.Figure:
    reach = 1.15 * np.abs([step.before, step.x, step.after]).max()
    return _figure("position", "value", *traces, _rings(PROBLEM.x)).update_yaxes(range=[-reach, reach])


def _figure(x_title: str, y_title: str, *traces: Any) -> go.Figure:
    return figure(x_title, y_title, *traces, height=310, barmode="overlay")


def _bars(x: Array, name: str, opacity: float = 0.75) -> go.Bar:
    return go.Bar(x=np.arange(len(x)), y=x, width=0.7, marker_color=LOOKS["truth"].colour, opacity=opacity, name=name)


def _dots(c: Array, name: str) -> list[go.Scatter]:
    zeros = markers(c == 0, "sss", name, 5).update(y=c[c == 0], showlegend=False)
    return [markers(c, "sss", name, 11), zeros]


def _rings(x: Array) -> go.Scatter:
    return markers(x, "truth", "true spike", 16).update(marker_color=HIGHLIGHT)
