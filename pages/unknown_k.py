"""CoSaMP with every k from far too small to far too large, beside the methods that need no k."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from sss_app.experiments import captions, figures
from sss_app.experiments.live_sweep import keep_running, show_experiment
from sss_app.playground.links import playground_link
from sss_app.playground.settings import Settings
from sss_app.ui.shell import begin_page
from sss_app.ui.widgets import chart
from sss_app.ui.wording import ADAPTIVE_CREDIT
from sss_core.experiments.sweeps import all_sweeps


def draw(table: pd.DataFrame) -> None:
    def pair(*measures: str) -> None:
        for column, measure in zip(st.columns(2), measures, strict=True):
            with column:
                chart(figures.unknown_k_boxes(table, measure), measure, figures.UNKNOWN_K_MEASURES[measure])

    pair("error", "s_ratio")
    st.write(captions.unknown_k(table))
    pair("residual", "seconds")
    st.write("A small residual is no proof of a good answer: with too large a k, CoSaMP fits the noise.")


begin_page("trials", "seed")
st.title("When K is unknown")
sweep = all_sweeps()["unknown_k"]
cell = sweep.cells[0]
st.write(
    f"The paper's comparison: {cell.k} spikes, {cell.m} noisy measurements, and CoSaMP told to look for k of them."
)
show_experiment("unknown_k", sweep, replace(sweep, repeats=4), draw)
st.caption(
    "“CoSaMP” is ours, which keeps its best iterate and merges fewer than 3k columns where they exceed M. "
    "SSS is told σ for its noise stop. Both of its boxes show the time of SSS and the refit together. "
    f"Stored times come from the machine that made them, so yours will differ. {ADAPTIVE_CREDIT}"
)
playground_link("Try a wrong k in the playground", Settings(m=cell.m, sigma=cell.sigma, cosamp_k=100))
keep_running("unknown_k")
