"""The same tones from regular and from random samples, to see and to hear."""

import numpy as np
import streamlit as st

from ..ui.frame import ViewFrame
from ..views import Chart, Choice, Request, Scene, Slider, View
from . import tones

COUNTS = (25, 50, 100, 200, 400, 800, 1600)


def show() -> None:
    st.write(
        "This sound is sparse in frequency: it holds three tones. So $x$ lists each frequency's strength, and each "
        "measurement is a *sample*, the sound's value at one instant. **Nyquist's rule** asks for regular samples at "
        f"over twice the highest frequency, here over {2 * tones.TONES.max():,} a second. With fewer, other tones pass "
        "through the same samples. Such an impostor is an **alias**."
    )
    frame = ViewFrame(VIEW, has_title=False)
    frame.show()
    shown = _sampled(frame.values["samples"], frame.values["times"])
    sounds = {"The truth": tones.SOUND} | {f"From {name} samples": seen.sound for name, seen in shown.items()}
    for column, (label, sound) in zip(frame.after_result().columns(len(sounds)), sounds.items(), strict=True):
        column.write(f"**{label}**")
        column.audio(sound, sample_rate=tones.RATE, alt=label)
    st.write(
        "The upper plots show how well each frequency matches one second of samples. You hear the three "
        "that match best, or the lowest three if there is a tie. **Random times do not remove the aliases. They spread "
        "them thinly over all frequencies**, and with enough samples the true tones stand out above them."
    )


def compute(request: Request) -> Scene:
    """A slide's spectra have no titles, and a single spectrum has its own finding."""
    m = request["samples"]
    both = _sampled(m, "both")
    shown = {name: seen for name, seen in both.items() if request["times"] in (name, "both")}
    spectra, waveforms = [], []
    for name, seen in shown.items():
        heading = f"**{name.title()} samples.**"
        title = "" if request.on_slide else f"{heading} {tones.finding(seen)}"
        alt = f"The spectrum from {name} samples"
        spectra.append(Chart(f"spectrum_{name}", tones.spectrum_figure(seen), alt, title=title))
        title, alt = f"{heading} {alias_sentence(seen)}", f"The sound, with {name} sample times"
        waveforms.append(Chart(f"waveform_{name}", tones.waveform_figure(seen), alt, title=title))
    finding = tones.finding(*shown.values()) if request.on_slide and len(shown) == 1 else _summary(**both)
    return Scene(spectra, finding, details=waveforms, credit=tones.SETTING, label=f"{m:,} samples a second")


def alias_sentence(seen: tones.Sampled) -> str:
    alias = tones.wave(tones.slowest_aliases(len(seen.seconds)), seen.seconds)
    gaps = np.abs(alias - tones.wave(tones.TONES, seen.seconds))
    if gaps.max() < 1e-6:
        return "The slower orange wave passes through every one."
    return f"The same orange wave misses {np.sum(gaps >= 1e-6):,} of the {len(gaps):,}."


def _sampled(m: int, times: str) -> dict[str, tones.Sampled]:
    return {name: tones.sampled(m, name == "random") for name in ("regular", "random") if times in (name, "both")}


def _summary(regular: tones.Sampled, random: tones.Sampled) -> str:
    return (
        f"{len(regular.seconds):,} regular samples match {regular.ties} frequencies equally well. "
        f"Of the 3 strongest peaks from as many random samples, {random.verdict}."
    )


VIEW = View(
    "learn",
    "Why random?",
    [
        Slider.over("samples", "Samples a second, M", COUNTS, default=400, main=True),
        Choice("times", "Sample times", {"both": "Both", "regular": "Regular", "random": "Random"}, main=True),
    ],
    compute,
    question="With too few samples of a sound, does it matter when you take them?",
    selector={"step": "random"},
)
