"""The same tones from regular and from random samples, to see and to hear."""

from typing import Any

import numpy as np
import streamlit as st

from ..ui.stills import LessonStill, Still
from ..ui.widgets import chart, choice
from ..views.parsing import Controls, among
from . import tones
from .controls import Listed, slider

QUESTION = "With too few samples of a sound, does it matter when you take them?"
COUNTS = (25, 50, 100, 200, 400, 800, 1600)
_TIMES = {"both": "Both", "regular": "Regular", "random": "Random"}
CONTROLS: Controls = {"samples": (400, Listed(COUNTS)), "times": ("both", among(_TIMES))}


def show() -> None:
    st.write(
        "This sound is sparse in frequency: it holds three tones. So $x$ lists each frequency's strength, and each row "
        "of $A$ is one instant. **Nyquist's rule** asks for regular samples at more "
        f"than twice the highest frequency, here over {2 * tones.TONES.max():,} a second. With fewer, other tones pass "
        "through the same samples. Such an impostor is an **alias**."
    )
    count, times, sentence = st.columns([3, 2, 4], gap="medium", vertical_alignment="center")
    with count:
        m = slider("Samples a second, M", CONTROLS, "samples")
    with times:
        shown = _sampled(m, choice("Sample times", _TIMES, "times"))
    sentence.write(_summary(m))
    for column, seen in zip(st.columns(len(shown), gap="medium"), shown, strict=True):
        name = "Random" if seen.at_random else "Regular"
        with column.container(gap="xsmall"):
            st.write(f"**{name} samples.** {alias_sentence(seen)}")
            chart(tones.waveform_figure(seen), f"waveform_{name}", f"The sound, with {name.lower()} sample times")
            chart(tones.spectrum_figure(seen), f"spectrum_{name}", f"The spectrum from {name.lower()} samples")
            st.write(tones.finding(seen))
            st.audio(seen.sound, sample_rate=tones.RATE, alt=f"The three strongest peaks from {name.lower()} samples")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**The original**", width="content")
        st.audio(tones.SOUND, sample_rate=tones.RATE, alt="The three tones")
    st.write(
        "The lower plots show how well each frequency matches one second of samples. The players under them sound the "
        "three strongest peaks, taking the lowest of equals. **Randomness does not remove the aliasing; it spreads "
        "it** into a floor, and with enough samples the true tones stand above that."
    )


def alias_sentence(seen: tones.Sampled) -> str:
    alias = tones.wave(tones.slowest_aliases(len(seen.seconds)), seen.seconds)
    gaps = np.abs(alias - tones.wave(tones.TONES, seen.seconds))
    if gaps.max() < 1e-6:
        return "The slower orange wave passes through every one."
    return f"The same orange wave misses {np.sum(gaps >= 1e-6):,} of the {len(gaps):,}."


def still(values: dict[str, Any]) -> Still:
    m = values["samples"]
    shown = _sampled(m, values["times"])
    return Still(
        tones.finding(shown[0]) if len(shown) == 1 else _summary(m),
        figures=[tones.spectrum_figure(seen) for seen in shown],
        credit=tones.SETTING,
        label=f"{m:,} samples a second",
    )


def _sampled(m: int, times: str) -> list[tones.Sampled]:
    return [tones.sampled(m, name == "random") for name in ("regular", "random") if times in (name, "both")]


def _summary(m: int) -> str:
    regular, random = _sampled(m, "both")
    return (
        f"{m:,} regular samples match {regular.ties} frequencies equally well. "
        f"Of the 3 strongest peaks from as many random samples, {random.verdict}."
    )


STILL = LessonStill(CONTROLS, still)
