"""Fill in a visitor's signal, thinning it first if it is complete, and put the outcome in words."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sss_core.linalg.arrays import Array
from sss_core.signals import Filled, fill_in
from sss_core.signals.filling import FEWEST_KNOWN
from sss_core.signals.predicting import interpolate

from ..ui.wording import error_text

_NAMES = {
    "linear": "linear interpolation",
    "cubic": "cubic interpolation",
    "tones": "steady tones",
    "db4": "smooth wavelets",
    "haar": "Haar wavelets",
}
_NO_BETTER_THAN_THE_MEAN = 0.9
_FEW_HELD_BACK = 30


@dataclass(frozen=True)
class Run:
    result: Filled
    interpolated: Array
    truth: Array | None  # of a signal that was thinned here

    def true_error(self, estimate: Array) -> float:
        """Return the estimate's error on the removed samples, on the same scale as the held-back errors."""
        assert self.truth is not None
        size, filled = np.abs(self.truth).max() or 1.0, self.result.filled
        misses = estimate[filled] / size - self.truth[filled] / size
        return float(np.sqrt(np.mean(misses**2)) / ((self.truth[~filled] / size).std() or 1.0))


def run(values: Array, percent: int | None, callback: Callable[[float], None] | None = None) -> Run:
    """Fill in the signal. If `percent` is given, first keep only that share of its samples.

    A larger share keeps all the samples that a smaller one does.
    """
    given = values.copy()
    if percent is not None:
        kept = max(round(len(values) * percent / 100), FEWEST_KNOWN)
        if len(values) <= FEWEST_KNOWN:
            raise ValueError(f"More than {FEWEST_KNOWN} samples are needed, and there are {len(values)}.")
        given[np.random.default_rng(0).permutation(len(values))[min(kept, len(values) - 1) :]] = np.nan
    result = fill_in(given, callback=callback)
    return Run(result, interpolate(given, result.interpolation), None if percent is None else values)


def name_of(method: str) -> str:
    return _NAMES.get(method) or f"short tones ({int(method.removeprefix('tones_')):,})"


def capital(text: str) -> str:
    return text[0].upper() + text[1:]


def percent_text(error: float) -> str:
    return "under 0.01%" if error < 1e-4 else error_text(error)


def verdict(run: Run) -> tuple[Literal["success", "info", "warning"], str]:
    result = run.result
    errors, baseline = result.errors, name_of(result.interpolation)
    ours, plain = percent_text(errors[result.method]), percent_text(errors[result.interpolation])
    filled = f"Filled in {result.filled.sum():,} of {len(result.values):,} samples"
    tone: Literal["success", "info", "warning"] = "success" if result.basis else "info"
    if result.basis:
        text = (
            f"**{filled} with {name_of(result.basis)}.** "
            f"On held-back samples the error is {ours}, against {plain} for {baseline}."
        )
    else:
        best = min(error for name, error in errors.items() if name not in ("linear", "cubic"))
        outcome = "No basis did better" if best >= errors[result.interpolation] else "No basis was clearly better"
        text = (
            f"**{filled} by {baseline}.** "
            f"{outcome} on held-back samples: the error is {ours}, against {percent_text(best)} for the best basis."
        )
    if run.truth is not None:
        true, true_plain = run.true_error(result.values), run.true_error(run.interpolated)
        text += f" On the samples that were removed, the true error is {percent_text(true)}"
        text += f", against {percent_text(true_plain)}." if result.basis else "."
        if true > true_plain:
            tone, text = "warning", text + " So interpolation would have done better."
    if errors[result.method] > _NO_BETTER_THAN_THE_MEAN:
        tone, text = "warning", text + " **Do not rely on it:** guessing the mean would score about 100%."
    elif result.held_back < _FEW_HELD_BACK:
        text += f" With {result.held_back} samples held back, that is a rough guide."
    if result.notes:
        tone, text = "warning", " ".join([text, *result.notes])
    return tone, text
