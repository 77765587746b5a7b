"""The same tones from regular and from random samples, to see and to hear."""

import streamlit as st

from ..ui.widgets import chart
from . import tones


def show() -> None:
    left, right = st.columns(2, vertical_alignment="center")
    m = left.select_slider("Samples a second, M", [25, 50, 100, 200, 400, 800, 1600], 400)
    with right.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**The original**", width="content")
        st.audio(tones.SOUND, sample_rate=tones.RATE, alt="The three tones")
    for column, at_random in zip(st.columns(2), (False, True), strict=True):
        seen, name = tones.sampled(m, at_random), "Random" if at_random else "Regular"
        with column:
            chart(tones.spectrum_figure(seen), f"spectrum_{name}", f"The spectrum from {name.lower()} samples")
            st.write(f"**{name} samples.** {tones.finding(seen)}")
            st.audio(seen.sound, sample_rate=tones.RATE, alt=f"The three strongest peaks from {name.lower()} samples")
    st.write(
        f"{tones.SETTING} Each player sounds the three strongest peaks, taking the lowest of equals. "
        "Randomness does not remove the aliasing; it spreads it, and with enough samples the tones stand out."
    )
