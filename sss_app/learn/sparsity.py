"""Counting non-zeros against measuring sparsity."""

import numpy as np
import streamlit as st

from sss_core import soft_sparsity
from sss_core.signals.sparsity import lopes_estimate, noisy_example, sketch

from ..ui.charts import curve, figure
from ..ui.widgets import chart, choice


def show() -> None:
    which, left, right = st.columns(3)
    with which:
        is_papers = choice("Signal", {"sparse": "20 of 500", "paper": "The paper's 300 of 500"}, "signal") == "paper"
    sigma = left.slider("Noise σ on each entry", 0.0, 0.1, 0.07 if is_papers else 0.002, 0.001, "%.3f")
    count = right.slider("Measurements of each kind, for Lopes's estimate", 10, 500, 200, 10)
    clean, noisy = noisy_example(sigma, k=300 if is_papers else 20)
    low, estimate, high = np.percentile([lopes_estimate(*sketch(noisy, count, s)) for s in range(21)], [10, 50, 90])

    plot, numbers = st.columns([3, 1])
    with plot:
        rank = np.arange(1, len(clean) + 1)
        before = curve(rank, np.sort(np.abs(clean))[::-1], "truth", "without noise", width=4)
        after = curve(rank, np.sort(np.abs(noisy))[::-1], "sss", "with noise")
        chart(
            figure("entries, largest first", "size", before, after, height=340),
            "sorted",
            "Sorted sizes of the entries",
        )
    with numbers:
        st.metric("Count ‖x‖₀", f"{np.count_nonzero(clean)} → {np.count_nonzero(noisy)}")
        st.metric("Measure s(x)", f"{soft_sparsity(clean):.0f} → {soft_sparsity(noisy):.0f}")
        st.metric("Lopes's estimate of s(x)", f"{estimate:.0f}")
        st.caption(f"The median of 21 tries; the middle 80% give {low:.0f} to {high:.0f}.")
    st.write(
        "The faintest noise makes all 500 entries non-zero, so counting them tells us nothing. "
        r"The ratio $s(x) = \|x\|_1^2 / \|x\|_2^2$ counts an entry by how much it matters, and moves only gradually."
    )
    st.write(
        "Miles Lopes showed how to estimate $s(x)$ without recovering $x$: measurements with Cauchy weights have a "
        r"median size of $\|x\|_1$, and those with Gaussian weights a mean square of $\|x\|_2^2$."
    )
