"""The MRI page's scenes for a scan that is simulated from a finished picture."""

from collections.abc import Iterator
from dataclasses import replace

from sss_core.imaging import baselines, measure_image, patches, scale_prior, total_variation

from ..ui.wording import PICTURE_CREDIT
from ..views import Request, Scene, Text
from . import captions, gallery
from .panels import recorded_panel
from .reconstructor import Reconstructor, Result, downloads_of
from .scanner import PATTERNS, MriSettings
from .scenes import with_panels

SIDE = 256
# On the phantom's flat regions, total variation goes on gaining digits long after other pictures have settled.
_PHANTOM_ITERATIONS = 1200
_ITERATIONS = {
    "tv": total_variation.ITERATIONS,
    "patches": total_variation.ITERATIONS + patches.ITERATIONS,
    "sss_scale": scale_prior.SIMULATED_ITERATIONS,
}
_NOTHING_SAMPLED = (
    "**Nothing is sampled**, so this is the central point alone: the mean brightness. Paint on k-space to add more. "
)
_ABOUT = (
    "**This scan is simulated from a finished image, with one coil.** A scanner measures k-space, the picture's "
    "Fourier transform, a line at a time, so fewer lines mean less time. Scattered points and the central disc "
    "usually score higher, but need a 3-D scan. A real scan has several coils and a complex picture. This one is "
    f"real-valued, so its k-space is symmetric: each mask is mirrored, and both halves are counted. {PICTURE_CREDIT}"
)


def compute(request: Request, method: str, remarks: list[Text]) -> Iterator[Scene]:
    scan = MriSettings(*(request[name] for name in MriSettings._fields))
    truth = (request.upload or gallery.built_in("brain" if scan.picture == "own" else scan.picture, SIDE)).in_grey
    values = truth.sample.values
    mask = scan.mask(values.shape)
    is_empty = not mask.any()
    mask[mask.shape[0] // 2, mask.shape[1] // 2] |= is_empty
    measured = measure_image(values, "fourier", mask=mask, seed=scan.seed, sigma=scan.noise / 100)
    reconstructor = truth.reconstructor(request, measured, scan._replace(method=""))

    k_space = recorded_panel(measured)
    speed = f"{1 / measured.share:,.1f}× faster"
    k_space = replace(k_space, note=speed, for_viewer={**k_space.for_viewer, "canPaint": True})
    zero_filled = reconstructor.picture_of("zero_filled", measured.zero_filled(), "assumes nothing")
    scene = Scene(
        [k_space, zero_filled, reconstructor.pending(method), replace(truth.panel, note="the scan is made from this")],
        None,
        details=[*remarks, Text("about", _ABOUT, width=12, is_fixed=True)],
        credit=f"Simulated from a finished image, with one coil. {truth.sample.credit}",
        label=f"{PATTERNS[scan.pattern]}, {1 / measured.share:.0f}× faster",
        layout="row",
    )
    yield scene

    result = _solve(reconstructor, scan, method)
    scene = with_panels(scene, result.picture)
    finding = captions.outcome(measured, [result.picture], zero_filled)
    if method == "sss_scale":
        yield scene
        usual = "tv" if scan.picture == "phantom" else "patches"
        finding += captions.against_sss(_solve(reconstructor, scan, usual).picture)
    if scan.pattern != "centre" or scan.paint:
        centre_only = reconstructor.picture_of("centre_only", baselines.centre_only(values, measured))
        finding += captions.if_better(centre_only, [result.picture])
    if is_empty and not request.on_slide:
        finding = _NOTHING_SAMPLED + finding
    yield replace(scene, finding=finding, downloads=downloads_of(result))


def _solve(reconstructor: Reconstructor, scan: MriSettings, method: str) -> Result:
    note = "told σ" if scan.noise else "told nothing"
    if scan.picture == "phantom" and method == "tv":
        return reconstructor.solve(method, _PHANTOM_ITERATIONS, note, max_iterations=_PHANTOM_ITERATIONS)
    return reconstructor.solve(method, _ITERATIONS[method], note)
