"""“Your own” on the Signals page. Everything that is made from an upload is kept in its visitor's session alone."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from sss_core.readers import LoadedSignal

from ..server.jobs import Cost, Update
from ..ui.progress_bar import ProgressBar
from ..ui.widgets import chart, refuse
from . import own_figures, own_files, own_input, own_run

_HEAVY_BYTES, _HEAVY_SAMPLES = 2**20, 20_000


def show() -> None:
    request, progress = own_input.ask(), ProgressBar()

    # Streamlit shows what the last run drew until it is drawn over, so each part has a place that is emptied first.
    controls, refusal_place, answer_place, notes_place = st.container(), st.empty(), st.empty(), st.empty()
    try:
        is_heavy = len(request.source.data) > _HEAVY_BYTES or request.source.data.startswith(b"PK")
        signal = progress.remembered("signal_read", request.identity, lambda _: request.read(), Cost.heavy_if(is_heavy))
    except ValueError as error:
        st.session_state.pop("signal_run", None)
        with refusal_place.container():
            refuse("That could not be read, for the reason below.", error, own_input.advice(error))
    with notes_place.container(border=True, gap="xxsmall"):
        st.markdown("**How it was read**")
        st.text(f"{request.source.name}: {' '.join(signal.notes)}")

    percent = None
    if request.is_example:
        controls.write(
            "Can the gaps be filled from what is left? This is an example, until you bring a signal; only your session "
            "sees it."
        )
    elif not np.isnan(signal.values).any():
        label = f"Nothing is missing, so thin it: keep this share of the {len(signal.values):,} samples, at random"
        percent = controls.slider(label, 5, 95, 50, 5, "%d%%", key="signal_percent")
    try:
        run = progress.remembered(
            "signal_run",
            (request.identity, percent),
            lambda report: own_run.run(
                signal.values, percent, lambda share: report(Update(f"Filling in: {share:.0%}", share))
            ),
            Cost.heavy_if(len(signal.values) > _HEAVY_SAMPLES),
        )
    except ValueError as error:
        with refusal_place.container():
            refuse("That could not be filled in.", error)
    with answer_place.container():
        _answer(signal, run, request)


def _answer(signal: LoadedSignal, run: own_run.Run, request: own_input.Request) -> None:
    tone, text = own_run.verdict(run)
    if shortened := next((note for note in reversed(signal.notes) if note.startswith("Shortened")), None):
        text += f" {shortened}"
    getattr(st, tone)(text)
    left, right = st.columns([7, 3])
    with left:
        _plot(signal, run)
    with right:
        chart(own_figures.held_back_errors(run), "held_back", "The error of each basis and of interpolation")
    result, rate = run.result, signal.rate
    if rate:
        heard = {"Original": run.truth, "Gaps left silent": np.where(result.filled, 0, result.values)}
        heard |= {"Interpolation": run.interpolated if result.basis else None, "Filled in": result.values}
        sounds = {label: values for label, values in heard.items() if values is not None}
        for column, (label, values) in zip(st.columns(len(sounds)), sounds.items(), strict=True):
            column.markdown(f"**{label}**")
            column.audio(own_files.as_wav(values, rate), alt=label)

    def offer(label: str, name: str, mime: str, make: Callable[[], bytes]) -> None:
        st.download_button(label, make, name, mime, on_click="ignore", icon=":material/download:")

    with st.container(horizontal=True):
        offer("Download as CSV", "filled.csv", "text/csv", lambda: own_files.as_csv(signal, result))
        if rate:
            exact = own_files.needs_floats(result.values[~result.filled])
            offer("Download as WAV", "filled.wav", "audio/wav", lambda: own_files.as_wav(result.values, rate, exact))
        if request.is_example:
            offer("Download the example", "example.csv", "text/csv", own_input.example_csv)
    st.caption(
        "Known samples were hidden, singly or in runs like the real gaps, and each method predicted them from the "
        "rest. An error is the RMS miss as a share of the signal's standard deviation. Each basis is fitted by "
        "iterative thresholding; short tones last the number of samples shown, and can follow a changing pitch."
    )


@st.fragment
def _plot(signal: LoadedSignal, run: own_run.Run) -> None:
    start, width = own_figures.first_window(run, signal.rate is not None)
    place, last = st.container(), len(signal.values) - width
    if last:
        start = st.slider(f"Show {width:,} samples, starting at", 1, last + 1, start + 1, format="localized") - 1
    with place:
        shown = own_figures.filled_signal(signal, run, slice(start, start + width))
        chart(shown, "filled", "The known samples, and those that were filled in")
