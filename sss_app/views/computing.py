"""Compute a view's scenes under the scheduler, for a page, a preview or a slide."""

from collections import deque
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from ..server.cache import SharedCache
from ..server.jobs import Cost, OnUpdate
from ..server.progress import Progress
from . import registry
from .payload import scene_payload
from .scene import Scene
from .view import Request, View


class Computed(NamedTuple):
    scene: Scene
    payload: dict[str, Any]


def _bytes_of(value: Any) -> int:
    if isinstance(value, dict | list):
        return sum(map(_bytes_of, value.values() if isinstance(value, dict) else value))
    return 50 + (len(value) if isinstance(value, str) else 0)


def _size_of(computed: Computed) -> int:
    """Estimate the memory of a scene. A Plotly figure takes several times that of its JSON, and some 100 kB besides."""
    figures = [panel["figure"] for row in ("panels", "details") for panel in computed.payload[row] if "figure" in panel]
    return _bytes_of(computed.payload) + sum(3 * len(figure) + 100_000 for figure in figures)


_COMPLETE: SharedCache[Computed] = SharedCache(40, _size_of)


def scenes(view: View, request: Request) -> Iterator[Computed]:
    """Yield the view's scenes, or only the complete one if that is cached.

    Each scene is computed in the scheduler's quick slot, which the view gives up whenever it asks for a job.
    """
    # A slide has no controls of its own, so it may depend on values that a page leaves to the browser.
    values = request.values if request.on_slide else view.settings(request.values)
    key = (view.name, request.on_slide, *map(str, values.values()))
    if request.upload is None and (cached := _COMPLETE.peek(key)):
        yield cached
        return

    def start() -> Iterator[Scene]:
        made = view.compute(request)
        yield from [made] if isinstance(made, Scene) else made

    remaining = start()

    def next_scene(_: OnUpdate) -> Computed | None:
        scene = next(remaining, None)
        return None if scene is None else Computed(scene, scene_payload(scene))

    while computed := request.progress.run(next_scene, cost=Cost.QUICK):
        if computed.scene.is_complete:
            yield computed if request.upload is not None else _COMPLETE.setdefault(key, computed)
            return
        yield computed
    raise RuntimeError(f"The view {view.name} ended with part of its scene still pending.")


def last_scene(view: View, request: Request) -> Computed:
    return deque(scenes(view, request), maxlen=1)[0]


def first_preview(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    """Answer with the quick part of the view that the parameter `view` names."""
    return _without_fixed_pictures(next(scenes(*_asked_for(query, progress))).payload)


def second_preview(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    """Answer with the scene that follows the quick part, or with the first if that is already complete."""
    *_, second = islice(scenes(*_asked_for(query, progress)), 2)
    return _without_fixed_pictures(second.payload)


def last_preview(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    """Answer with the complete scene."""
    return _without_fixed_pictures(last_scene(*_asked_for(query, progress)).payload)


def video_frame(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    """Answer with the main panels and the finding as soon as they are finished, and with the settings in words."""
    view, request = _asked_for(query, progress)
    payload = next(computed.payload for computed in scenes(view, request) if computed.scene.has_main_result)
    return payload | {"details": [], "settings": view.describe(request.values)}


def _without_fixed_pictures(payload: dict[str, Any]) -> dict[str, Any]:
    """Mark the pictures that no slider changes as pending, so that the browser keeps its copy and none is sent."""
    left_out = {"frames": [], "isPending": True}
    panels = [panel | left_out if panel["isFixed"] and "frames" in panel else panel for panel in payload["panels"]]
    return payload | {"panels": panels}


def _asked_for(query: Mapping[str, str], progress: Progress) -> tuple[View, Request]:
    if (view := registry.all_views().get(query.get("view", ""))) is None:
        raise ValueError(f"`view` must be one of {', '.join(registry.all_views())}")
    return view, Request(view.parse(query), progress)
