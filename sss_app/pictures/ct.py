"""The CT page's view: choose how many X-ray views to take, and from where, and see what comes back."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sss_core.imaging import baselines

from ..views import Choice, Preset, Request, Scene, Slider, Text, View
from . import captions, ct_scan, held_back, priors
from .controls import PROBE, ZOOM
from .reconstructor import Reconstructor, downloads_of
from .scenes import also_on_slides, with_notes, with_panels

_ITERATIONS = 40
# A scan is heavy work if its number of views times its number of pixels is above this.
_QUICK_SIZE = 60 * ct_scan.SIDE**2
_WHAT_IS_REAL = {
    "tooth": "**These are real X-rays of a real tooth. All 181 views were taken, and the sliders leave some out "
    "afterwards.** Errors, decibels and error maps are against the picture from all of them, which has noise of its "
    "own. ",
    "phantom": "**This scan is simulated**, with no noise, by the solver's own model of the rays. "
    "Errors, decibels and error maps are against the phantom itself. ",
}
_HOW = (
    "Filtered back-projection sharpens each view and smears it back along its rays. Total variation looks for a "
    "picture with few edges, and nothing negative, that fits the views. For the held-back error, each method is run "
    "again without a tenth of its views, and predicts them."
)
_USUAL = {"picture": "tooth", "views": 20, "span": 180, "method": "tv", "zoom": 1, "x": 50, "y": 50}

# The tests check that each preset shows what there is to notice.
PRESETS = (
    Preset("A ninth of the views", "Each X-ray view adds to the dose. Can 20 views do the work of 181?", _USUAL),
    Preset(
        "The crack goes missing",
        "From 12 views it still looks like a tooth, but where is the hairline crack on its right?",
        _USUAL | {"views": 12, "zoom": 2, "x": 62, "y": 58},
    ),
    Preset(
        "Half the angles",
        "What is lost when 20 views come from a quarter of a turn, and not from half of one?",
        _USUAL | {"span": 90},
    ),
    Preset(
        "A flat phantom",
        "The phantom is flat but for its edges, as total variation assumes. How far do 20 views go?",
        _USUAL | {"picture": "phantom"},
    ),
)
# What to notice in two of the presets, by their picture, views, range and method.
_NOTICES = {
    ("tooth", 12, 180, "tv"): "**A plausible picture is not always a true one.** ",
    ("tooth", 20, 90, "tv"): "**Edges that no ray runs along are smeared.** ",
}


def compute(request: Request) -> Iterator[Scene]:
    picture, views, span, method = request["picture"], request["views"], request["span"], priors.method_of(request)
    scan = request.upload or ct_scan.built_in("tooth" if picture == "own" else picture)
    taken = scan.chosen(views, span)
    count, measured = int(taken.sum()), scan.measured(taken)
    identity = f"ct {scan.identity} {np.packbits(taken).tobytes().hex()}"
    is_heavy = count * measured.sensor.shape[0] ** 2 > _QUICK_SIZE
    reconstructor = Reconstructor(request, measured, identity, scan.results, scan.render, is_heavy=is_heavy)

    simple = reconstructor.picture_of("filtered_back_projection", baselines.filtered_back_projection(measured))
    about = Text("about", _WHAT_IS_REAL.get(scan.identity, "") + _HOW, width=12, is_fixed=True)
    # Without a reference, the held-back errors are the only scores, so they are the finding.
    later = [] if scan.reference is None else [Text("held_back", None, width=12)]
    against = " Errors are against the picture from all views." if scan.identity == "tooth" else ""
    scene = Scene(
        [ct_scan.sinogram_panel(scan, taken), simple, reconstructor.pending(method), scan.all_views_panel],
        None,
        details=[*later, *priors.remarks(request), about],
        credit=scan.credit + against,
        label=f"{count} views over {span}°",
        layout="row",
    )
    yield (scene := with_notes(scene, scan.notes))

    result = reconstructor.solve(method, _ITERATIONS)
    scene, solved = with_panels(scene, result.picture), [result.picture]
    if not scene.warning:
        scene = with_notes(scene, result.notes)
    finding = captions.from_views(count, views, simple, result.picture)
    if method == "sss_scale":
        yield scene
        solved.insert(0, reconstructor.solve("tv", _ITERATIONS).picture)
        finding += captions.against_sss(solved[0])
    if request.on_slide:
        yield replace(scene, finding=finding)
        return
    finding = _NOTICES.get((picture, views, span, method), "") + finding
    yield replace(scene, finding=finding if later else None)

    scored, ranking = held_back.compare(reconstructor, [simple], solved, _ITERATIONS, "views")
    if scored and span < 180:
        ranking += " Those views lie in the same range, so this says nothing of the other angles."
    scene = with_panels(scene, *scored, Text("held_back", ranking, width=12))
    yield replace(scene, finding=finding if later else f"{finding} {ranking}", downloads=downloads_of(result))


VIEW = View(
    "ct",
    "CT",
    [
        Choice("picture", "Picture", {"tooth": "Real tooth", "phantom": "Phantom", "own": "Your sinogram"}),
        Slider("views", "Number of views", 4, ct_scan.MOST_VIEWS, default=20, main=True),
        Slider("span", "Range of angles", 30, 180, default=180, unit="°"),
        priors.choice("tv"),
        *ZOOM,
        *PROBE,
    ],
    also_on_slides(compute),
    question="How few X-ray views will do? Touch a row of the sinogram to see its rays and their shadow.",
    presets=PRESETS,
    needs_upload=lambda values: values["picture"] == "own",
)
