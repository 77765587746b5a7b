"""Each method's answer, measured against the truth."""

from dataclasses import dataclass

import numpy as np

from sss_core import Result, relative_error, soft_sparsity, spike_counts
from sss_core.arrays import Array, Indices, indicator
from sss_core.metrics import EXACT_ERROR, SpikeCounts, is_success

from ..methods import error_text
from .runs import Run, solver_arguments

HEADER = ("Method", "Was told", "Error", "Spikes found", "False", "ŝ/s", "Iterations", "Time")


@dataclass(frozen=True)
class Score:
    told: str
    x: Array
    error: float
    spikes: SpikeCounts
    s_ratio: float
    success: bool
    result: Result

    @property
    def exact(self) -> bool:
        return self.error < EXACT_ERROR

    def cells(self) -> list[str]:
        seconds = self.result.seconds
        return [
            self.told,
            error_text(self.error) + (" (exact)" if self.exact else ""),
            f"{self.spikes.found} of {self.spikes.found + self.spikes.missed}",
            str(self.spikes.false),
            f"{self.s_ratio:.2f}",
            f"{self.result.iterations:,}",
            f"{seconds:.1f} s" if seconds >= 1 else f"{max(1e3 * seconds, 1):.0f} ms",
        ]


def scores(run: Run) -> dict[str, Score]:
    def score(method: str, x: Array, support: Indices) -> Score:
        error = relative_error(x, run.truth)
        spikes = spike_counts(indicator(support, len(x)), run.truth)
        s_ratio = soft_sparsity(x) / soft_sparsity(run.truth)
        success = is_success(error, run.truth, run.settings.sigma)
        return Score(_told(run, method), x, error, spikes, s_ratio, success, run.tracks[method].result)

    found = {}
    for method, track in run.tracks.items():
        name, published = method, track.result.x_before_refit
        if published is not None:
            found["sss"], name = score(method, published, np.flatnonzero(published)), "sss_refit"
        if published is None or run.settings.refit:
            found[name] = score(method, track.result.x, track.result.support)
    return found


def _told(run: Run, method: str) -> str:
    arguments = solver_arguments(run.settings)[method]
    told = ["η schedule"] if method == "sss" else []
    told += [f"{symbol} = {arguments[name]:g}" for name, symbol in (("k", "k"), ("sigma", "σ")) if name in arguments]
    return ", ".join(told) or "nothing"
