"""The job that solves the playground's problem. It usually runs in a worker, so it imports nothing of Streamlit."""

import math
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from typing import Any

from sss_core.linalg.sensing import DenseSensing
from sss_core.problems import make_matrix, make_signal, measure

from ..server.cache import SharedCache
from ..server.jobs import OnUpdate, Update
from ..server.throttle import Throttle
from ..ui.methods import METHOD_ROWS
from .method_runs import Matrix, MethodRun, MethodRunner, OwnSolverRunner, bytes_when_factorised
from .recording import Recording
from .settings import Settings

_SMALL_MEGABYTES = 48
# Each process has its own copy of these caches. Only heavy jobs fill the second, so only their worker holds it.
_SMALL_MATRICES: SharedCache[Matrix] = SharedCache(_SMALL_MEGABYTES, lambda matrix: matrix.nbytes)
# Each matrix counts as the whole of this cache, so that a sweep over M does not fill it with matrices used once.
_LARGE_MATRICES: SharedCache[Matrix] = SharedCache(384, lambda matrix: max(matrix.nbytes, 384 * 10**6))


@dataclass(frozen=True)
class PartialRun:
    """The job's partial result: the methods that have just finished, and how far the others have come."""

    finished: dict[str, MethodRun] = field(default_factory=dict)
    unfinished: dict[str, Recording] = field(default_factory=dict)


def has_large_matrix(settings: Settings) -> bool:
    return bytes_when_factorised(settings.m, settings.n) > _SMALL_MEGABYTES * 10**6


def matrix_of(settings: Settings, caches: Sequence[SharedCache[Matrix]]) -> Matrix:
    """Return the problem's matrix. It is kept, with its factorisation, in the first of the `caches` that it fits."""
    key = (settings.n, settings.m, settings.seed, settings.matrix)
    cached = (matrix for cache in caches if (matrix := cache.peek(key)))
    matrix = next(cached, None) or Matrix(DenseSensing(make_matrix(*key)))
    home = next((cache for cache in caches if cache.fits(matrix)), None)
    return home.setdefault(key, matrix) if home else matrix


def solve_methods(
    settings: Settings,
    options: dict[str, dict[str, Any]],
    report: OnUpdate,
    keeps_large_matrix: bool = False,
    most_seconds: float = math.inf,
) -> None:
    """Run each method in `options`, and send the results to `report` as `PartialRun`s.

    The quick methods run first. The others then take one iteration each in turn, so that the start of the run can be
    played while the rest is solved. The job gives up after `most_seconds` of processor time.
    """
    # The clock counts processor time, so that a busy server neither sends more updates nor gives up sooner.
    deadline = time.thread_time() + most_seconds
    # Each update repeats all that came before it, so they are sent less and less often.
    updates = Throttle(0.4, delay=0.4, longest=1.5, clock=time.process_time)
    matrix = matrix_of(settings, [_SMALL_MATRICES, _LARGE_MATRICES] if keeps_large_matrix else [_SMALL_MATRICES])
    truth = make_signal(settings.n, settings.k, settings.seed, settings.amplitudes)
    problem = measure(matrix.sensing.matrix, truth, settings.sigma, settings.seed)

    def runner_for(name: str) -> MethodRunner | OwnSolverRunner:
        if name == "own":
            return OwnSolverRunner(options[name]["solver"], problem, min(settings.k, settings.m))
        return MethodRunner(name, options[name], matrix, problem, settings.schedule.iterations if name == "sss" else 0)

    quick = [name for name in options if name != "own" and METHOD_ROWS[name].pace == "quick"]
    for group in (quick, [name for name in options if name not in quick]):
        with ExitStack() as stack:
            runners = {name: stack.enter_context(closing(runner_for(name))) for name in group}
            while runners:
                if time.thread_time() > deadline:
                    return
                for name in list(runners):
                    if finished := runners[name].advance(report, is_last=len(runners) == 1):
                        del runners[name]
                        report(Update(partial_result=PartialRun(finished={name: finished})))
                    elif updates.is_due():
                        so_far = {name: recording for name, each in runners.items() if (recording := each.so_far())}
                        report(Update(partial_result=PartialRun(unfinished=so_far)))
