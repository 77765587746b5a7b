"""Counting non-zeros against measuring sparsity."""

import numpy as np
import streamlit as st

from sss_core import soft_sparsity
from sss_core.linalg.arrays import Array
from sss_core.signals.sparsity import lopes_estimate, noisy_example, sketch

from ..ui import address
from ..ui.charts import curve, figure
from ..ui.widgets import chart, choice
from ..views.parsing import Controls, Within, among
from .controls import Stepped, slider

QUESTION = "How sparse is a signal whose zeros are not quite zero?"
_SIGNALS = {"sparse": "20 of 500", "paper": "The paper's 300 of 500"}
_NOISE = Stepped(0.0, 0.1, 0.001)
CONTROLS: Controls = {
    "signal": ("sparse", among(_SIGNALS)),
    "sigma": (0.002, _NOISE),
    "paper_sigma": (0.07, _NOISE),
    "sketch": (200, Within(10, 500)),
}


def show() -> None:
    st.write(
        r"We can count the non-zero entries, which is written $\|x\|_0$. Or we can measure "
        r"$s(x) = \|x\|_1^2 / \|x\|_2^2$, which is $K$ for $K$ spikes of one size, and less if their sizes differ."
    )
    which, control, sentence = st.columns([2, 2, 3], gap="medium", vertical_alignment="center")
    with which:
        is_papers = choice("Spikes", _SIGNALS, "signal") == "paper"
    with control:
        key = "paper_sigma" if is_papers else "sigma"
        sigma = slider("Noise on each entry, of typical size σ", CONTROLS, key, format="%.3f")
    clean, noisy = noisy_example(sigma, k=300 if is_papers else 20)
    sentence.write(finding(clean, noisy))
    rank = np.arange(1, len(clean) + 1)
    before = curve(rank, np.sort(np.abs(clean))[::-1], "truth", "without noise", width=4)
    after = curve(rank, np.sort(np.abs(noisy))[::-1], "sss", "with noise")
    chart(figure("entries, largest first", "size", before, after, height=320), "sorted", "Sorted sizes of the entries")
    st.write(
        "Noise too faint to see takes the count to 500, for either signal. $s(x)$ weighs each entry by its size, and "
        "rises with the noise by degrees. SSS, in lesson 7, is built on $s(x)$."
    )
    # Read this outside the expander, so that a warning about the link is not hidden inside it.
    address.linked("sketch", *CONTROLS["sketch"])
    with st.expander("Estimating s(x) without finding x"):
        _lopes(noisy)


def finding(clean: Array, noisy: Array) -> str:
    count, measure = np.count_nonzero(clean), soft_sparsity(clean)
    if np.array_equal(clean, noisy):
        return f"Without noise, the count is **{count}**, and $s(x)$ is **{measure:.1f}**. Add a little."
    return (
        f"This noise takes the count from {count} to **{np.count_nonzero(noisy)}**, "
        f"and $s(x)$ from {measure:.1f} to **{soft_sparsity(noisy):.1f}**."
    )


def _lopes(x: Array) -> None:
    st.write(
        r"Miles Lopes showed how. A measurement with weights from the bell curve has a mean square of $\|x\|_2^2$. One "
        r"with weights from the Cauchy distribution, whose tails are far longer, has a median size of $\|x\|_1$."
    )
    count = slider("Measurements of each kind", CONTROLS, "sketch", width=420)
    low, estimate, high = np.percentile([lopes_estimate(*sketch(x, count, s)) for s in range(21)], [10, 50, 90])
    st.write(
        f"The median of 21 tries is **{estimate:.0f}**, against the true {soft_sparsity(x):.0f}. "
        f"The middle 80% give {low:.0f} to {high:.0f}."
    )
