"""Three tones, sampled far below the Nyquist rate: regularly, and at random."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import HIGHLIGHT, curve, figure, markers

RATE = 8000
TONES = np.array([523, 1319, 1976])  # C5, E6 and B6, in hertz
SETTING = f"Three tones of up to {TONES.max():,} Hz, for which Nyquist asks {2 * TONES.max():,} samples a second."


def wave(tones: Array, seconds: Array) -> Array:
    return np.cos(2 * np.pi * np.outer(seconds, tones)).sum(axis=1)


SOUND = wave(TONES, np.arange(RATE) / RATE)


def slowest_aliases(m: int) -> Array:
    """The lowest tones that agree with the true ones at `m` regular samples a second."""
    return np.abs(TONES - m * np.round(TONES / m)).astype(int)


class Sampled(NamedTuple):
    at_random: bool
    seconds: Array  # when each sample was taken
    spectrum: Array  # how well each frequency matches the samples; a tone's height is 1
    peaks: Array  # the three strongest frequencies; in a tie, the lowest

    @property
    def ties(self) -> int:
        """How many frequencies match as well as a true tone alone would."""
        return int(np.sum(np.abs(self.spectrum) > 0.99))

    @property
    def verdict(self) -> str:
        """A phrase that says how many of the three strongest peaks are true tones."""
        right = np.isin(self.peaks, TONES).sum()
        return ("none is a true tone", "one is a true tone", "two are true tones", "all are true tones")[right]

    @property
    def sound(self) -> Array:
        kept = np.zeros_like(self.spectrum)
        kept[self.peaks] = self.spectrum[self.peaks]
        return np.fft.irfft(kept) * RATE / 2


def _times(m: int, at_random: bool) -> Array:
    return np.random.default_rng(0).permutation(RATE)[:m] if at_random else np.arange(0, RATE, RATE // m)


def sampled(m: int, at_random: bool) -> Sampled:
    """Take `m` samples of the sound, and find their spectrum and its peaks. `m` must divide the rate."""
    times = _times(m, at_random)
    known = np.zeros(RATE)
    known[times] = SOUND[times]
    spectrum = np.fft.rfft(known) * 2 / m
    peaks = np.sort(np.argsort(-np.abs(spectrum).round(9), kind="stable")[: len(TONES)])
    return Sampled(at_random, times / RATE, spectrum, peaks)


def waveform_figure(seen: Sampled) -> go.Figure:
    """The first moments of the sound, its samples, and the alias that regular samples cannot tell from it."""
    m = len(seen.seconds)
    # Show enough time for five samples of either kind, so that the regular and the random plot share one span.
    span = max(0.02, *(np.sort(_times(m, at_random))[4] / RATE for at_random in (False, True)))
    fine = np.linspace(0, span, max(1000, round(RATE * span)), dtype=np.float32)
    taken = seen.seconds[seen.seconds <= span]
    dots = {"size": 11, "color": HIGHLIGHT, "line": {"width": 1.5, "color": "#333"}}
    return figure(
        "time, ms",
        "pressure",
        curve(1000 * fine, wave(TONES, fine).astype(np.float32), "truth", "the sound", width=1),
        curve(1000 * fine, wave(slowest_aliases(m), fine).astype(np.float32), "cosamp", "an alias", width=2.5),
        go.Scatter(x=1000 * taken, y=wave(TONES, taken), mode="markers", marker=dots, name="samples"),
        height=220,
        xaxis_range=[-20 * span, 1020 * span],
        yaxis_range=[-3.4, 3.4],
    )


def spectrum_figure(seen: Sampled) -> go.Figure:
    sizes, truth = np.abs(seen.spectrum), np.zeros(len(seen.spectrum))
    truth[TONES] = 1
    line = curve(
        np.arange(len(sizes)),
        sizes.astype(np.float32),
        "adaptive" if seen.at_random else "cosamp",
        f"match with {'random' if seen.at_random else 'regular'} samples",
        width=1.5,
    )
    axes = {"xaxis_exponentformat": "none", "yaxis_range": [0, max(1.35, 1.05 * sizes.max())]}
    return figure("frequency, Hz", "match", line, markers(truth, "truth", "a true tone", 14), height=270, **axes)


def finding(seen: Sampled) -> str:
    sizes = np.abs(seen.spectrum)
    if seen.at_random:
        floor = np.delete(sizes, TONES).max()
        peaks = f"Of the 3 strongest peaks, {seen.verdict}."
        if floor >= sizes[list(TONES)].min():
            return f"With so few samples the aliases reach {floor:.2f}, which is above a true tone. {peaks}"
        return f"The aliases are spread thinly, and reach at most {floor:.2f}. {peaks}"
    return f"{seen.ties} frequencies match the samples equally well, and nothing says which 3 are true."
