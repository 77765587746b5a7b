"""Solve the playground's problem with each method, keeping what can be reused."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sss_core import Result, Step, solve
from sss_core.arrays import Array
from sss_core.problems import make_matrix, make_signal, measure
from sss_core.sensing import DenseSensing
from sss_core.solvers.sss_pipeline import misses_the_start

from ..cache import SharedCache
from ..methods import LOOKS
from .frames import FrameRecorder, Frames
from .settings import Settings

Report = Callable[[str, float, bool], None]

PLAYED = ("sss", "cosamp", "adaptive")


@dataclass(frozen=True)
class Track:
    result: Result
    frames: Frames
    blind_start: bool = False  # SSS only: A cannot see the all-ones start

    @property
    def nbytes(self) -> int:
        return self.frames.nbytes + 24 * len(self.result.x) + 48 * self.result.iterations


@dataclass(frozen=True)
class Run:
    settings: Settings
    truth: Array
    tracks: dict[str, Track]


@dataclass
class _Matrix:
    sensing: DenseSensing
    factor_seconds: float = 0.0

    @property
    def nbytes(self) -> int:
        m, n = self.sensing.shape
        return 8 * (2 * m * n + m * m)


_MATRICES: SharedCache[_Matrix] = SharedCache(300, lambda matrix: matrix.nbytes)
_TRACKS: SharedCache[Track] = SharedCache(32, lambda track: track.nbytes)


def problem_arguments(settings: Settings) -> dict[str, Any]:
    """The arguments of `make_problem`."""
    return {name: getattr(settings, name) for name in ("n", "k", "m", "sigma", "seed", "matrix", "amplitudes")}


def solver_arguments(settings: Settings) -> dict[str, dict[str, Any]]:
    """For each method that is switched on, all that `solve` is told besides A and b."""
    noise = {"sigma": settings.sigma} if settings.sigma else {}
    sss = vars(settings.schedule) | {"refit": settings.refit, "normalize": False}
    arguments: dict[str, dict[str, Any]] = {
        "sss": sss | (noise if settings.noise_stop else {}),
        "cosamp": {"k": settings.told_k},
        "adaptive": {},
        "omp": {"k": min(settings.k, settings.m)},
        "bp": noise,
    }
    return {method: told for method, told in arguments.items() if getattr(settings, method, True)}


def is_heavy(settings: Settings) -> bool:
    """Whether a run is likely to take over about three seconds."""
    n, m = settings.n, settings.m
    operations = (settings.schedule.iterations + 6000 * settings.bp) * (m * n + 400_000) + 2 * m**3
    return operations + 30 * m * min(3 * settings.told_k, m) ** 2 > 1.2e10


def cached_run(settings: Settings) -> Run | None:
    tracks = {method: _TRACKS.peek(_key(settings, method)) for method in solver_arguments(settings)}
    ready = {method: track for method, track in tracks.items() if track}
    return Run(settings, _truth(settings), ready) if len(ready) == len(tracks) else None


def compute_run(settings: Settings, report: Report = lambda *_: None) -> Run:
    drawn = (settings.n, settings.m, settings.seed, settings.matrix)
    matrix = _MATRICES.get(drawn, lambda: _Matrix(DenseSensing(make_matrix(*drawn))))
    truth = _truth(settings)
    b = measure(matrix.sensing.matrix, truth, settings.sigma, settings.seed).b

    def track(method: str) -> Track:
        return _TRACKS.get(_key(settings, method), lambda: _solve(settings, method, matrix, b, report))

    return Run(settings, truth, {method: track(method) for method in solver_arguments(settings)})


def _truth(settings: Settings) -> Array:
    return make_signal(settings.n, settings.k, settings.seed, settings.amplitudes)


def _key(settings: Settings, method: str) -> tuple[Any, ...]:
    return (*problem_arguments(settings).values(), method, *solver_arguments(settings)[method].items())


def _solve(settings: Settings, method: str, matrix: _Matrix, b: Array, report: Report) -> Track:
    label, sensing = LOOKS[method].label, matrix.sensing
    expected = settings.schedule.iterations if method == "sss" else 0
    recorder = FrameRecorder(expected, 0.04 * np.abs(_truth(settings)).max() if method == "adaptive" else 0.0)

    def watch(step: Step) -> None:
        count = recorder.add(step.x if method in PLAYED else np.zeros(0))
        report(f"{label}: iteration {count:,}", count / (expected or count + 30), False)

    if method == "sss" and not matrix.factor_seconds:
        report("Factorising A, once for this matrix", 0.0, settings.m > 1200)
        started = time.perf_counter()
        _ = sensing.eigenbasis
        matrix.factor_seconds = time.perf_counter() - started
    # Only SSS reuses the kept factorisation, and it is charged for it, so the times compare fairly.
    A = sensing if method == "sss" else sensing.matrix
    result = solve(A, b, method, callback=watch, **solver_arguments(settings)[method])
    if method != "sss":
        return Track(result, recorder.finish())
    result = replace(result, seconds=result.seconds + matrix.factor_seconds)
    return Track(result, recorder.finish(), misses_the_start(sensing))
