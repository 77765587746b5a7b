"""The data and the simple picture for the value under a slider's thumb, or the stroke under the brush.

They are the panels that the release will show. None is cached, since a drag passes many values that nobody wants
again. An upload has no previews: nothing of it leaves its session.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from ..server.cache import SharedCache
from ..server.jobs import Cost, Declined, OnUpdate
from ..server.previews import Preview
from ..server.progress import Progress
from ..views.parsing import Controls, values_of
from . import camera, coil_scan, gallery, links, scanner, tomograph
from .links import Values, settings_in
from .panels import Panel, panel_bytes, recorded_panel

Source = TypeVar("Source", gallery.Chosen, coil_scan.CoilScan, tomograph.CtScan)

_MOST_PIXELS_INTERPOLATED = 256**2


@dataclass(frozen=True)
class _Plan:
    identity: str
    data: Callable[[], Panel]
    simple: Callable[[], Panel]
    is_slow: bool = False  # the simple picture, which is then asked for by itself, so that the data need not wait
    is_large: bool = False  # too much so for any simple picture before the release


def _of_mri(values: Values) -> _Plan:
    if values["picture"] in ("head", "kspace"):
        head = _apart(coil_scan.head())
        real = coil_scan.studio_for(head, settings_in(values, coil_scan.CoilSettings), Progress())
        return _Plan(real.identity, partial(coil_scan.k_space_panel, head, real), partial(real.panel, "zero_filled"))
    scan = settings_in(values, scanner.MriSettings)
    studio = scanner.studio_for(_apart(gallery.built_in(_or(values, "brain"), 256)), scan, Progress())
    return _Plan(studio.identity, partial(scanner.k_space_panel, studio), partial(studio.panel, "zero_filled"))


def _of_ct(values: Values) -> _Plan:
    scan = _apart(tomograph.built_in(_or(values, "tooth")))
    taken = scan.chosen(values["views"], values["span"])
    studio = tomograph.studio_for(scan, taken, Progress())
    simple = partial(studio.panel, tomograph.METHODS[0])
    return _Plan(studio.identity, partial(tomograph.sinogram_panel, scan, taken), simple)


def _of_images(values: Values, progress: Progress | None = None) -> _Plan:
    chosen = _apart(gallery.built_in(_or(values, "photograph"), int(values["side"])))
    studio = camera.studio_for(chosen, settings_in(values, camera.CameraSettings), progress or Progress())
    is_slow = values["sensor"] == "pixels"
    return _Plan(
        studio.identity,
        partial(recorded_panel, studio.measured),
        lambda: studio.panel(camera.baseline_of(studio, values["sensor"])),
        is_slow,
        is_slow and chosen.picture.size > _MOST_PIXELS_INTERPOLATED,
    )


def _or(values: Values, fallback: str) -> str:
    """What the page shows until something is uploaded."""
    return fallback if values["picture"] == "own" else str(values["picture"])


def _apart(source: Source) -> Source:
    """With a cache that ends with the request."""
    return replace(source, panels=SharedCache(8, panel_bytes))


def _quick(
    controls: Controls, plan_of: Callable[[Values], _Plan], query: Mapping[str, str], progress: Progress
) -> dict[str, Any]:
    values = values_of(controls, query)

    def job(_: OnUpdate) -> dict[str, Any]:
        plan = plan_of(values)
        answer = {"identity": plan.identity, "data": plan.data()}
        return answer | ({"hasMore": not plan.is_large} if plan.is_slow else {"simple": plan.simple()})

    return progress.run(job, cost=Cost.QUICK)


def _slow(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    if (plan := _of_images(values_of(links.IMAGES, query), progress)).is_large:
        raise Declined("large")
    return {"identity": plan.identity, "simple": plan.simple()}


PREVIEWS: dict[str, Preview] = {
    "mri": partial(_quick, links.MRI, _of_mri),
    "ct": partial(_quick, links.CT, _of_ct),
    "images": partial(_quick, links.IMAGES, _of_images),
    "images-more": _slow,
}
