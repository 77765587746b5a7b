"""The methods take one iteration each in turn, so the start of a run can be played while the rest is solved."""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from typing import Any

from sss_core.linalg.arrays import Array
from sss_core.linalg.sensing import DenseSensing
from sss_core.problems import make_matrix, measure

from ..server.cache import SharedCache
from ..ui.methods import METHOD_ROWS
from .own_solver import process as own_solver
from .recording import Recording
from .settings import Settings
from .tracks import Matrix, OwnTracker, Report, Track, Tracker, bytes_when_factorised

Watch = Callable[[dict[str, Recording]], None]
Keep = Callable[[str, Track], None]
Told = dict[str, dict[str, Any]]

# What is offered holds all that came before it, so the gaps grow.
_FIRST_GAP_SECONDS, _LONGEST_GAP_SECONDS = 0.15, 1.5
_WORKER_REPORT_SECONDS, _WORKER_GAP_SECONDS = 0.05, 0.5
_WORKER_MEGABYTES = 48

_MATRICES: SharedCache[Matrix] = SharedCache(100, lambda matrix: matrix.nbytes)
# The largest matrix takes many seconds to factorise, so it is kept while its visitor goes on moving sliders.
_LARGE_MATRICES: SharedCache[Matrix] = SharedCache(384, lambda matrix: matrix.nbytes, idle_seconds=120)
_WORKER_MATRICES: SharedCache[Matrix] = SharedCache(_WORKER_MEGABYTES, lambda matrix: matrix.nbytes)


def matrix_of(
    settings: Settings, keep: bool, caches: Sequence[SharedCache[Matrix]] = (_MATRICES, _LARGE_MATRICES)
) -> Matrix:
    """It is kept in the first of the `caches` that it fits."""
    drawn = (settings.n, settings.m, settings.seed, settings.matrix)
    kept = (matrix for cache in caches if (matrix := cache.peek(drawn)))
    matrix = next(kept, None) or Matrix(DenseSensing(make_matrix(*drawn)))
    home = next((cache for cache in caches if keep and cache.fits(matrix)), None)
    return home.get(drawn, lambda: matrix) if home else matrix


def suits_a_worker(settings: Settings) -> bool:
    """A larger matrix is factorised in the server, which has room to keep it for the next move."""
    return bytes_when_factorised(settings.m, settings.n) <= _WORKER_MEGABYTES * 10**6


def solve_in_turn(
    settings: Settings,
    truth: Array,
    told: Told,
    matrix: Matrix,
    report: Report,
    watch: Watch,
    keep: Keep,
    quiet: float = 0.0,
) -> None:
    """`watch` is offered the unfinished recordings after `quiet` seconds, and now and then; `keep`, each track."""
    problem = measure(matrix.sensing.matrix, truth, settings.sigma, settings.seed)

    def tracker(name: str) -> Tracker | OwnTracker:
        if name == "own" and (solver := own_solver.current()):
            return OwnTracker(solver, problem, min(settings.k, settings.m))
        return Tracker(name, told[name], matrix, problem, settings.schedule.iterations if name == "sss" else 0)

    with ExitStack() as stack:
        # The quick ones go before SSS and its factorisation, and so are in the first frame.
        in_order = sorted(told, key=lambda name: name == "own" or METHOD_ROWS[name].pace != "quick")
        at_work = {name: stack.enter_context(closing(tracker(name))) for name in in_order}
        has_sss_begun, due, gap = "sss" not in at_work, time.monotonic() + quiet, max(quiet, _FIRST_GAP_SECONDS)
        while at_work:
            for name in list(at_work):
                if track := at_work[name].advance(report, is_last=len(at_work) == 1):
                    keep(name, track)
                    del at_work[name]
                has_sss_begun |= name == "sss"
                if at_work and has_sss_begun and time.monotonic() >= due:
                    watch({name: recording for name, each in at_work.items() if (recording := each.so_far())})
                    due, gap = time.monotonic() + gap, min(2 * gap, _LONGEST_GAP_SECONDS)


def solve_in_worker(settings: Settings, truth: Array, told: Told, report: Report, watch: Watch, keep: Keep) -> None:
    """Each report or recording takes time from a busy server, so few are sent."""
    due = 0.0

    def report_now_and_then(text: str, share: float, now: bool) -> None:
        nonlocal due
        if now or time.monotonic() >= due:
            report(text, share, now)
            due = time.monotonic() + _WORKER_REPORT_SECONDS

    matrix = matrix_of(settings, True, [_WORKER_MATRICES])
    solve_in_turn(settings, truth, told, matrix, report_now_and_then, watch, keep, _WORKER_GAP_SECONDS)
