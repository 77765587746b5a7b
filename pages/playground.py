"""The landing page: SSS beside CoSaMP and the adaptive solver, live."""

import streamlit as st

from sss_app.player.component import show_player
from sss_app.playground import runs, stage, state, take_away
from sss_app.playground.payload import payload
from sss_app.progress import Progress
from sss_app.shell import begin_page

begin_page()
settings, link_notices = state.current()
usable, adjustments = settings.resolved()

with st.container(gap="xsmall"):
    stage.top_bar(settings, usable)
    if notices := link_notices + adjustments:
        st.warning(" ".join(notices), icon=":material/info:")
    progress = Progress()

run = runs.cached_run(usable)
if run is None:
    with progress.turn(heavy=runs.is_heavy(usable)):
        run = runs.compute_run(usable, progress)

show_player(payload(run), settings.stage, settings.loop, stage.obey)
if not settings.stage:
    take_away.show(run)
