"""The visitor's signal: the upload box, the microphone, the reading options and the example."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import streamlit as st

from sss_core.limits import APP_LIMITS
from sss_core.readers import LoadedSignal, ReadError, ReadOptions, Source, read_signal
from sss_core.signals.timeline import on_a_grid

MOST_SAMPLES = 2**18
_LABELS = {
    "b_name": "Column of values",
    "decimal": "Decimal mark",
    "day_first": "Order of dates",
    "delimiter": "Separator",
    "sheet": "Sheet",
    "lines": "Lines to read",
}
_CHOICES: dict[str, dict[str, Any]] = {
    "decimal": {"point": ".", "comma": ","},
    "day_first": {"day first": True, "month first": False},
    "delimiter": {name: name for name in ("comma", "semicolon", "tab", "space")},
}
_HINTS = {"b_name": "its name or number", "sheet": "the first", "lines": "all, or as 5-120"}
_FILE, _MICROPHONE, _LATEST = "signal_file", "signal_microphone", "signal_latest"


@dataclass(frozen=True)
class Request:
    source: Source
    options: dict[str, Any]
    identity: str  # changes whenever the file or an option does
    is_example: bool = False

    def read(self) -> LoadedSignal:
        """The signal on an even grid, with NaN in its gaps."""
        options = ReadOptions(**self.options)
        signal = read_signal(self.source, options, APP_LIMITS, MOST_SAMPLES)
        line = on_a_grid(signal.values, signal.times, MOST_SAMPLES)
        times = None if signal.times is None else line.times
        return replace(signal, values=line.values, times=times, notes=signal.notes + line.notes)


@cache
def example_csv() -> bytes:
    """Three tones on a slope, with a little noise. Half the samples are lost at random, and so is one stretch."""
    rng, seconds = np.random.default_rng(3), np.arange(300) / 100
    tones = [size * np.sin(2 * np.pi * hertz * seconds + hertz) for size, hertz in ((1, 2.3), (0.7, 6.1), (0.4, 11.7))]
    volts = sum(tones) + 2 + 0.3 * seconds + 0.03 * rng.normal(size=300)
    lost = (rng.random(300) < 0.5) | (np.abs(seconds - 1.5) < 0.17)
    lines = (f"{t:.2f},{'' if gone else f'{v:.3f}'}\n" for t, v, gone in zip(seconds, volts, lost, strict=True))
    return ("time (s),volts\n" + "".join(lines)).encode()


def ask() -> Request:
    """Show the inputs, and return a request for the newer of the file and the recording, or else for the example."""
    left, middle, right = st.columns([5, 4, 2], vertical_alignment="bottom")
    file = left.file_uploader(
        "A WAV file, a column of numbers or (time, value) pairs; blanks are the gaps",
        key=_FILE,
        on_change=_changed,
        args=(_FILE,),
    )
    sound = middle.audio_input("Or record a few seconds", key=_MICROPHONE, on_change=_changed, args=(_MICROPHONE,))
    with right.popover("Reading options", width="stretch"):
        options = {name: _option(name) for name in _LABELS}
    if sound and (not file or st.session_state.get(_LATEST) == _MICROPHONE):
        return Request(Source("Your recording", sound.getvalue()), {}, sound.file_id)
    if file:
        return Request(Source(file.name, file.getvalue()), options, repr((file.file_id, options)))
    return Request(Source("example.csv", example_csv()), {}, "example", is_example=True)


def _option(name: str) -> Any:
    label, key = _LABELS[name], f"signal_{name}"
    if name in _CHOICES:
        return _CHOICES[name].get(st.selectbox(label, ["detect", *_CHOICES[name]], key=key))
    return st.text_input(label, placeholder=_HINTS[name], key=key).strip() or None


def advice(error: ValueError) -> str:
    if isinstance(error, ReadError) and error.option in _LABELS:
        return f"If your file is right, open **Reading options** and set **{_LABELS[error.option]}**."
    return ""


def _changed(key: str) -> None:
    st.session_state[_LATEST] = key
    if key == _FILE:  # Reset the reading options, since those for the last file could misread the next.
        st.session_state.update({f"signal_{name}": "detect" if name in _CHOICES else "" for name in _LABELS})
