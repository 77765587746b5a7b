"""The view of a solved problem. Its words hold nothing from the visitor's file, and its charts escape what they do."""

import html
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from sss_core import Result
from sss_core.linalg.arrays import Array, largest
from sss_core.readers import LoadedProblem
from sss_core.trust import ASSUMPTION, Assessment

from ..ui.charts import curve, figure, markers, stems
from ..ui.tables import named_values_csv, trace_csv, values_text
from ..views import Chart, Download, Request, Scene, View
from .summary import grade_of, method_label

_MOST_DRAWN = 3000


class Solved(NamedTuple):
    """What the view takes as its upload."""

    problem: LoadedProblem
    assessment: Assessment


def compute(request: Request) -> Scene:
    problem, assessment = request.upload
    result = assessment.result
    look = "sss_refit" if result.method == "sss" else result.method
    has_curve = result.iterations > 1
    estimate = _estimate(problem, result.x, result.error_bars, look)
    panels = [Chart("estimate", estimate, "The estimated x", width=7 if has_curve else 12)]
    if has_curve:
        panels.append(
            Chart("trace", _residuals(result.trace.residual, look), "The residual at each iteration", width=5)
        )
    label = method_label(result.method)
    finding = f"{label} finds {result.k_estimate:,} non-zero entries of {len(result.x):,}. **{grade_of(assessment)}**"
    return Scene(panels, finding, credit=ASSUMPTION, label=label, downloads=_downloads(problem, result))


def _downloads(problem: LoadedProblem, result: Result) -> list[Download]:
    files = {"x": ("x.csv", lambda: values_text(result.x))}
    if names := problem.column_names:
        files["x with column names"] = ("x-named.csv", lambda: named_values_csv(result.x, names))
    if (bars := result.error_bars) is not None:
        files["The error bars"] = ("error-bars.csv", lambda: values_text(bars))
    files["The trace"] = ("trace.csv", lambda: trace_csv({result.method: result}))
    return [Download(f"{label} as CSV", file, "text/csv", make) for label, (file, make) in files.items()]


def _residuals(residuals: Array, look: str) -> go.Figure:
    line = curve(np.arange(1, len(residuals) + 1), residuals, look, dots=len(residuals) < 60)
    made = figure("iteration", "‖Ax − b‖²", line, height=320, yaxis={"type": "log", "minorloglabels": "none"})
    return made.update_xaxes(dtick=1) if len(residuals) < 10 else made


def _estimate(problem: LoadedProblem, x: Array, bars: Array | None, look: str) -> go.Figure:
    is_complex = any(np.iscomplexobj(values) for values in (x, problem.x) if values is not None)

    def drawable(values: Array) -> Array:
        shown = np.zeros(len(values))
        kept = largest(np.abs(values), _MOST_DRAWN)
        shown[kept] = np.abs(values[kept]) if is_complex else values[kept]
        return shown

    traces = stems(drawable(x), look, size=9)
    if bars is not None and bars.any():
        traces[1].error_y = {"array": bars[traces[1].x], "thickness": 1.5, "width": 7}
    if problem.column_names:
        traces[1].hovertext = [html.escape(problem.column_names[j], quote=False) for j in traces[1].x]
    if problem.x is not None:
        traces.append(markers(drawable(problem.x), "truth", size=15))
    cut = f" (the {_MOST_DRAWN:,} largest entries)" if np.count_nonzero(x) > _MOST_DRAWN else ""
    span = {"range": [-0.02 * len(x) - 0.5, 1.02 * len(x)], "exponentformat": "none"}
    return figure(
        f"column of A, from 0{cut}", "|x|" if is_complex else "x", *traces, height=320, xaxis=span, showlegend=True
    )


VIEW = View("your_data", "Your data", [], compute, needs_upload=lambda _: True)
