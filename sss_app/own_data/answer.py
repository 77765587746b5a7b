"""Show a solved problem. Whatever came from the visitor's file is shown as plain text, never as markup."""

import html

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from sss_core.linalg.arrays import Array, largest
from sss_core.readers import LoadedProblem
from sss_core.trust import ASSUMPTION, RECOVERED, UNRELIABLE, Assessment

from ..ui.charts import curve, figure, markers, stems
from ..ui.tables import named_values_csv, trace_csv, values_text
from ..ui.widgets import chart
from .summary import entry_lines, facts, headline

_MOST_DRAWN = 3000


def show_grade(assessment: Assessment) -> None:
    {RECOVERED: st.success, UNRELIABLE: st.error}.get(assessment.grade, st.warning)(
        headline(assessment, "the **{}** switch above")
    )
    st.caption(ASSUMPTION)


def show(problem: LoadedProblem, assessment: Assessment) -> None:
    result = assessment.result
    look = "sss_refit" if result.method == "sss" else result.method
    has_curve = result.iterations > 1
    columns = st.columns([3, 2] if has_curve else 1)
    with columns[0]:
        chart(_estimate(problem, result.x, result.error_bars, look), "estimate", "The estimated x")
    if has_curve:
        with columns[1]:
            chart(_residuals(result.trace.residual, look), "trace", "The residual at each iteration")
    left, right = st.columns([3, 2])
    left.table(pd.Series(facts(assessment, problem.x)), border="horizontal", hide_header=True)
    with right.container(gap="xxsmall"):
        st.markdown("**The entries, ± one standard error**")
        st.text("\n".join(entry_lines(assessment, problem.column_names)) or "All are zero.")

    downloads = {"x": (lambda: values_text(result.x), "x.csv")}
    if names := problem.column_names:
        downloads["x with column names"] = (lambda: named_values_csv(result.x, names), "x-named.csv")
    if (bars := result.error_bars) is not None:
        downloads["the error bars"] = (lambda: values_text(bars), "error-bars.csv")
    downloads["the trace"] = (lambda: trace_csv({result.method: result}), "trace.csv")
    with st.container(horizontal=True):
        for label, (make, file) in downloads.items():
            st.download_button(
                f"Download {label}", make, file, "text/csv", on_click="ignore", icon=":material/download:"
            )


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
    return figure(f"column of A, from 0{cut}", "|x|" if is_complex else "x", *traces, height=320, xaxis=span)
