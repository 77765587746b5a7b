"""Where each method stops working."""

import pandas as pd
import streamlit as st

from sss_app.experiments import captions, phase_figures
from sss_app.experiments.live_sweep import keep_running, show_experiment, shows_own_run
from sss_app.playground.links import go_to_playground, playground_link
from sss_app.ui import address
from sss_app.ui.methods import LOOKS
from sss_app.ui.shell import begin_page
from sss_app.ui.widgets import chart, choice, linked_slider
from sss_app.ui.wording import ADAPTIVE_CREDIT, AMPLITUDE_NAMES, MATRIX_NAMES
from sss_app.views.parsing import Within, among
from sss_core.experiments.phase import success_rates
from sss_core.experiments.sweeps import PHASE_METHODS, all_sweeps, phase_sweep
from sss_core.metrics import SUCCESS_RULE

SIGMAS = ["0", "0.01", "0.03", "0.1", "0.3"]


def linked_box(label: str, names: dict[str, str], key: str) -> str:
    chosen = address.linked(key, next(iter(names)), among(names))
    st.selectbox(label, list(names), format_func=names.__getitem__, key=key)
    return chosen


def cell_box(label: str, values: list[int], key: str, first: int) -> int:
    """Show a box that picks a cell's M or K.

    The choice is kept in the address only for the stored map, because a visitor's own cells are lost on a reload.
    """
    if shows_own_run("phase"):
        return st.selectbox(label, values, first, width=110)
    options = [str(value) for value in values]
    # Each M has its own values of K, so the last choice may be gone.
    if st.session_state.get(key, options[first]) not in options:
        st.session_state[key] = options[first]
    address.linked(key, options[first], among(options))
    return int(st.selectbox(label, options, key=key, width=110))


def choose_cell(table: pd.DataFrame, method: str) -> None:
    """Offer the map's cells as select boxes, for the keyboard and for screen readers."""
    rates = success_rates(table[table.method == method], ["m", "k"])
    with st.container(horizontal=True, vertical_alignment="bottom"), address.one_step():
        m = cell_box("Cell's M", rates.m.unique().tolist(), "m", rates.m.nunique() // 2)
        column = rates[rates.m == m].set_index("k")
        k = cell_box("Cell's K", column.index.tolist(), "k", 0)
        label = f"Open this cell: {column.successes[k]} of {column.trials[k]} recovered"
        playground_link(label, phase_figures.cell_problem(table, method, m, k))


def draw(table: pd.DataFrame) -> None:
    shown = table.iloc[0]
    if (shown.matrix, shown.amplitudes, shown.sigma, shown.n) != (matrix, amplitudes, sigma, n):
        st.info("These maps were made with the settings named above. Press **Run it yourself** to map yours.")
    method = choice("Heat map of", {m: LOOKS[m].label for m in PHASE_METHODS}, "method", label_visibility="collapsed")
    left, right = st.columns(2)
    with left:
        heat_map = phase_figures.heat_map(table, method)
        clicked = chart(heat_map, "map", "Success over M/N and K/M", clickable=True)
        st.caption("Click a cell to open one of its problems in the playground, or choose it below.")
        choose_cell(table, method)
    with right:
        chart(phase_figures.all_contours(table), "contours", "The 50% contour of every method")
    st.write(captions.phase(table))
    if clicked:
        m, k = map(int, clicked[:2])
        go_to_playground(phase_figures.cell_problem(table, method, m, k))


begin_page("method", "amplitudes", "matrix", "sigma", "n", "fine", "trials", "seed", "m", "k")
st.title("Phase transition")
with st.sidebar:
    amplitudes = linked_box(
        "Amplitudes", {a: AMPLITUDE_NAMES[a] for a in ("gaussian", "sign", "uniform")}, "amplitudes"
    )
    matrix = linked_box("Matrix", MATRIX_NAMES, "matrix")
    sigma = float(address.linked("sigma", SIGMAS[0], among(SIGMAS)))
    st.select_slider("Noise σ", SIGMAS, key="sigma", help="On each measurement.")
    n = linked_slider(
        "Length N", 60, 1000, "n", 200, step=20, help="A larger N gives sharper edges, and takes far longer."
    )
    fine = address.linked("fine", False, lambda text: bool(Within(0, 1)(text)))
    st.toggle("Fine grid", key="fine", help="The stored maps' 9 × 19 cells in place of 5 × 7, at five times the work.")

stored = all_sweeps()["phase_sign" if amplitudes == "sign" else "phase_gaussian"]
show_experiment("phase", stored, phase_sweep(n, 2, matrix, amplitudes, sigma, coarse=not fine), draw)
st.caption(
    f"Success is {SUCCESS_RULE}. CoSaMP and OMP are told the true K, and ℓ1 and SSS are told σ. Published SSS "
    "keeps false entries, so it is shown with our refit. The theory is for Gaussian matrices without noise as "
    f"N → ∞. A contour has no point where success never crosses 50%. {ADAPTIVE_CREDIT}"
)
keep_running("phase")
