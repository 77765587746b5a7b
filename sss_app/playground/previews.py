"""How each method ends, for the value under a slider's thumb. The tracks are kept, so the release finds them."""

from collections.abc import Callable, Mapping
from typing import Any

from ..server import queues
from ..server.previews import Declined, spare_turn
from . import runs
from .player_data import outcome
from .round_robin import suits_a_worker
from .settings import Settings, parsed


def glance(query: Mapping[str, str], check: Callable[[], None]) -> dict[str, Any]:
    """The quick methods. They yield once every core has someone's answer to work on."""
    settings = parsed(query).resolved()[0]
    _decline_if_large(settings, runs.quick_methods(settings))
    with spare_turn(queues.GLANCES, is_busy=queues.QUICK.is_full):
        return outcome(runs.at_a_glance(settings, check))


def ending(query: Mapping[str, str], check: Callable[[], None]) -> dict[str, Any]:
    """The `methods` that are listed. They yield to anyone's answer."""
    settings, methods = parsed(query).resolved()[0], query.get("methods", "sss").split(",")
    if not set(methods) <= set(runs.methods_of(settings)):
        raise ValueError(f"`methods` must list some of {','.join(runs.methods_of(settings))}")
    if len(runs.cached_tracks(settings, methods)) < len(set(methods)):
        _decline_if_large(settings, methods)
        with spare_turn(queues.PREVIEWS, is_busy=queues.QUICK.is_busy or queues.HEAVY.is_busy):
            runs.compute_run(settings, lambda *_: _yield(check), workers=queues.WORKERS, methods=methods)
    return outcome(runs.Run(settings, runs.truth_of(settings), runs.cached_tracks(settings, runs.methods_of(settings))))


def _yield(check: Callable[[], None]) -> None:
    check()
    if queues.QUICK.is_queued:
        raise Declined("busy")


def _decline_if_large(settings: Settings, methods: list[str]) -> None:
    if runs.is_heavy(settings, methods) or not suits_a_worker(settings):
        raise Declined("large")


def warm_up() -> None:
    """The first visitor then finds their run solved, and a worker with its matrix."""
    runs.compute_run(Settings(), workers=queues.WORKERS, methods=list(runs.solver_arguments(Settings())))
