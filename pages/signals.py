"""Real one-dimensional signals, why the basis matters, and the gaps in a visitor's own."""

import streamlit as st

from sss_app.server.jobs import Cost, OnUpdate, step_counter
from sss_app.signals import comparison, own_page
from sss_app.ui.methods import LOOKS
from sss_app.ui.progress_bar import ProgressBar
from sss_app.ui.shell import begin_page
from sss_app.ui.widgets import chart, choice, linked_slider
from sss_app.ui.wording import ADAPTIVE_CREDIT, error_text
from sss_core.metrics import EXACT_ERROR
from sss_core.signals.samples import CHORD_RATE

begin_page("signal", *(f"{control}_{name}" for control in ("basis", "m") for name in comparison.SIGNALS))
st.title("Signals")
controls = st.container(horizontal=True, gap="medium")
with controls:
    labels = {name: label for name, (label, _) in comparison.SIGNALS.items()}
    name = choice("Signal", labels | {"own": "Your own"}, "signal")
if name == "own":
    own_page.show()
    st.stop()
with controls:
    sample = comparison.SIGNALS[name][1]()
    signal, n = sample.values, len(sample.values)
    basis = choice("Basis", comparison.BASIS_NAMES, f"basis_{name}", first=sample.basis)
    step = 10 if n < 2000 else 50
    label = f"Measurements M, of N = {n:,}"
    m = linked_slider(label, 2 * step, n - n % step, f"m_{name}", 400 if n < 2000 else 800, step=step)
progress = ProgressBar()


def show(method: str, height: int) -> comparison.Rebuilt:
    def job(report: OnUpdate) -> comparison.Rebuilt:
        return comparison.reconstruct(signal, m, basis, method, step_counter(LOOKS[method].label, report))

    cost = Cost.heavy_if(method in ("cosamp", "bp") and n > 2000)
    rebuilt = progress.cached(comparison.CACHE, (name, basis, m, method), job, cost)
    outcome = "exact" if rebuilt.error < EXACT_ERROR else f"error {error_text(rebuilt.error)}"
    st.markdown(f"**{LOOKS[method].label}: {outcome}**{rebuilt.note}")
    chart(
        comparison.beside_the_original(signal, rebuilt, method, height),
        method,
        f"The original and {LOOKS[method].label}",
    )
    return rebuilt


left, right = st.columns([3, 2])
with left:
    adaptive = show("adaptive", 330)
with right:
    st.markdown("**How sparse each basis makes it**")
    chart(comparison.sorted_coefficients(signal, basis), "coefficients", "Sorted coefficients in each basis")
needed = {other: comparison.coefficients_needed(signal, other) for other in comparison.BASIS_NAMES}
best = min(needed, key=needed.__getitem__)
st.write(
    f"In this basis it takes {needed[basis]:,} of the {n:,} coefficients to come within 5% of the signal"
    + (
        ", the fewest of the four. "
        if needed[basis] == needed[best]
        else f", against {needed[best]:,} for “{comparison.BASIS_NAMES[best]}”. "
    )
    + f"That leaves {m / needed[basis]:.1f} measurements for each, and recovery wants about three or more."
)
sounds = st.container()
others = {}
for column, method in zip(st.columns(3), comparison.METHODS[1:], strict=True):
    with column:
        others[method] = show(method, 250)
if name == "chord":
    heard = {
        "Before: the original": signal,
        "After: adaptive": adaptive.values,
        "After: least squares": others["least_squares"].values,
    }
    for column, (label, values) in zip(sounds.columns(3), heard.items(), strict=True):
        column.markdown(f"**{label}**")
        column.audio(values, sample_rate=CHORD_RATE)
st.caption(
    f"{sample.credit} Each measurement mixes every sample: random signs, then "
    f"one coefficient of a DCT. {ADAPTIVE_CREDIT}"
)
