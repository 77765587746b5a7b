"""The slides that follow the playground, as the player reads them. Each has a few steps to choose from."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from sss_core.imaging import MeasuredImage, baselines, measure_image, reconstruct
from sss_core.linalg.arrays import Array
from sss_core.signals import samples

from ..learn import tones
from ..pictures import captions, scanner
from ..pictures.panels import Panel, empty_panel, frame_of, recorded_panel
from ..server.cache import SharedCache

Watch = Callable[[object], None]
SlideStep = dict[str, Any]

_SLIDES: SharedCache[dict[str, Any]] = SharedCache(16, lambda slide: len(json.dumps(slide)))
_SIMULATED = "Simulated from a finished image, with one coil."


class Slide(NamedTuple):
    title: str
    make_step: Callable[[int, Watch], SlideStep]
    values: tuple[int, ...]
    first: int  # the value that it opens on


def _samples(at_random: bool, m: int, _: Watch) -> SlideStep:
    sampled = tones.sampled(m, at_random)
    figure = json.loads(tones.spectrum_figure(sampled).update_layout(template="none").to_json())
    return {
        "label": f"{m:,} samples a second",
        "text": tones.finding(sampled),
        "figure": figure,
        "credit": tones.SETTING,
    }


def _scan(scan: scanner.MriSettings, faster: int, watch: Watch) -> SlideStep:
    sample = samples.brain() if scan.picture == "brain" else samples.phantom()
    measured = measure_image(sample.values, "fourier", mask=scan._replace(faster=faster).mask(sample.values.shape))
    iterations = scanner.PHANTOM_ITERATIONS if scan.method == "tv" else None
    image = reconstruct(measured, scan.method, callback=watch, max_iterations=iterations).image
    step = _pictures(measured, sample.values, ("zero_filled", measured.zero_filled()), (scan.method, image))
    return step | {"label": f"{faster}× faster", "credit": f"{_SIMULATED} {sample.credit}"}


def _photograph(percent: int, watch: Watch) -> SlideStep:
    sample = samples.photograph()
    measured = measure_image(sample.values, "mixed", percent / 100)
    simple = baselines.lowest_dct_terms(sample.values, percent / 100)
    step = _pictures(
        measured, sample.values, ("lowest_dct", simple), ("patches", reconstruct(measured, callback=watch).image)
    )
    return step | {"label": f"{percent}% of the measurements", "credit": sample.credit}


def _pictures(measured: MeasuredImage, truth: Array, *estimates: tuple[str, Array]) -> SlideStep:
    panels: list[Panel] = [empty_panel(name) | {"frames": [frame_of(image, truth)]} for name, image in estimates]
    simple, ours = panels

    def shown(panel: Panel) -> dict[str, str]:
        frame = panel["frames"][0]
        return {"label": panel["label"], "score": frame["score"], "picture": frame["picture"]}

    text = captions.outcome(measured, {ours["name"]: ours}, simple).replace("**", "")
    return {"text": text, "pictures": [shown(panel) for panel in (recorded_panel(measured), simple, ours)]}


_REGULAR, _, _RANDOM, _, _RADIAL = (preset.scan for preset in scanner.PRESETS)
# By their names in a link, in the order of the talk.
SLIDES = {
    "aliases": Slide("Regular samples: every tone has aliases", partial(_samples, False), (200, 400, 800), 400),
    "why_random": Slide("Random samples: the aliases sink into a floor", partial(_samples, True), (200, 400, 800), 400),
    "mri_regular": Slide("MRI: regular lines fold the head", partial(_scan, _REGULAR), (2, 4), 4),
    "mri_random": Slide("MRI: as many lines, most near the centre, do not", partial(_scan, _RANDOM), (2, 4, 8), 4),
    "mri_phantom": Slide("The phantom, from 22 radial lines", partial(_scan, _RADIAL), (12,), 12),
    "photograph": Slide("A photograph, from a single-pixel camera", _photograph, (1, 5, 15, 30, 50), 30),
}


def ready_slide(name: str) -> dict[str, Any] | None:
    return _SLIDES.peek(name)


def slide_payload(name: str, watch: Watch = lambda _: None) -> dict[str, Any]:
    slide = SLIDES[name]

    def make() -> dict[str, Any]:
        steps = [slide.make_step(value, watch) for value in slide.values]
        return {"id": name, "title": slide.title, "steps": steps, "first": slide.values.index(slide.first)}

    return _SLIDES.get(name, make)
