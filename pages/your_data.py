"""Solve a visitor's own A and b, and say how far to trust the answer."""

import pandas as pd
import streamlit as st

from sss_app.own_data import answer, preview, solver_options, uploads
from sss_app.own_data.summary import entry_lines, facts, headline
from sss_app.server.jobs import Cost, OnUpdate, step_counter
from sss_app.ui.frame import ViewFrame
from sss_app.ui.progress_bar import ProgressBar
from sss_app.ui.shell import begin_page, page_file
from sss_app.ui.view_result import Upload
from sss_app.ui.widgets import refuse
from sss_core.readers import LoadedProblem, ReadError
from sss_core.trust import RECOVERED, UNRELIABLE, Assessment, solve_and_assess


def read(progress: ProgressBar) -> LoadedProblem:
    try:
        cost = Cost.heavy_if(request.size > 2**20)
        problem = progress.remembered("own_problem", request.identity, lambda _: request.read(), cost)
    except ValueError as error:
        with notes_place.container():
            reason = st.container()
            if isinstance(error, ReadError):
                uploads.offer_fix(error)
                preview.show(error.previews, request)
            with reason:
                refuse("That could not be read, for the reason below.", error, uploads.advice(error))
    with notes_place.container(border=True, gap="xxsmall"):
        st.markdown(
            "**This is the example, until you upload your own**" if request.is_example else "**How it was read**"
        )
        st.text("\n".join(problem.notes[: -1 if problem.needs_basis else None]))
        preview.show(problem.previews, request)
    if problem.needs_basis:
        with basis_place.container(gap="xsmall"):
            st.warning(problem.notes[-1])
            st.page_link(
                page_file("signals"),
                label="Fill in a signal on the Signals page",
                icon=":material/graphic_eq:",
                query_params={"signal": "own"},
            )
    return problem


def read_and_solve(progress: ProgressBar) -> answer.Solved:
    problem = read(progress)

    def solve(report: OnUpdate) -> Assessment:
        given = solver_options.with_weights_read(options, len(problem.b))
        return solve_and_assess(problem.A, problem.b, method, step_counter("Solving", report), **given)

    cost = Cost.heavy_if(problem.A.shape[0] * problem.A.shape[1] > 10**6)
    assessment = progress.remembered("own_answer", (request.identity, method, options), solve, cost)
    with grade_place.container(gap="xsmall"):
        show_grade(assessment)
    with facts_place.container():
        show_facts(problem, assessment)
    return answer.Solved(problem, assessment)


def show_grade(assessment: Assessment) -> None:
    alert = {RECOVERED: st.success, UNRELIABLE: st.error}.get(assessment.grade, st.warning)
    alert(headline(assessment, "the **{}** switch in the sidebar"))
    is_one_upload = "b" not in request.sources and not request.is_example
    if assessment.grade == UNRELIABLE and not assessment.causes and is_one_upload:
        st.info("b was taken from the same file as A. If b is in a file of its own, upload that too.")


def show_facts(problem: LoadedProblem, assessment: Assessment) -> None:
    left, right = st.columns([3, 2])
    left.table(pd.Series(facts(assessment, problem.x)), border="horizontal", hide_header=True)
    with right.container(gap="xxsmall"):
        st.markdown("**The entries, ± one standard error**")
        # The lines hold the names of the visitor's columns, so they are plain text.
        st.text("\n".join(entry_lines(assessment, problem.column_names)) or "All are zero.")


begin_page()
st.title("Your data")
st.write(
    "Upload A and b as CSV, text, JSON, a workbook, .npy, .npz, .mat or Matrix Market. Only your session sees them."
)
request = uploads.ask()
frame = ViewFrame(answer.VIEW, has_title=False)
with frame.bar:
    method, options = solver_options.ask()
# The example shows how to lay a file out, so it is offered even when there is no answer, and hence no Save menu.
st.sidebar.download_button(
    "Download an example", uploads.example_csv, "example.csv", "text/csv", on_click="ignore", icon=":material/download:"
)
# Give each part an empty placeholder before any work, because Streamlit shows what the last run drew until that is
# drawn over or this run ends. Fill them with containers: a lone element stays on screen when its placeholder is
# emptied.
basis_place, grade_place = frame.notices.empty(), frame.notices.empty()
notes_place, facts_place = st.empty(), st.empty()
if "a" not in request.sources:
    notes_place.container().info("Now add the file with A.")
    st.stop()
frame.show(
    Upload((request.identity, method, solver_options.identity(options)), read_and_solve, "That could not be solved.")
)
