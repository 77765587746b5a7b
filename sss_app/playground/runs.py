"""A run is every chosen method on one problem. Each method is found in the cache, or else given to the scheduler."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from sss_core.linalg.arrays import Array
from sss_core.methods import METHODS
from sss_core.problems import COHERENT_MATRICES, make_signal

from ..server.cache import SharedCache
from ..server.jobs import Cost
from ..server.progress import Progress
from ..ui.methods import METHOD_ROWS
from .method_runs import MethodRun
from .own_solver import process as own_solver
from .recording import Recording
from .settings import Settings
from .solving import PartialRun, has_large_matrix, solve_methods

_METHOD_RUNS: SharedCache[MethodRun] = SharedCache(48, lambda method_run: method_run.nbytes)
_QUICK_JOB_SECONDS = 0.12
_OPERATIONS_IN_THREE_SECONDS = 1.2e10


@dataclass(frozen=True)
class Run:
    settings: Settings
    truth: Array
    method_runs: dict[str, MethodRun]  # It may lack methods that are not solved yet.

    @property
    def is_complete(self) -> bool:
        return len(self.method_runs) == len(methods_of(self.settings))


def problem_arguments(settings: Settings) -> dict[str, Any]:
    """Return the arguments of `make_problem`."""
    return {name: getattr(settings, name) for name in ("n", "k", "m", "sigma", "seed", "matrix", "amplitudes")}


def solver_options(settings: Settings) -> dict[str, dict[str, Any]]:
    """Return the options that `solve` is given, for each method that is switched on."""
    switched_on = (method for method in METHOD_ROWS if getattr(settings, method, True))
    options = {name: METHODS[name].fair_options(min(settings.k, settings.m), settings.sigma) for name in switched_on}
    sss = vars(settings.schedule) | {"refit": settings.refit, "normalize": False}
    if settings.noise_stop:
        sss |= options["sss"]
    if settings.uniform:
        sss["scaling"] = "uniform"
    return options | {"sss": sss, "cosamp": {"k": settings.k_for_cosamp}}


def methods_of(settings: Settings) -> list[str]:
    return list(_options_with_own_solver(settings))


def quick_methods(settings: Settings) -> list[str]:
    return [method for method in solver_options(settings) if METHOD_ROWS[method].pace == "quick"]


def lanes_of(settings: Settings) -> list[str]:
    """Return the rows of the player's main plot. Each method has one, and SSS has a second for our refit."""
    sss_lanes = ["sss", "sss_refit"] if settings.refit else ["sss"]
    return [*sss_lanes, *methods_of(settings)[1:]]


def truth_of(settings: Settings) -> Array:
    return make_signal(settings.n, settings.k, settings.seed, settings.amplitudes)


def cost_of(settings: Settings, methods: Collection[str] = METHOD_ROWS) -> Cost:
    """Estimate the cost of solving those `methods` that are switched on."""
    n, m, chosen = settings.n, settings.m, solver_options(settings).keys() & set(methods)
    # One iteration costs a product with A and some overhead. A slow method takes about 6,000 of them.
    iteration, factorisation = m * n + 400_000, 2 * m**3
    operations: dict[str, float] = {name: 6000 * iteration for name in chosen if METHOD_ROWS[name].pace == "slow"}
    operations["sss"] = settings.schedule.iterations * iteration + factorisation
    operations["cosamp"] = 30 * m * min(3 * settings.k_for_cosamp, m) ** 2
    operations["adaptive"] = 6000 * iteration if settings.matrix in COHERENT_MATRICES else factorisation / 2
    is_slow = sum(operations.get(name, 0) for name in chosen) > _OPERATIONS_IN_THREE_SECONDS
    # Only the worker for heavy jobs has room to keep a large factorisation for the visitor's next move.
    return Cost.heavy_if(is_slow or ("sss" in chosen and has_large_matrix(settings)))


def cached_run(settings: Settings) -> Run:
    """Return the methods that are solved already."""
    found = {
        name: method_run
        for name, options in _options_with_own_solver(settings).items()
        if (method_run := _METHOD_RUNS.peek(_key(settings, name, options)))
    }
    return Run(settings, truth_of(settings), found)


def compute_run(
    settings: Settings,
    progress: Progress | None = None,
    methods: Sequence[str] | None = None,
    on_recordings: Callable[[dict[str, Recording]], None] = lambda _: None,
    cost: Cost | None = None,
) -> Run:
    """Solve the `methods` (by default all) that are not cached, and return them along with those that are.

    `on_recordings` is called now and then during a long solve, with everything that has been recorded so far.
    With `Cost.QUICK`, methods that do not finish within a moment are left out.
    """
    run, options = cached_run(settings), _options_with_own_solver(settings)
    found = dict(run.method_runs)
    missing = {name: options[name] for name in (options if methods is None else methods) if name not in found}
    if not missing:
        return run

    def receive(part: PartialRun) -> None:
        for name, method_run in part.finished.items():
            found[name] = _METHOD_RUNS.setdefault(_key(settings, name, options[name]), method_run)
        if part.unfinished:
            on_recordings(part.unfinished | {name: method_run.recording for name, method_run in found.items()})

    cost = cost or cost_of(settings, missing)
    job = partial(solve_methods, settings, missing, keeps_large_matrix=cost is Cost.HEAVY)
    if cost is Cost.QUICK:
        job = partial(job, most_seconds=_QUICK_JOB_SECONDS)
    # A quick job may give up early, so it is not shared with callers who need every method.
    key = (cost is Cost.QUICK, *(_key(settings, name, given) for name, given in missing.items()))
    (progress or Progress()).run(job, key, cost, portable=True, on_partial_result=receive)
    return Run(settings, run.truth, {name: found[name] for name in options if name in found})


def quick_run(settings: Settings, progress: Progress) -> Run:
    """Return what is cached, and those quick methods that finish within a moment, which may be none of them."""
    if has_large_matrix(settings):
        return cached_run(settings)
    return compute_run(settings, progress, quick_methods(settings), cost=Cost.QUICK)


def _options_with_own_solver(settings: Settings) -> dict[str, dict[str, Any]]:
    solver = own_solver.current()
    return solver_options(settings) | ({"own": {"solver": solver}} if solver else {})


def _key(settings: Settings, method: str, options: dict[str, Any]) -> tuple[Any, ...]:
    return (*problem_arguments(settings).values(), method, *options.items())
