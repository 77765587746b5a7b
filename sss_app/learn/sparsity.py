"""Counting non-zeros against measuring sparsity."""

from collections.abc import Iterator

import numpy as np
import streamlit as st

from sss_core import soft_sparsity
from sss_core.linalg.arrays import Array
from sss_core.plotting.charts import curve, figure
from sss_core.signals.sparsity import lopes_estimate, noisy_example, sketch

from ..ui.frame import ViewFrame
from ..views import Chart, Choice, Request, Scene, Slider, Text, View
from .slow_parts import cached_job, is_cached

_SPIKE_COUNTS = {"sparse": 20, "paper": 300}
_NOISE_SLIDERS = {"sparse": "sigma", "paper": "paper_sigma"}
_MOST_MEASUREMENTS, _TRIES = 500, 21
_CONCLUSION = (
    "Even noise that is too faint to see takes the count to 500. But $s(x)$ weighs each entry by its size, so it "
    "rises only gradually. SSS, in lesson 7, is built on $s(x)$.\n\n"
    "**We can estimate s(x) without finding x**, as Miles Lopes showed. Take two kinds of measurement. For the first, "
    r"draw the weights from the bell curve: the mean square of these measurements is about $\|x\|_2^2$. For the "
    "second, draw them from the Cauchy distribution, which now and then gives a huge weight: the median size of these "
    r"is about $\|x\|_1$."
)


def show() -> None:
    st.write(
        r"To say how sparse $x$ is, we can count its non-zero entries. Or we can take the ratio "
        r"$s(x) = \|x\|_1^2 / \|x\|_2^2$, which is $K$ for $K$ spikes of one size, and less if their sizes differ. "
        "Now add *noise*: a small random number on every entry, of typical size σ (sigma)."
    )
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Iterator[Scene]:
    k, sigma, count = _SPIKE_COUNTS[request["signal"]], request[_NOISE_SLIDERS[request["signal"]]], request["sketch"]
    clean, noisy = noisy_example(sigma, k=k)
    rank = np.arange(1, len(clean) + 1)
    before = curve(rank, np.sort(np.abs(clean))[::-1], "truth", "without noise", width=4)
    after = curve(rank, np.sort(np.abs(noisy))[::-1], "sss", "with noise")
    plot = figure("entries, largest first", "size", before, after, height=320)

    def scene(lopes: str | None) -> Scene:
        return Scene(
            [Chart("sorted", plot, "Sorted sizes of the entries")],
            finding(clean, noisy),
            details=[Text("conclusion", _CONCLUSION, width=12, is_fixed=True), Text("lopes", lopes, width=12)],
            label=f"{k} spikes among {len(clean)} entries, with noise of σ = {sigma:g}",
            previews_all=True,
        )

    if not is_cached(sketches, k):
        yield scene(None)
    low, estimate, high = np.percentile(lopes_estimates(cached_job(request, sketches, k), sigma, count), [10, 50, 90])
    yield scene(
        f"We tried that {_TRIES} times, with {count} measurements of each kind. The median estimate is "
        f"**{estimate:.0f}**, and the true $s(x)$ is {soft_sparsity(noisy):.0f}. The middle 80% of the estimates lie "
        f"between {low:.0f} and {high:.0f}."
    )


def finding(clean: Array, noisy: Array) -> str:
    count, measure = np.count_nonzero(clean), soft_sparsity(clean)
    if np.array_equal(clean, noisy):
        return f"Without noise, the count is **{count}**, and $s(x)$ is **{measure:.1f}**. Add a little."
    return (
        f"This noise takes the count from {count} to **{np.count_nonzero(noisy)}**, "
        f"and $s(x)$ from {measure:.1f} to **{soft_sparsity(noisy):.1f}**."
    )


def sketches(k: int) -> Array:
    """Measure the clean signal, and noise of size 1 apart from it. The axes are try, kind, measurement and part."""
    clean, noisy = noisy_example(1.0, k=k)
    parts = np.column_stack([clean, noisy - clean])
    return np.array([sketch(parts, _MOST_MEASUREMENTS, seed) for seed in range(_TRIES)])


def lopes_estimates(measured: Array, sigma: float, count: int) -> list[float]:
    """Return each try's estimate of s(x). Measuring is linear, so the same `sketches` serve every noise level."""
    return [lopes_estimate(*one_try) for one_try in measured[:, :, :count] @ [1, sigma]]


def _noise_slider(signal: str, default: float) -> Slider:
    return Slider(
        _NOISE_SLIDERS[signal],
        "Noise σ on each entry",
        0.0,
        0.1,
        step=0.001,
        default=default,
        main=True,
        shown_if=lambda values: values["signal"] == signal,
    )


VIEW = View(
    "learn",
    "Counting against measuring",
    [
        Choice("signal", "Spikes", {"sparse": "20 of 500", "paper": "The paper's 300 of 500"}, main=True),
        _noise_slider("sparse", 0.002),
        _noise_slider("paper", 0.07),
        Slider("sketch", "Measurements taken", 10, _MOST_MEASUREMENTS, default=200, main=True),
    ],
    compute,
    question="How sparse is a signal whose zeros are not quite zero?",
    selector={"step": "sparsity"},
)
