"""Each method's answer, measured against the truth."""

from dataclasses import dataclass

import numpy as np

from sss_core import Result, relative_error, soft_sparsity, spike_counts
from sss_core.linalg.arrays import Array, indicator
from sss_core.metrics import EXACT_ERROR, SpikeCounts, is_success
from sss_core.solvers.sss_pipeline import without_refit

from ..ui.wording import error_text
from .runs import Run

HEADER = ("Method", "Was told", "Error", "Spikes found", "False", "ŝ/s", "Iterations", "Time")


@dataclass(frozen=True)
class Score:
    options_text: str
    x: Array  # It is zero outside the method's support.
    error: float
    spikes: SpikeCounts
    added: int | None  # For our refit: how many of the spikes it found were missing from SSS's best iterate.
    s_ratio: float
    success: bool
    result: Result

    @property
    def exact(self) -> bool:
        return self.error < EXACT_ERROR

    @property
    def credit(self) -> str:
        """For our refit, say how many spikes SSS found and how many the refit added."""
        if self.added is None or not self.spikes.found:
            return ""
        return f"{self.spikes.found - self.added} by SSS, {self.added} added"

    def cells(self) -> list[str]:
        seconds = self.result.seconds
        return [
            self.options_text,
            error_text(self.error) + (" (exact)" if self.exact else ""),
            f"{self.spikes.found} of {self.spikes.found + self.spikes.missed}" + (self.credit and f" ({self.credit})"),
            str(self.spikes.false),
            f"{self.s_ratio:.2f}",
            f"{self.result.iterations:,}",
            f"{seconds:.1f} s" if seconds >= 1 else f"{max(1e3 * seconds, 1):.0f} ms",
        ]


def scores(run: Run) -> dict[str, Score]:
    def score(name: str, result: Result) -> Score:
        error, held = relative_error(result.x, run.truth), indicator(result.support, len(result.x))
        return Score(
            _options_text(run, result.method),
            result.x * held,
            error,
            spike_counts(held, run.truth),
            int(np.count_nonzero(run.truth[result.added_by_refit])) if name == "sss_refit" else None,
            soft_sparsity(result.x) / soft_sparsity(run.truth),
            is_success(error, run.truth, run.settings.sigma),
            result,
        )

    results = {method: method_run.result for method, method_run in run.method_runs.items()}
    if sss := results.pop("sss", None):
        results = {"sss": without_refit(sss)} | ({"sss_refit": sss} if run.settings.refit else {}) | results
    return {name: score(name, result) for name, result in results.items()}


def _options_text(run: Run, method: str) -> str:
    arguments = run.method_runs[method].options
    parts = ["η schedule"] if method == "sss" else []
    parts += [f"{symbol} = {arguments[name]:g}" for name, symbol in (("k", "k"), ("sigma", "σ")) if name in arguments]
    return ", ".join(parts) or "nothing"
