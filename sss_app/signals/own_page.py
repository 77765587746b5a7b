"""“Your own” on the Signals page. Everything that is made from an upload is kept in its visitor's session alone."""

import numpy as np
import streamlit as st

from sss_core.readers import LoadedSignal

from ..server.jobs import Cost, OnUpdate, Update
from ..ui import address
from ..ui.frame import ViewFrame
from ..ui.progress_bar import ProgressBar
from ..ui.view_result import Upload
from ..ui.widgets import refuse
from ..views import Download
from . import own_input, own_run, own_view, sounds

_HEAVY_BYTES, _HEAVY_SAMPLES = 2**20, 20_000
_MAY_UNPACK_TO_MORE = (b"PK", b"\x1f\x8b", b"MATLAB")


def show() -> None:
    request, progress = own_input.ask(), ProgressBar("progress_of_reading")
    is_new = st.session_state.get("signal_shown") != request.identity
    st.session_state.signal_shown = request.identity
    if is_new:
        address.reset(own_view.VIEW.parameters)
    # Streamlit shows what the last run drew until it is drawn over, so empty the place of another signal's answer.
    place = st.empty() if is_new else st.container()
    try:
        is_heavy = len(request.source.data) > _HEAVY_BYTES or request.source.data.startswith(_MAY_UNPACK_TO_MORE)
        signal = progress.remembered("signal_read", request.identity, lambda _: request.read(), Cost.heavy_if(is_heavy))
    except ValueError as error:
        st.session_state.pop("signal_run", None)
        with place.container() if is_new else place:
            refuse("That could not be read, for the reason below.", error, own_input.advice(error))
    with place.container() if is_new else place:
        answer_place = st.container()
        with st.container(border=True, gap="xxsmall"):
            st.markdown("**How it was read**")
            st.text(f"{request.source.name}: {' '.join(signal.notes)}")
        with answer_place:
            _answer(signal, request)


def _answer(signal: LoadedSignal, request: own_input.Request) -> None:
    frame, downloads = ViewFrame(own_view.view_of(signal), has_title=False), []
    if request.is_example:
        frame.notices.write(
            "Can the gaps be filled from what is left? This is an example, until you bring a signal; only your session "
            "sees it."
        )
        downloads.append(Download("The example as CSV", "example.csv", "text/csv", own_input.example_csv))
    percent = frame.values.get("signal_percent")

    def fill(report: OnUpdate) -> own_run.Run:
        return own_run.run(signal.values, percent, lambda share: report(Update(f"Filling in: {share:.0%}", share)))

    def load(progress: ProgressBar) -> own_view.FilledSignal:
        cost = Cost.heavy_if(len(signal.values) > _HEAVY_SAMPLES)
        return own_view.FilledSignal(signal, progress.remembered("signal_run", (request.identity, percent), fill, cost))

    frame.show(Upload(request.identity, load, "That could not be filled in."), downloads)
    if signal.rate:
        run = st.session_state.signal_run[1]
        result = run.result
        heard = {"Truth": run.truth, "Gaps left silent": np.where(result.filled, 0, result.values)}
        heard |= {"Interpolation": run.interpolated if result.basis else None, "Filled in": result.values}
        with frame.after_result():
            sounds.play({label: values for label, values in heard.items() if values is not None}, signal.rate)
