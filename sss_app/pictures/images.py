"""The Images page's view: a picture rebuilt from a share of its measurements, without ever forming a matrix."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sss_core.imaging import baselines, measure_image, patches, psnr, total_variation
from sss_core.signals.measuring import good_k, in_basis

from ..ui.wording import ADAPTIVE_CREDIT, PICTURE_CREDIT
from ..views import Choice, Parameter, Picture, Request, Scene, Slider, Switch, Text, View
from ..views.parsing import among
from . import captions, gallery
from .controls import NOISE, PROBE, ZOOM, in_viewer
from .gallery import Truth
from .panels import recorded_panel
from .reconstructor import Reconstructor, Result, downloads_of
from .scenes import also_on_slides, with_panels

_SENSORS = {"mixed": "Single-pixel camera", "pixels": "Missing pixels", "random_points": "Fourier samples"}
_HOW = {
    "mixed": "Each measurement mixes every pixel: random signs, then one coefficient of a DCT.",
    "pixels": "The pixels that are kept are drawn at random.",
    "random_points": "The frequencies are drawn at random, more of them near the centre, as on the MRI page.",
}
# The solvers on wavelets that can be switched on, with their labels and about how many iterations each takes.
_EXTRAS = {
    "adaptive": ("Adaptive solver", 20),
    "cosamp": ("CoSaMP", 15),
    "bp": ("ℓ1 (slow)", 300),
    "sss": ("SSS as published (slow)", 1499),
}
_SIDE_OF_WIPE = among(("original", "baseline", "tv", "patches", *_EXTRAS))


def compute(request: Request) -> Iterator[Scene]:
    name, sensor, share, noise = (request[name] for name in ("picture", "sensor", "share", "noise"))
    truth = request.upload or gallery.built_in("photograph" if name == "own" else name, int(request["side"]))
    measured = measure_image(truth.sample.values, sensor, share / 100, sigma=noise / 100)
    reconstructor = truth.reconstructor(request, measured, (sensor, share, noise))
    baseline = reconstructor.pending("interpolated") if sensor == "pixels" else _baseline(reconstructor, truth, sensor)
    methods = ["tv", "patches", *(method for method in _EXTRAS if request[method])]
    if request.on_slide:  # The two pictures that the page wipes between stand side by side.
        sides = dict.fromkeys((request["left"], request["right"]))
        methods = [side for side in sides if side not in ("original", "baseline")]
        compared = [
            baseline if side == "baseline" else reconstructor.pending(side) for side in sides if side != "original"
        ]
        panels = [recorded_panel(measured), *compared, truth.panel]
    else:
        panels = [truth.panel, recorded_panel(measured), baseline, *map(reconstructor.pending, methods)]
    scene = Scene(
        panels,
        None,
        details=[Text("about", _about(sensor, methods), is_fixed=True)],
        credit=truth.sample.credit,
        label=f"{share}% of the measurements",
        layout="wipe",
        previews_next=sensor == "pixels" and not truth.is_large,
    )
    yield scene

    if baseline.is_pending:
        baseline = reconstructor.as_job("interpolated", lambda: _interpolated(reconstructor))
        scene = with_panels(scene, baseline)
        yield scene
    results = {}
    for method in methods:
        results[method] = _solve(reconstructor, truth, method)
        yield (scene := with_panels(scene, results[method].picture))
    solved = {method: result.picture for method, result in results.items()}
    if request.on_slide:
        yield replace(scene, finding=captions.outcome(measured, [*solved.values()], baseline) if solved else "")
    else:
        finding = _finding(reconstructor, truth, solved, baseline)
        yield replace(scene, finding=finding, downloads=downloads_of(results["patches"]))


def _baseline(reconstructor: Reconstructor, truth: Truth, sensor: str) -> Picture:
    """Return the best simple method for as many measurements. A camera could measure the lowest DCT terms instead."""
    measured, values = reconstructor.measured, truth.sample.values
    lowest = baselines.lowest_dct_terms(values, measured.share, measured.sigma)
    if sensor == "random_points" and psnr(zero_filled := measured.zero_filled(), values) > psnr(lowest, values):
        return reconstructor.picture_of("zero_filled", zero_filled, "assumes nothing")
    return reconstructor.picture_of("lowest_dct", lowest, "from another sensor")


def _interpolated(reconstructor: Reconstructor) -> Picture:
    estimate = baselines.interpolated(reconstructor.measured)
    return reconstructor.picture_of("interpolated", estimate, "from the same pixels")


def _solve(reconstructor: Reconstructor, truth: Truth, method: str) -> Result:
    measured, sample = reconstructor.measured, truth.sample
    note = "told σ" if measured.sigma else "told nothing"
    if method == "tv":
        return reconstructor.solve(method, total_variation.ITERATIONS, note)
    if method == "patches":
        # It would compute total variation's answer again to start from. For missing pixels it has a better start.
        start = None if reconstructor.request["sensor"] == "pixels" else reconstructor.images.get("tv")
        iterations = patches.ITERATIONS + (total_variation.ITERATIONS if start is None else 0)
        return reconstructor.solve(method, iterations, note, start=start)
    options: dict[str, Any] = {"wavelet": sample.basis}
    note = "wavelets"
    if method == "cosamp":
        options["k"] = good_k(in_basis(measured.sensor, measured.b, sample.basis), sample.values)
        note += f"; told k = {options['k']:,}, from the truth"
    return reconstructor.solve(method, _EXTRAS[method][1], note, is_slow=method != "adaptive", **options)


def _finding(reconstructor: Reconstructor, truth: Truth, solved: dict[str, Picture], baseline: Picture) -> str:
    priors = [solved["patches"], solved["tv"]]
    finding = captions.outcome(reconstructor.measured, priors, baseline)
    if baseline.name == "interpolated":
        finding += captions.if_better(_baseline(reconstructor, truth, "pixels"), priors)
        if solved.keys() & _EXTRAS:
            finding += (
                "\n\nThe wavelet solvers do better when each measurement sees many wavelets. A pixel sees only a few."
            )
    if "sss" in solved:
        finding += (
            f"\n\n{captions.score_of(solved['sss'])}. It is made for a few spikes, "
            "and a picture has more coefficients than it can hold."
        )
    return finding


def _about(sensor: str, methods: list[str]) -> str:
    about = f"{_HOW[sensor]} The decibels (PSNR) rise by 6 each time the error halves. {PICTURE_CREDIT}"
    if "adaptive" in methods:
        about += f" {ADAPTIVE_CREDIT} It learns one prior for each wavelet band."
    return about


VIEW = View(
    "images",
    "Images",
    [
        Choice("picture", "Picture", {"photograph": "Photograph", "phantom": "Phantom", "own": "Your picture"}),
        Choice("sensor", "Sensor", _SENSORS),
        Slider("share", "Share measured, M/N", 1, 90, default=30, unit="%", main=True),
        Choice("side", "Longer side, pixels", {"256": "256", "512": "512"}),
        NOISE,
        *(Switch(name, label, help="Also solve for the wavelet coefficients.") for name, (label, _) in _EXTRAS.items()),
        *ZOOM,
        Parameter("left", "baseline", _SIDE_OF_WIPE, affects_result=False),
        Parameter("right", "patches", _SIDE_OF_WIPE, affects_result=False),
        in_viewer("wipe", 50, 0, 100),
        in_viewer("errors", 0, 0, 1),
        *PROBE,
    ],
    also_on_slides(compute),
    question="How much of a picture comes back from a share of its measurements? Drag the line to compare two methods.",
    needs_upload=lambda values: values["picture"] == "own",
)
