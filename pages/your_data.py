"""Solve a visitor's own A and b, and say how far to trust the answer."""

import streamlit as st

from sss_app.own_data import answer, preview, solver_options, uploads
from sss_app.server.jobs import Cost, step_counter
from sss_app.ui.progress_bar import ProgressBar
from sss_app.ui.shell import begin_page, page_file
from sss_app.ui.widgets import refuse
from sss_core.readers import ReadError
from sss_core.trust import UNRELIABLE, solve_and_assess

begin_page()
st.title("Your data")
st.write(
    "Upload A and b as CSV, text, JSON, a workbook, .npy, .npz, .mat or Matrix Market. Only your session sees them."
)
request = uploads.ask()
with st.container(horizontal=True, vertical_alignment="bottom"):
    method, options = solver_options.ask()
    st.download_button(
        "Download an example",
        uploads.example_csv,
        "example.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )
progress = ProgressBar()
# Give each part an empty placeholder before any work, because Streamlit shows what the last run drew until that is
# drawn over or this run ends. Fill them with containers: a lone element stays on screen when its placeholder is
# emptied.
grade_place, notes_place, refusal_place, answer_place = (st.empty() for _ in range(4))
if "a" not in request.sources:
    refusal_place.container().info("Now add the file with A.")
    st.stop()

try:
    problem = progress.remembered(
        "own_problem", request.identity, lambda _: request.read(), Cost.heavy_if(request.size > 2**20)
    )
except ValueError as error:
    with refusal_place.container():
        reason = st.container()
        if isinstance(error, ReadError):
            uploads.offer_fix(error)
            preview.show(error.previews, request)
        with reason:
            refuse("That could not be read, for the reason below.", error, uploads.advice(error))
with notes_place.container(border=True, gap="xxsmall"):
    st.markdown("**This is the example, until you upload your own**" if request.is_example else "**How it was read**")
    st.text("\n".join(problem.notes[: -1 if problem.needs_basis else None]))
    if problem.needs_basis:
        st.warning(problem.notes[-1])
        st.page_link(
            page_file("signals"),
            label="Fill in a signal on the Signals page",
            icon=":material/graphic_eq:",
            query_params={"signal": "own"},
        )
    preview.show(problem.previews, request)

try:
    assessment = progress.remembered(
        "own_answer",
        (request.identity, method, options),
        lambda report: solve_and_assess(
            problem.A,
            problem.b,
            method,
            step_counter("Solving", report),
            **solver_options.with_weights_read(options, len(problem.b)),
        ),
        Cost.heavy_if(problem.A.shape[0] * problem.A.shape[1] > 10**6),
    )
except ValueError as error:
    with refusal_place.container():
        refuse("That could not be solved.", error)
with grade_place.container(gap="xsmall"):
    answer.show_grade(assessment)
    if (
        assessment.grade == UNRELIABLE
        and not assessment.causes
        and "b" not in request.sources
        and not request.is_example
    ):
        st.info("b was taken from the same file as A. If b is in a file of its own, upload that too.")
with answer_place.container():
    answer.show(problem, assessment)
