"""The view of a solved problem. Its words hold nothing from the visitor's file, and its charts escape what they do."""

from typing import NamedTuple

from sss_core import Result
from sss_core.plotting.solutions import estimate_figure, iteration_figure
from sss_core.readers import LoadedProblem
from sss_core.trust import ASSUMPTION, Assessment

from ..ui.tables import named_values_csv, trace_csv, values_text
from ..views import Chart, Download, Request, Scene, View
from .summary import grade_of, method_label


class Solved(NamedTuple):
    """What the view takes as its upload."""

    problem: LoadedProblem
    assessment: Assessment


def compute(request: Request) -> Scene:
    problem, assessment = request.upload
    result = assessment.result
    look = "sss_refit" if result.method == "sss" else result.method
    has_curve = result.iterations > 1
    estimate = estimate_figure(result.x, look, problem.x, result.error_bars, problem.column_names)
    panels = [Chart("estimate", estimate, "The estimated x", width=7 if has_curve else 12)]
    if has_curve:
        residuals = iteration_figure("residual", result.trace.residual, look)
        panels.append(Chart("trace", residuals, "The residual at each iteration", width=5))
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


VIEW = View("your_data", "Your data", [], compute, needs_upload=lambda _: True)
