"""Where each method stops working."""

import pandas as pd
import streamlit as st

from sss_app.experiments.live_sweep import keep_running, show_experiment
from sss_app.experiments.phase_figures import cell_problem
from sss_app.experiments.phase_view import RUN_CONTROLS, VIEW, column_at, stored_name
from sss_app.experiments.results import stored
from sss_app.playground.links import go_to_playground, playground_link
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page
from sss_app.views import Values
from sss_core.experiments.phase import success_rates
from sss_core.experiments.sweeps import phase_sweep


def choose_cell(table: pd.DataFrame, values: Values) -> None:
    """Offer the cells of the slider's column in a box, for the keyboard and for screen readers."""
    method, m = values["method"], column_at(table, values)
    column = success_rates(table[(table.method == method) & (table.m == m)], ["k"]).set_index("k")
    # Each M has its own values of K, so take the one that is nearest to the last choice.
    options = column.index.tolist()
    k = st.session_state.cell_k = min(options, key=lambda option: abs(option - values["k"]))
    st.caption("Click a cell of the map to open one of its problems in the playground, or choose it here.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Cell's K",
            options,
            key="cell_k",
            width=110,
            on_change=lambda: st.session_state.update(k=st.session_state.cell_k),
        )
        label = f"Open this cell: {column.successes[k]} of {column.trials[k]} recovered"
        playground_link(label, cell_problem(table, method, m, k))


begin_page(*VIEW.parameters)
frame = ViewFrame(VIEW)
values = frame.values
matrix, amplitudes, sigma, n = values["matrix"], values["amplitudes"], float(values["sigma"]), values["n"]
wanted = phase_sweep(n, 2, matrix, amplitudes, sigma, coarse=not values["fine"])
own = show_experiment(frame, "phase", wanted, RUN_CONTROLS)
table = (own or stored(stored_name(values))).table
shown = table.iloc[0]
if (shown.matrix, shown.amplitudes, shown.sigma, shown.n) != (matrix, amplitudes, sigma, n):
    frame.notices.info(
        "These maps were made with the settings named below them. Press **Run it yourself** to map yours."
    )
with frame.after_result():
    choose_cell(table, values)
if frame.clicked:
    m, k = map(int, frame.clicked[:2])
    go_to_playground(cell_problem(table, values["method"], m, k))
keep_running("phase")
