"""How each method ends for the value under a slider's thumb. The results are cached, so the release finds them."""

from collections.abc import Mapping
from typing import Any

from ..server.jobs import Cost, Declined
from ..server.progress import Progress
from . import runs
from .player_data import outcome
from .settings import Settings, parsed
from .solving import has_large_matrix


def fast_preview(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    """Answer with the quick methods that finish within a moment."""
    settings = parsed(query).runnable
    _decline_if_large(settings, runs.quick_methods(settings))
    return outcome(runs.quick_run(settings, progress))


def full_preview(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    """Answer with the `methods` that the query lists, each solved to its end in a worker."""
    settings, methods = parsed(query).runnable, query.get("methods", "sss").split(",")
    if not set(methods) <= set(runs.methods_of(settings)):
        raise ValueError(f"`methods` must list some of {','.join(runs.methods_of(settings))}")
    if not set(methods) <= runs.cached_run(settings).method_runs.keys():
        _decline_if_large(settings, methods)
    return outcome(runs.compute_run(settings, progress, methods))


def warm_up() -> None:
    """Solve the default run, so that the first visitor finds it cached and a worker ready."""
    runs.compute_run(Settings(), methods=list(runs.solver_options(Settings())))


def _decline_if_large(settings: Settings, methods: list[str]) -> None:
    if runs.cost_of(settings, methods) is Cost.HEAVY or has_large_matrix(settings):
        raise Declined("large")
