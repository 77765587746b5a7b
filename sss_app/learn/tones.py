"""Three tones, sampled far below the Nyquist rate: regularly, and at random."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from sss_core.linalg.arrays import Array

from ..ui.charts import curve, figure, markers

RATE = 8000
TONES = np.array([523, 1319, 1976])  # C5, E6 and B6, in hertz
SOUND = np.sum(np.cos(2 * np.pi * np.outer(np.arange(RATE) / RATE, TONES)), axis=1)
SETTING = f"Three tones of up to {TONES.max():,} Hz, for which Nyquist asks {2 * TONES.max():,} samples a second."


class Sampled(NamedTuple):
    at_random: bool
    spectrum: Array  # how well each frequency matches the samples; a tone's height is 1
    peaks: Array  # the three strongest frequencies, and of equals the lowest

    @property
    def sound(self) -> Array:
        kept = np.zeros_like(self.spectrum)
        kept[self.peaks] = self.spectrum[self.peaks]
        return np.fft.irfft(kept) * RATE / 2


def sampled(m: int, at_random: bool) -> Sampled:
    """`m` must divide the rate."""
    times = np.random.default_rng(0).permutation(RATE)[:m] if at_random else np.arange(0, RATE, RATE // m)
    known = np.zeros(RATE)
    known[times] = SOUND[times]
    spectrum = np.fft.rfft(known) * 2 / m
    return Sampled(at_random, spectrum, np.sort(np.argsort(-np.abs(spectrum).round(9), kind="stable")[: len(TONES)]))


def spectrum_figure(seen: Sampled) -> go.Figure:
    sizes, truth = np.abs(seen.spectrum), np.zeros(len(seen.spectrum))
    truth[TONES] = 1
    line = curve(
        np.arange(len(sizes)),
        sizes.astype(np.float32),
        "adaptive" if seen.at_random else "cosamp",
        "match with the samples",
        width=1.5,
    )
    axes = {"xaxis_exponentformat": "none", "yaxis_range": [0, max(1.35, 1.05 * sizes.max())]}
    return figure(
        "frequency, Hz", "height", line, markers(truth, "truth", "a true tone", 14), height=270
    ).update_layout(**axes)


def finding(seen: Sampled) -> str:
    sizes = np.abs(seen.spectrum)
    right = np.isin(seen.peaks, TONES).sum()
    if seen.at_random:
        floor = np.delete(sizes, TONES).max()
        peaks = f"True tones among the 3 strongest peaks: {right}."
        if floor >= sizes[list(TONES)].min():
            return f"With so few samples the aliases reach {floor:.2f}, which is above a true tone. {peaks}"
        return f"The aliases sink into a floor of at most {floor:.2f}. {peaks}"
    return f"{np.sum(sizes > 0.99)} frequencies match the samples equally well, and nothing says which 3 are true."
