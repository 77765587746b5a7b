"""Sentences under the experiments' figures, computed from the tables shown."""

import numpy as np
import pandas as pd

from sss_core import spike_counts
from sss_core.experiments.claims import refit_shares
from sss_core.experiments.phase import contour, donoho_tanner
from sss_core.experiments.sweeps import Sweep

from ..ui.methods import LOOKS
from ..ui.wording import AMPLITUDE_NAMES, MATRIX_NAMES, error_text

_NOT_YET = "No trial has finished here yet."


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
        f"In the end SSS selects {found} of the {found + missed} spikes, and {false} smaller false entries. "
        "The residual of the sparse c falls, while that of the dense x rises to meet it."
    )


def saw_tooth(trace: pd.DataFrame) -> str:
    rises = np.mean(np.diff(trace.cost) > 0)
    return (
        f"Over the whole run the cost goes from {trace.cost.iloc[0]:,.0f} to "
        f"{trace.cost.iloc[-1]:,.0f}, and rises on {rises:.0%} of the steps."
    )


def grid(table: pd.DataFrame) -> str:
    runs = table[table.method == "sss"]
    return (
        f"Over the grid, SSS selected every spike in {(runs.missed == 0).sum():,} of {len(runs):,} runs. "
        "Each cell gives its count, and the 95% interval of its rate."
    )


def ratios(table: pd.DataFrame) -> str:
    medians = table.groupby("method").s_ratio.median()
    return (
        "ŝ/s compares s(x) = ‖x‖₁²/‖x‖₂² of the estimate and the truth, so 1 is ideal. Over every M, its median is "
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


def contours(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {method: contour(table, method) for method in table.method.unique()}


def phase(table: pd.DataFrame) -> str:
    curves = contours(table)
    text = "Below its contour a method usually recovers the signal, and above it usually fails."
    if "sss_refit" in curves:
        text += f" Over the map, {_refit_shares(table)}."
    if table.m.nunique() >= 5 and "sss_refit" in curves and len(curves["sss_refit"]) < table.m.nunique() / 2:
        text += " SSS has little or no contour here: in most columns it does not reach 50% even at the smallest K."
    return text


def phase_at(curves: dict[str, pd.DataFrame], m: int, n: int) -> str:
    """Read the `contours` off at one column of the map."""
    here = {method: points.k_over_m[np.isclose(points.m_over_n, m / n)] for method, points in curves.items()}
    reached = sorted(((loads.iloc[0], method) for method, loads in here.items() if len(loads)), reverse=True)
    listed = ", ".join(f"{LOOKS[method].label} {load:.2f}" for load, method in reached)
    found = f"success falls to 50% at K/M of: {listed}" if reached else "no method's success crosses 50%"
    return f"**With {m / n:.0%} measured** (M = {m:,}), {found}. Theory puts ℓ1 at {donoho_tanner(m / n)[0]:.2f}."


def iteration_at(trace: pd.DataFrame, iteration: int) -> str:
    row = trace.iloc[iteration - 1]
    return (
        f"**At iteration {iteration:,}** the coupling η is {row.eta:,.1f} and SSS keeps {row.rho:.0f} entries. The "
        f"squared residual is {row.residual:,.1f} for c and {row.solve_residual:,.1f} for x."
    )


def stretch_at(trace: pd.DataFrame, first: int, last: int) -> str:
    near = trace[trace.iteration.between(first, last)]
    return (
        f"**From iteration {first:,} to {last:,}** the cost rises on {np.sum(np.diff(near.cost) > 0)} of the "
        f"{last - first} steps, and goes from {near.cost.iloc[0]:,.0f} to {near.cost.iloc[-1]:,.0f}."
    )


def grid_at(table: pd.DataFrame, k: int) -> str:
    runs = table[(table.method == "sss") & (table.k == k)]
    if runs.empty:
        return _NOT_YET
    return (
        f"**With K = {k}**, SSS selected every spike in {(runs.missed == 0).sum():,} of {len(runs):,} runs, along with "
        f"a median of {runs['false'].median():.0f} false entries."
    )


def ratios_at(table: pd.DataFrame, m: int) -> str:
    medians = table[table.m == m].groupby("method").s_ratio.median()
    if medians.empty:
        return _NOT_YET
    return (
        f"**With M = {m}**, the median ŝ/s is {medians['sss']:.2f} for SSS as published and "
        f"{medians['sss_refit']:.2f} after our refit, where 1 is ideal."
    )


def unknown_k_at(table: pd.DataFrame, k: int) -> str:
    errors = table[table.told_k.isin((0, k))].groupby("method").error.median().map(error_text)
    return (
        f"**Told k = {k}** where K is {table.k.iloc[0]}, CoSaMP's median error is {errors['cosamp']}, or "
        f"{errors['cosamp_published']} as published. Told no k, the adaptive solver has {errors['adaptive']}, SSS with "
        f"our refit {errors['sss_refit']}, and SSS as published {errors['sss']}."
    )
