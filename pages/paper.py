"""The paper's experiments, and its claims beside what we measure."""

import streamlit as st

from sss_app.experiments.claims_table import claims_table
from sss_app.experiments.live_sweep import keep_running, show_experiment
from sss_app.experiments.paper_views import EXPERIMENTS, VIEWS
from sss_app.playground.links import playground_link
from sss_app.playground.settings import Settings
from sss_app.ui import address
from sss_app.ui.control_widgets import page_control
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page
from sss_app.views import Choice, registry
from sss_core.experiments import claims
from sss_core.experiments.single_runs import SINGLE_RUNS
from sss_core.experiments.sweeps import all_sweeps

begin_page(*registry.parameters_of(VIEWS[0]))
st.title("The paper, checked", anchor=False)
with address.one_step():
    linked_name = address.read().get("experiment", next(iter(EXPERIMENTS)))
    name = page_control(Choice("experiment", "Experiment", EXPERIMENTS, main=True), label_visibility="collapsed")
    if name != linked_name:
        # Reset the trials and the seed, since each sweep has its own default number of trials.
        address.reset(("trials", "seed"))
frame = ViewFrame(registry.view_for("paper", {"experiment": name}), has_title=False)
if cell := SINGLE_RUNS.get(name):
    # The sweeps have their own run's settings here too, so the tabs stay in place from one experiment to the next.
    with st.sidebar:
        st.subheader("Your own run", anchor=False)
        playground_link("Run it in the playground", Settings(n=cell.n, k=cell.k, m=cell.m))
    frame.show()
else:
    show_experiment(frame, name, all_sweeps()[name])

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
