"""The MRI page's scenes for a real scan."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from sss_core.imaging import baselines
from sss_core.readers.errors import count

from ..views import Picture, Request, Scene, Text
from . import coil_scan, held_back
from .coil_scan import CENTRE
from .panels import unscored
from .reconstructor import Reconstructor, downloads_of
from .scenes import with_notes, with_panels

_ITERATIONS = {"patches": 20, "tv": 40, "sss_scale": 40}
_QUICK_ENTRIES = 8 * 256**2
_REAL = (
    "**These are a real scanner's measurements, noise and all. The scan was thinned afterwards**, to 12% of k-space, "
    "so no time was really saved, and we have no full scan to compare with. "
)
_HOW = (
    f"The slider drops more samples at random, and spares the central {CENTRE} × {CENTRE}. For the held-back error, "
    "each method is run again without a tenth of the outer samples, and predicts them. That error includes their "
    "noise, so it compares methods and is no distance from the truth. "
)
_COILS = (
    "Each coil's map, of where it sees well, is read from the scan once, before the slider thins it. SENSE "
    "(Pruessmann and others, 1999) is least squares through those maps, and the last picture adds a prior to them."
)
_ON_A_SLIDE = "There is no full scan to compare with, so a tenth of the samples is held back, and predicted. "


def compute(request: Request, method: str, remarks: list[Text]) -> Iterator[Scene]:
    scan, keep = request.upload or coil_scan.head(), request["keep"]
    seed = request["seed"] if keep < 100 else 0
    measured = scan.measured(scan.thinned(keep, seed))
    identity, is_heavy = f"{scan.identity} {keep} {seed}", scan.kspace.size > _QUICK_ENTRIES
    render, has_coils = partial(unscored, scan.white), len(scan.kspace) > 1
    reconstructor = Reconstructor(request, measured, identity, scan.results, render, is_heavy=is_heavy)

    def zero_filled() -> Picture:
        return reconstructor.picture_of("zero_filled", baselines.zero_filled(measured))

    quick = {"k_space": lambda: coil_scan.k_space_panel(scan, measured), "zero_filled": zero_filled}
    k_space, *simple = (reconstructor.as_job(name, make) if is_heavy else make() for name, make in quick.items())
    about = ("" if request.upload else _REAL) + _HOW + (_COILS if has_coils else "")
    scene = Scene(
        [k_space, *simple, *map(reconstructor.pending, ["sense", method] if has_coils else [method])],
        None,
        details=[*remarks, Text("about", about, width=12, is_fixed=True)],
        credit=_ON_A_SLIDE + scan.credit if request.on_slide else scan.credit,
        label=f"{keep}% of the outer samples",
        layout="row",
    )
    yield (scene := with_notes(scene, measured.notes))

    result = reconstructor.solve(method, _ITERATIONS[method])
    yield (scene := with_notes(with_panels(scene, result.picture), result.notes))
    if has_coils:
        sense = reconstructor.as_job("sense", lambda: reconstructor.picture_of("sense", baselines.sense(measured)))
        simple.append(sense)
        yield (scene := with_panels(scene, sense))

    solved = [reconstructor.pending("patches"), result.picture] if method == "sss_scale" else [result.picture]
    scored, finding = held_back.compare(reconstructor, simple, solved, _ITERATIONS[method], "samples")
    if not request.on_slide:
        coils = f" in each of {len(scan.kspace)} coils" if has_coils else ""
        finding = f"That is {count(int(k_space.numbers['samples']), 'sample')}{coils}. {finding}"
    yield replace(with_panels(scene, *scored), finding=finding, downloads=downloads_of(result))
