"""The paper's experiments, and its claims beside what we measure."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from sss_app.experiments import captions, figures
from sss_app.experiments.live_sweep import keep_running, show_experiment
from sss_app.playground.links import playground_link
from sss_app.playground.settings import Settings
from sss_app.ui import address
from sss_app.ui.shell import begin_page
from sss_app.ui.widgets import chart, choice
from sss_core.experiments import claims
from sss_core.experiments.single_runs import SINGLE_RUNS
from sss_core.experiments.store import as_csv, stored_table, stored_tables
from sss_core.experiments.sweeps import all_sweeps

EXPERIMENTS = {
    "reconstruction": "One run",
    "sawtooth": "Saw-tooth",
    "grid": "Noiseless grid",
    "noiseless": "ŝ/s without noise",
    "noisy": "ŝ/s with noise",
}
BADGES = {claims.HOLDS: "green-badge[✓ ", claims.IN_PART: "orange-badge[≈ ", claims.FAILS: "red-badge[✕ "}


def show_single_run(name: str) -> None:
    cell, signal, trace = SINGLE_RUNS[name], stored_table(f"{name}_signal"), stored_table(f"{name}_trace")
    with st.container(horizontal=True, vertical_alignment="center"):
        playground_link("Run it yourself in the playground", Settings(n=cell.n, k=cell.k, m=cell.m))
        for label, table in (("Signal", signal), ("Trace", trace)):
            file = f"{name}_{label.lower()}.csv"
            st.download_button(f"{label} CSV", as_csv(table), file, "text/csv", icon=":material/download:")
    st.caption(f"**Stored result** from `sss reproduce`: N = {cell.n:,}, K = {cell.k}, M = {cell.m}, no noise, seed 0.")
    is_sawtooth = name == "sawtooth"
    plots = figures.saw_tooth(trace) if is_sawtooth else (figures.reconstruction(signal), figures.residuals(trace))
    for side, (column, plot) in enumerate(zip(st.columns(2), plots, strict=True)):
        with column:
            chart(
                plot,
                f"{name}_{side}",
                f"{plot.layout.yaxis.title.text} against {plot.layout.xaxis.title.text}",
            )
    st.write(captions.saw_tooth(trace) if is_sawtooth else captions.reconstruction(signal))


def draw_sweep(table: pd.DataFrame) -> None:
    if name == "grid":
        chart(figures.grid(table), "grid", "Runs with every spike selected, by K and M")
        st.write(captions.grid(table))
    else:
        chart(figures.ratio_boxes(table, name == "noiseless"), "boxes", "Box plots of the sparsity ratio, by M")
        st.write(captions.ratios(table))


@st.cache_data(max_entries=1, show_spinner=False)
def claims_table() -> pd.DataFrame:
    rows = [(c.claim, c.measured, f":{BADGES[c.verdict]}{c.verdict}]") for c in claims.check_claims(stored_tables())]
    return pd.DataFrame(rows, columns=["The paper's claim", "What we measure", "Verdict"])


begin_page("experiment", "trials", "seed")
st.title("The paper, checked")
with address.one_step():
    linked_name = address.read().get("experiment", next(iter(EXPERIMENTS)))
    name = choice("Experiment", EXPERIMENTS, "experiment", label_visibility="collapsed")
    if name != linked_name:
        # Reset the trials and the seed, since each sweep has its own default number of trials.
        address.reset(("trials", "seed"))
with st.container():
    if name in SINGLE_RUNS:
        show_single_run(name)
    else:
        sweep = all_sweeps()[name]
        show_experiment(name, sweep, replace(sweep, repeats=40 // len(sweep.cells)), draw_sweep)

st.header("Claim by claim")
st.write(
    "The paper is Mithun Das Gupta's *Solve-Select-Scale: A Three Step Process For Sparse Signal Estimation*. "
    "Each verdict is computed from the stored results: a claim holds when it is true in 97% of the cases."
)
with st.container(key="claims"):
    st.table(claims_table(), border="horizontal", hide_index=True)
st.subheader("What the paper left to us")
st.write(claims.OUR_CHOICES)
keep_running(name)
