"""The landing page: SSS beside CoSaMP and the adaptive solver, live."""

from functools import cache

import streamlit as st

from sss_app.learn.exercises import banner
from sss_app.playground import downloads, state, toolbar
from sss_app.playground.settings import PARAMETERS
from sss_app.playground.streaming import RunStream
from sss_app.talk.stage import Stage
from sss_app.ui.progress_bar import ProgressBar
from sss_app.ui.shell import begin_page

QUESTION = banner.question_parameter("playground")

arrived, stage = begin_page(*PARAMETERS, QUESTION.name), Stage()
page = state.current(arrived, stage.resolve_slide, QUESTION.parse)
# The main slider stays on screen while any of this container is, so the player goes in it too.
with (frame := st.container(gap="xsmall")):
    bar = st.container(gap=None)
    main_controls = st.container(horizontal=True, vertical_alignment="center", key="main_controls")
    notices = list(page.notices)
    if page.settings.slide == "off":
        notices += page.settings.resolved()[1]
    with st.container(key="notices"):
        banner.show_in_playground(page.question, page.settings)
        if notices:
            st.warning(" ".join(notices), icon=":material/info:")
        if stage.mistake:
            st.error("Your talk has a mistake. Mend it, and reload this page.")
            st.text(stage.mistake)
    progress = ProgressBar()


@cache  # This makes it run only once, though it is called from several places below.
def draw_controls() -> None:
    with bar:
        toolbar.top_bar(page)
        toolbar.sidebar(page)
    with main_controls:
        toolbar.main_controls(page)
    state.write_address(page)


with frame:
    stream = RunStream(page, progress, on_later_data=draw_controls)
# After a slider's move the browser's controls are right already, so the player is sent first and they follow.
if page.controls_are_current and stream.starts_at_once:
    state.write_address(page)
else:
    draw_controls()
talk = stage.for_the_player(page.settings, progress)
if stage.shows_a_run(page.settings):
    run = stream.play(talk)
    draw_controls()
    with st.container(key="downloads"):
        if not page.settings.stage:
            downloads.show(run, stream.sweep, stage.downloads())
    stream.fill_sweep()
else:
    stream.show(talk)
    # This empty container replaces the last run's downloads, which would otherwise end up inside the next element.
    st.container(key="downloads")
stage.prepare_next_slide(page.settings)
