"""“Find the breaking point”: the run solved again at some 25 values of one slider."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from sss_core.experiments.phase import donoho_tanner

from ..server import queues
from ..server.cache import SharedCache
from .player_data import identity, outcome
from .runs import compute_run, is_heavy
from .settings import Settings

TITLES = {"m": "Measurements M", "k": "Sparsity K", "sigma": "Noise σ", "cosamp_k": "CoSaMP's k"}

_STEPS = 25
_SECONDS_GIVEN_TO_SLIDERS = 2.0  # at most, before each step
_OUTCOMES: SharedCache[dict[str, Any]] = SharedCache(24, lambda step: len(json.dumps(step)) + 2000)
_SHARES = np.geomspace(2e-3, 1, 200)
_L1_LOADS = donoho_tanner(_SHARES)


class Scan:
    """Its values do not depend on the scanned slider, so opening one of its runs keeps the scan."""

    def __init__(self, chosen: Settings) -> None:
        self._name, self._settings = chosen.scan, chosen.resolved()[0]
        self.values = _values(self._settings)
        self._steps = [replace(chosen, **{self._name: value}).resolved()[0].solved for value in self.values]  # type: ignore[arg-type]
        self._outcomes = [_OUTCOMES.peek(identity(step)) for step in self._steps]

    def fill(self, allow_interruption: Callable[[], None]) -> Iterator[None]:
        """Solve what is missing, coarse to fine. Yields after each step."""
        for index in coarse_to_fine(len(self._steps)):
            if self._outcomes[index] is None:
                step = self._steps[index]
                self._give_way(allow_interruption, _SECONDS_GIVEN_TO_SLIDERS)
                with (queues.HEAVY if is_heavy(step) else queues.BACKGROUND).turn(lambda _: allow_interruption()):
                    self._outcomes[index] = _OUTCOMES.get(
                        identity(step), partial(self._solved, step, allow_interruption)
                    )
                yield

    def _solved(self, step: Settings, allow_interruption: Callable[[], None]) -> dict[str, Any]:
        if not is_heavy(step):
            return outcome(compute_run(step, lambda *_: allow_interruption(), workers=queues.WORKERS))
        # A worker would hold a second copy of a large matrix.
        return outcome(compute_run(step, lambda *_: self._give_way(allow_interruption), keep_matrix=self._name != "m"))

    def _give_way(self, allow_interruption: Callable[[], None], most_seconds: float = 0.25) -> None:
        """To everyone's sliders, unless a room is watching this scan."""
        queues.give_way(allow_interruption, 0 if self._settings.stage else most_seconds)

    def payload(self) -> dict[str, Any]:
        current = self._settings.told_k if self._name == "cosamp_k" else getattr(self._settings, self._name)
        return {
            "id": self._name + identity(self._steps[0]) + identity(self._steps[-1]),
            "title": TITLES[self._name],
            "values": self.values,
            "current": current,
            "limit": _limit(self._settings),
            "steps": self._outcomes,
        }


def coarse_to_fine(count: int) -> list[int]:
    """Both ends, then always the step that is farthest from those before it."""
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
    """Round whole numbers in equal ratios, or in steps of 1 where those would be closer."""
    counts = [max(least, 1)]
    while counts[-1] < most:
        ratio = (most / counts[-1]) ** (1 / max(_STEPS - len(counts), 1))
        rounded = most if len(counts) >= _STEPS - 1 else int(float(f"{counts[-1] * ratio:.2g}"))
        counts.append(min(max(rounded, counts[-1] + 1), most))
    return list(counts)


def _limit(settings: Settings) -> dict[str, Any] | None:
    """Donoho and Tanner's limit for ℓ1, which is for noise-free Gaussian measurements as N → ∞."""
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
