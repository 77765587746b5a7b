"""Rebuild a sample signal by each method, at that method's fair best."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from sss_core import relative_error, solve
from sss_core.experiments import signal_size
from sss_core.linalg.arrays import Array
from sss_core.signals import samples
from sss_core.signals.bases import make_basis
from sss_core.signals.measuring import Measured, fair_options, good_k, measure_signal

from ..server.cache import SharedCache
from ..server.jobs import Cost, OnUpdate, step_counter
from ..server.progress import Progress
from ..ui.methods import LOOKS

SIGNALS = {
    "ecg": ("ECG", cache(samples.ecg)),
    "blocks": ("Piecewise constant", cache(samples.blocks)),
    "chord": ("Chord", cache(samples.chord)),
}
BASIS_NAMES = {"db4": "Smooth wavelets", "haar": "Haar wavelets", "dct": "DCT", "identity": "Identity"}
LONG = 2000  # A signal with more samples than this is slow to solve, and too dense to draw whole.


@dataclass(frozen=True)
class Rebuilt:
    values: Array
    error: float
    note: str = ""  # It follows the error in the chart's title.


@dataclass(frozen=True)
class Problem:
    """Each method asks `progress` for a job, unless its answer is cached."""

    name: str
    basis: str
    m: int

    @property
    def signal(self) -> Array:
        return SIGNALS[self.name][1]().values

    @property
    def is_easy(self) -> bool:
        """Whether there are ample measurements. With fewer, the adaptive solver may search for a second or two."""
        return self.m >= max(3 * coefficients_needed(self.name, self.basis), len(self.signal) / 10)

    def rebuilt(self, method: str, progress: Progress) -> Rebuilt:
        if method in ("sss", "sss_refit"):
            runs = (self._cached(progress, _by_sss, size)[method] for size in signal_size.SIZES)
            return min(runs, key=lambda run: run.error)
        if method == "least_squares" or (method == "adaptive" and self.is_easy):
            # Only a quick job is previewed while the page is still running the slow methods for the last M.
            return self._cached(progress, _by_method, method, cost=Cost.QUICK, portable=False)
        cost = Cost.heavy_if(method != "adaptive" and len(self.signal) > LONG)
        return self._cached(progress, _by_method, method, cost=cost)

    def sss_controls(self, progress: Progress) -> signal_size.Controls:
        return self._cached(progress, _controls)

    def measured(self) -> Measured:
        return measure_signal(self.signal, self.m, self.basis)

    def _cached(
        self, progress: Progress, work: Callable[..., Any], *args: Any, cost: Cost = Cost.NORMAL, portable: bool = True
    ) -> Any:
        return progress.cached(_CACHE, (self, work.__name__, *args), partial(work, self, *args), cost, portable)


def _size_of(value: Any) -> int:
    if isinstance(value, dict):
        return sum(map(_size_of, value.values()))
    return 500 + (value.values.nbytes if isinstance(value, Rebuilt) else 0)


_CACHE: SharedCache[Any] = SharedCache(16, _size_of)


@cache
def sorted_sizes(name: str, basis: str) -> Array:
    """Return the sizes of the signal's coefficients, largest first."""
    signal = SIGNALS[name][1]().values
    return np.sort(np.abs(make_basis(basis, signal.shape).analyse(signal)))[::-1]


def coefficients_needed(name: str, basis: str) -> int:
    """How many of the largest coefficients give the signal to within 5%."""
    squares = sorted_sizes(name, basis)[::-1] ** 2
    return int(np.sum(np.cumsum(squares) > 0.05**2 * squares.sum()))


def _scored(problem: Problem, values: Array, note: str = "") -> Rebuilt:
    return Rebuilt(values, relative_error(values, problem.signal), note)


def _by_method(problem: Problem, method: str, report: OnUpdate) -> Rebuilt:
    measured, m, callback = problem.measured(), problem.m, step_counter(LOOKS[method].label, report)

    def solved(k: int = 0) -> Array:
        options = fair_options(measured, method, k)
        return measured.basis.synthesise(solve(measured.A, measured.b, method, callback=callback, **options).x)

    if method == "least_squares":
        return _scored(problem, measured.least_squares())
    if method != "cosamp":
        return _scored(problem, solved())
    centre = max(good_k(measured, problem.signal), m // 20)
    ks = sorted({int(np.clip(round(centre * factor), 1, m)) for factor in (0.5, 0.75, 0.9, 1, 1.25)})
    return min((_scored(problem, solved(k), f", at k = {k}") for k in ks), key=lambda run: run.error)


def _by_sss(problem: Problem, size: int, report: OnUpdate) -> dict[str, Rebuilt]:
    measured = problem.measured()
    answers = signal_size.solve_at_size(measured, size, step_counter(f"SSS at size {size}", report))
    return {name: _scored(problem, measured.basis.synthesise(x), f", at size {size}") for name, x in answers.items()}


def _controls(problem: Problem, _: OnUpdate) -> signal_size.Controls:
    measured, rho = problem.measured(), min(coefficients_needed(problem.name, problem.basis), problem.m // 4)
    return signal_size.run_controls(measured, measured.basis.analyse(problem.signal), rho)
