"""The playground's run: what each method is told, and which tracks are solved already."""

import time
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from sss_core.host.workers import Workers
from sss_core.linalg.arrays import Array
from sss_core.methods import METHODS
from sss_core.problems import COHERENT_MATRICES, make_signal

from ..server.cache import SharedCache
from ..server.queues import Claims
from ..ui.methods import METHOD_ROWS
from .own_solver import process as own_solver
from .recording import Recording
from .round_robin import Told, Watch, matrix_of, solve_in_turn, solve_in_worker
from .settings import Settings
from .tracks import Report, Track


@dataclass(frozen=True)
class Run:
    settings: Settings
    truth: Array
    tracks: dict[str, Track]


_TRACKS: SharedCache[Track] = SharedCache(48, lambda track: track.nbytes)
_UNDER_WAY = Claims()
_GLANCE_SECONDS = 0.12
_SOLVED_ELSEWHERE = "Solving"


def problem_arguments(settings: Settings) -> dict[str, Any]:
    """The arguments of `make_problem`."""
    return {name: getattr(settings, name) for name in ("n", "k", "m", "sigma", "seed", "matrix", "amplitudes")}


@lru_cache(64)
def solver_arguments(settings: Settings) -> dict[str, dict[str, Any]]:
    """For each method that is switched on, all that `solve` is told besides A and b. Not to be changed."""
    switched_on = (method for method in METHOD_ROWS if getattr(settings, method, True))
    told = {method: METHODS[method].told(min(settings.k, settings.m), settings.sigma) for method in switched_on}
    noise_stop = told["sss"] if settings.noise_stop else {}
    sss = vars(settings.schedule) | {"refit": settings.refit, "normalize": False} | noise_stop
    sss |= {"scaling": "uniform"} if settings.uniform else {}
    return told | {"sss": sss, "cosamp": {"k": settings.told_k}}


def methods_of(settings: Settings) -> list[str]:
    return [*solver_arguments(settings), *["own"] * bool(own_solver.current())]


def lanes_of(settings: Settings) -> list[str]:
    return ["sss", *["sss_refit"] * settings.refit, *methods_of(settings)[1:]]


def is_heavy(settings: Settings, methods: Collection[str] = METHOD_ROWS) -> bool:
    """Whether those `methods` that are switched on are likely to take over about three seconds."""
    n, m, on = settings.n, settings.m, solver_arguments(settings).keys() & set(methods)
    slow_solvers = sum(METHOD_ROWS[method].pace == "slow" for method in on)
    slow_solvers += "adaptive" in on and settings.matrix in COHERENT_MATRICES
    operations = (settings.schedule.iterations * ("sss" in on) + 6000 * slow_solvers) * (m * n + 400_000)
    operations += 2 * m**3 * ("sss" in on) + 30 * m * min(3 * settings.told_k, m) ** 2 * ("cosamp" in on)
    return operations > 1.2e10


def truth_of(settings: Settings) -> Array:
    return make_signal(settings.n, settings.k, settings.seed, settings.amplitudes)


def cached_run(settings: Settings) -> Run | None:
    tracks = cached_tracks(settings, methods_of(settings))
    return Run(settings, truth_of(settings), tracks) if len(tracks) == len(methods_of(settings)) else None


def cached_tracks(settings: Settings, methods: Sequence[str]) -> dict[str, Track]:
    return {method: track for method in methods if (track := _TRACKS.peek(_key(settings, method)))}


def compute_run(
    settings: Settings,
    report: Report = lambda *_: None,
    watch: Watch = lambda _: None,
    keep_matrix: bool = True,
    workers: Workers | None = None,
    methods: Sequence[str] = (),
) -> Run:
    """Of all the methods, unless given some."""
    methods, truth = methods or methods_of(settings), truth_of(settings)
    keys = {name: _key(settings, name) for name in methods}
    tracks = cached_tracks(settings, methods)

    def missing() -> Told:
        return {name: solver_arguments(settings).get(name, {}) for name in methods if name not in tracks}

    def keep(name: str, track: Track) -> None:
        tracks[name] = _TRACKS.get(keys[name], lambda: track)

    def watch_all(unfinished: dict[str, Recording]) -> None:
        watch(unfinished | {name: track.recording for name, track in tracks.items()})

    # A release may find its own preview under way, and a class often asks for one preset at once.
    with _UNDER_WAY.on({keys[name] for name in missing()}, lambda: report(_SOLVED_ELSEWHERE, 0.0, False)):
        tracks |= cached_tracks(settings, methods)
        if missing() and workers:
            with suppress(ChildProcessError):  # What a worker leaves undone is solved here.
                workers.run(solve_in_worker, settings, truth, missing(), report=report, watch=watch_all, keep=keep)
        if missing():
            solve_in_turn(settings, truth, missing(), matrix_of(settings, keep_matrix), report, watch_all, keep)
    return Run(settings, truth, {method: tracks[method] for method in methods})


def at_a_glance(settings: Settings, allow_interruption: Callable[[], None]) -> Run:
    """What is cached, and as many of the quick methods as end within a moment. On a hopeless problem they are slow."""
    # By this thread's own clock, or a busy server would throw away work that was nearly done.
    deadline = time.thread_time() + _GLANCE_SECONDS

    def report(text: str, *_: object) -> None:
        allow_interruption()
        if text == _SOLVED_ELSEWHERE or time.thread_time() > deadline:
            raise TimeoutError

    with suppress(TimeoutError):
        compute_run(settings, report, methods=quick_methods(settings))
    return Run(settings, truth_of(settings), cached_tracks(settings, methods_of(settings)))


def quick_methods(settings: Settings) -> list[str]:
    return [method for method in solver_arguments(settings) if METHOD_ROWS[method].pace == "quick"]


def _key(settings: Settings, method: str) -> tuple[Any, ...]:
    told = [own_solver.current()] if method == "own" else solver_arguments(settings)[method].items()
    return (*problem_arguments(settings).values(), method, *told)
