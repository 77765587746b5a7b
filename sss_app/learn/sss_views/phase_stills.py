"""A picture of each step. In all three, x is bars and c is dots; what was before is grey, and what is after is blue."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from sss_core import relative_error
from sss_core.linalg.arrays import Array

from ...ui.charts import GUIDE_LINE, HIGHLIGHT, figure, markers
from ...ui.methods import LOOKS
from ...ui.stills import Still
from ...ui.wording import error_text
from .small_run import PROBLEM, Iteration, K, replay

_BEFORE, _AFTER = LOOKS["truth"].colour, LOOKS["sss"].colour
_IS_SPIKE = PROBLEM.x != 0


def still(values: dict[str, Any]) -> Still:
    number, phase = values["iteration"], values["phase"]
    plot, finding = {"solve": _solve, "select": _select, "scale": _scale}[phase](replay(number))
    return Still(finding, figures=[plot], label=f"{phase.title()}, in iteration {number}")


def _solve(step: Iteration) -> tuple[go.Figure, str]:
    before, after = (error_text(relative_error(PROBLEM.A @ v, PROBLEM.b)) for v in (step.before, step.x))
    return (
        _by_position(step, *_dots(step.before, _BEFORE, "before: the guess c"), _bars(step.x, _AFTER, "after: x")),
        "Solve nudges the guess towards fitting the measurements. "
        f"It missed b by {before} and now misses by {after}, but no entry is zero.",
    )


def _select(step: Iteration) -> tuple[go.Figure, str]:
    order = np.argsort(-np.abs(step.x))
    rank, size, is_spike = np.arange(1, len(order) + 1), np.abs(step.x[order]), _IS_SPIKE[order]
    kept = _bars(size[: step.rho], _AFTER, "kept").update(x=rank[: step.rho])
    dropped = _bars(size[step.rho :], _BEFORE, "dropped").update(x=rank[step.rho :])
    spikes = _rings(size * is_spike).update(x=rank[is_spike])
    plot = _figure("the entries of x, largest first", "size", kept, dropped, spikes)
    side = "top right" if step.rho < len(order) / 2 else "top left"
    cut = {"text": f" cut at ρ = {step.rho} ", "font_size": 15}
    return (
        plot.add_vline(step.rho + 0.5, line=GUIDE_LINE, annotation=cut, annotation_position=side),
        f"Select works out how many entries to keep, without being told: the ρ = {step.rho} largest. "
        f"They hold {np.sum(is_spike[: step.rho])} of the {K} true spikes.",
    )


def _scale(step: Iteration) -> tuple[go.Figure, str]:
    after = _dots(step.after, _AFTER, "after: the next guess c")
    return (
        _by_position(step, _bars(step.x, _BEFORE, "before: x"), *after),
        f"Scale sets the {len(step.x) - step.rho} dropped entries to zero, and pushes the kept ones away from zero, "
        "all but the largest. That is the next guess.",
    )


def _by_position(step: Iteration, *traces: Any) -> go.Figure:
    reach = 1.15 * np.abs([step.before, step.x, step.after]).max()
    return _figure("position", "value", *traces, _rings(PROBLEM.x)).update_yaxes(range=[-reach, reach])


def _figure(x_title: str, y_title: str, *traces: Any) -> go.Figure:
    return figure(x_title, y_title, *traces, height=310, barmode="overlay")


def _bars(x: Array, colour: str, name: str) -> go.Bar:
    return go.Bar(x=np.arange(len(x)), y=x, width=0.7, marker={"color": colour, "opacity": 0.75}, name=name)


def _dots(c: Array, colour: str, name: str) -> list[go.Scatter]:
    zeros = markers(c == 0, "sss", name, 5).update(y=c[c == 0], showlegend=False)
    return [dots.update(marker_color=colour) for dots in (markers(c, "sss", name, 11), zeros)]


def _rings(x: Array) -> go.Scatter:
    return markers(x, "truth", "true spike", 16).update(marker_color=HIGHLIGHT)
