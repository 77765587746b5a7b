"""Sentences under the experiments' figures, computed from the tables shown."""

import numpy as np
import pandas as pd

from sss_core import spike_counts
from sss_core.experiments.claims import refit_shares
from sss_core.experiments.phase import contour, donoho_tanner
from sss_core.experiments.sweeps import Sweep

from ..ui.methods import LOOKS
from ..ui.wording import AMPLITUDE_NAMES, MATRIX_NAMES, error_text


def settings_of(sweep: Sweep) -> str:
    cell = sweep.cells[0]
    return (
        f"N = {cell.n:,}, {MATRIX_NAMES[cell.matrix]} matrix, {AMPLITUDE_NAMES[cell.amplitudes]} spikes, "
        f"σ = {cell.sigma:g}, {sweep.repeats} {'trial' if sweep.repeats == 1 else 'trials'} a cell, "
        f"base seed {sweep.base_seed}"
    )


def _refit_shares(table: pd.DataFrame) -> str:
    return refit_shares(table[table.method == "sss_refit"])


def reconstruction(signal: pd.DataFrame) -> str:
    found, missed, false = spike_counts(signal.sss, signal.truth)
    return (
        f"SSS selects {found} of the {found + missed} spikes, and {false} smaller false entries. "
        "The residual of the sparse c falls, while that of the dense x rises to meet it."
    )


def saw_tooth(trace: pd.DataFrame) -> str:
    rises = np.mean(np.diff(trace.cost) > 0)
    return (
        f"The cost goes from {trace.cost.iloc[0]:,.0f} to "
        f"{trace.cost.iloc[-1]:,.0f}, and rises on {rises:.0%} of the steps."
    )


def grid(table: pd.DataFrame) -> str:
    runs = table[table.method == "sss"]
    return (
        f"SSS selected every spike in {(runs.missed == 0).sum():,} of {len(runs):,} runs. "
        "Each cell gives its count, and the 95% interval of its rate."
    )


def ratios(table: pd.DataFrame) -> str:
    medians = table.groupby("method").s_ratio.median()
    return (
        "ŝ/s compares s(x) = ‖x‖₁²/‖x‖₂² of the estimate and the truth, so 1 is ideal. Its median is "
        f"{medians['sss']:.2f} for SSS, whose false entries inflate it, and {medians['sss_refit']:.2f} after our "
        f"refit; {_refit_shares(table)}."
    )


def unknown_k(table: pd.DataFrame) -> str:
    cosamp = table[table.method == "cosamp"].groupby("told_k").error.median().map(error_text)
    others = table.groupby("method").error.median().map(error_text)
    return (
        f"CoSaMP's median error is {cosamp[20]} when told the true K, {cosamp[15]} when told 15 and "
        f"{cosamp[100]} when told 100. Told no k, published SSS has {others['sss']}, with our refit "
        f"{others['sss_refit']}, and the adaptive solver {others['adaptive']}; {_refit_shares(table)}."
    )


def phase(table: pd.DataFrame) -> str:
    curves = {method: contour(table, method) for method in table.method.unique()}
    halfway = {
        method: points.k_over_m[np.isclose(points.m_over_n, 0.5, atol=0.02)] for method, points in curves.items()
    }
    reached = sorted(
        ((k_over_m.iloc[0], method) for method, k_over_m in halfway.items() if len(k_over_m)), reverse=True
    )
    text = "Below its contour a method usually recovers the signal, and above it usually fails."
    if reached:
        listed = ", ".join(f"{LOOKS[method].label} {k_over_m:.2f}" for k_over_m, method in reached)
        text += f" At M/N = 0.5 the contours lie at K/M of: {listed}. Theory puts ℓ1 at {donoho_tanner(0.5)[0]:.2f}."
    if "sss_refit" in curves:
        text += f" Over the map, {_refit_shares(table)}."
    if table.m.nunique() >= 5 and "sss_refit" in curves and len(curves["sss_refit"]) < table.m.nunique() / 2:
        text += " SSS has little or no contour here: in most columns it does not reach 50% even at the smallest K."
    return text
