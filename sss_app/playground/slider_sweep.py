"""“Find the breaking point”: the run solved again at some 25 values of one slider. Links call this `scan`."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from sss_core.experiments.phase import donoho_tanner

from ..server.cache import SharedCache
from ..server.progress import Progress
from .player_data import identity, outcome
from .runs import compute_run
from .settings import Settings

TITLES = {"m": "Measurements M", "k": "Sparsity K", "sigma": "Noise σ", "cosamp_k": "CoSaMP's k"}

_STEPS = 25
_OUTCOMES: SharedCache[dict[str, Any]] = SharedCache(12, lambda step: len(json.dumps(step)) + 2000)
_SHARES = np.geomspace(2e-3, 1, 200)
_L1_LOADS = donoho_tanner(_SHARES)


class SliderSweep:
    """The swept values do not depend on where the slider stands, so opening one of the runs keeps the sweep."""

    def __init__(self, chosen: Settings) -> None:
        self._name, self._settings = chosen.scan, chosen.runnable
        self.values = _values(self._settings)
        self._steps = [replace(chosen, **{self._name: value}).runnable.without_display_options for value in self.values]  # type: ignore[arg-type]
        self._outcomes = [_OUTCOMES.peek(identity(step)) for step in self._steps]

    def fill(self, progress: Progress) -> Iterator[None]:
        """Solve the missing steps, from coarse to fine, and yield after each. Each step is a job of its own."""
        for index in coarse_to_fine(len(self._steps)):
            if self._outcomes[index] is None:
                step = self._steps[index]
                self._outcomes[index] = _OUTCOMES.get(identity(step), partial(_outcome_of, step, progress))
                yield

    def payload(self) -> dict[str, Any]:
        current = self._settings.k_for_cosamp if self._name == "cosamp_k" else getattr(self._settings, self._name)
        return {
            "id": self._name + identity(self._steps[0]) + identity(self._steps[-1]),
            "title": TITLES[self._name],
            "values": self.values,
            "current": current,
            "limit": _limit(self._settings),
            "steps": self._outcomes,
        }


def _outcome_of(settings: Settings, progress: Progress) -> dict[str, Any]:
    return outcome(compute_run(settings, progress))


def coarse_to_fine(count: int) -> list[int]:
    """Return the order in which to solve the steps: both ends, then always the one farthest from those solved."""
    order = sorted({0, count - 1})
    while len(order) < count:
        order.append(max(range(count), key=lambda index: min(abs(index - other) for other in order)))
    return order


def _values(settings: Settings) -> list[float]:
    n, k, m = settings.n, settings.k, settings.m
    if settings.scan == "sigma":
        return [0.0, *(float(f"{digits}e{power}") for power in range(-3, 1) for digits in (1.5, 2, 3, 5, 7, 10))]
    if settings.scan == "m":
        return _counts(min(k, n // 4), n)
    if settings.scan == "k":
        return _counts(m // 50, max(round(0.8 * m), 2))
    spread = _counts(min(k, m) // 4, max(min(20 * k, round(0.8 * m)), min(2 * k, m), 2))
    return sorted({*spread, min(k, m)})


def _counts(least: int, most: int) -> list[float]:
    """Return round whole numbers in equal ratios, or in steps of 1 where those would be closer."""
    counts = [max(least, 1)]
    while counts[-1] < most:
        ratio = (most / counts[-1]) ** (1 / max(_STEPS - len(counts), 1))
        rounded = most if len(counts) >= _STEPS - 1 else int(float(f"{counts[-1] * ratio:.2g}"))
        counts.append(min(max(rounded, counts[-1] + 1), most))
    return list(counts)


def _limit(settings: Settings) -> dict[str, Any] | None:
    """Return the line to mark: the true K, or Donoho and Tanner's limit for ℓ1 without noise as N → ∞."""
    n, k, m = settings.n, settings.k, settings.m
    if settings.scan == "cosamp_k":
        return {"value": k, "label": f"true K = {k:,}"}
    if settings.scan == "k":
        symbol, value = "K", m * float(np.interp(m / n, _SHARES, _L1_LOADS))
    elif settings.scan == "m":
        symbol, value = "M", n * float(np.interp(k / n, _SHARES * _L1_LOADS, _SHARES))
    else:
        return None
    return {"value": value, "label": f"ℓ1's limit in theory, {symbol} ≈ {value:,.0f}"}
