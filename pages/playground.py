"""The landing page: SSS beside CoSaMP and the adaptive solver, live."""

from functools import cache

import streamlit as st

from sss_app.playground import bars, state, take_away
from sss_app.playground.settings import PARAMETERS
from sss_app.playground.streaming import Stream
from sss_app.server.progress import Progress
from sss_app.talk.stage import Stage
from sss_app.ui.shell import begin_page

arrived, stage = begin_page(*PARAMETERS), Stage()
view = state.current(arrived, stage.settle)
with st.container(gap="xsmall"):
    bar = st.container(gap=None)
    if notices := [*view.notices, *view.settings.resolved()[1] * (view.settings.slide == "off")]:
        st.warning(" ".join(notices), icon=":material/info:")
    if stage.mistake:
        st.error("Your talk has a mistake. Mend it, and reload this page.")
        st.text(stage.mistake)
    progress = Progress()


@cache
def draw_controls() -> None:
    with bar:
        bars.top_bar(view)
        bars.sidebar(view)
    state.write_address(view)


stream = Stream(view, progress, after_first_frame=draw_controls)
# After a slider's move the controls are right already, and drawing them again would hold up the first frame.
if view.is_shown and stream.starts_at_once:
    state.write_address(view)
else:
    draw_controls()
talk = stage.for_the_player(view.settings, progress)
if stage.shows_a_run(view.settings):
    run = stream.play(talk)
    draw_controls()
    with st.container(key="take_away"):
        if not view.settings.stage:
            take_away.show(run, stream.scan, stage.download_button)
    stream.fill_scan()
else:
    stream.show(talk)
    # In its usual place, or what the last run left there would be taken over by what comes next.
    st.container(key="take_away")
stage.prepare_next_slide(view.settings, progress)
