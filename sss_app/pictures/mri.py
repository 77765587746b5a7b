"""The MRI page's view: choose which frequencies to sample, or take a real scan, and see what comes back."""

from collections.abc import Iterator
from dataclasses import replace

from ..views import Choice, Parameter, Preset, Request, Scene, Slider, Values, View
from . import mri_real, mri_simulated, priors
from .controls import NOISE, PROBE, ZOOM
from .painting import checked_strokes
from .scanner import PATTERNS, MriSettings
from .scenes import also_on_slides

_PICTURES = {
    "brain": "Brain",
    "phantom": "Phantom",
    "head": "Real head",
    "own": "Your picture",
    "kspace": "Your k-space",
}
_USUAL = MriSettings()

# The tests check that each preset shows what it says.
PRESETS = (
    Preset(
        "Regular lines fold",
        "Taking every fourth line folds the head onto itself. Can another choice of as many lines do better?",
        MriSettings(pattern="regular_lines")._asdict(),
    ),
    Preset(
        "Chance helps",
        "Lines drawn by pure chance rebuild the phantom, whose edges are sparse. Choose regular lines, and it folds.",
        MriSettings("phantom", "chance_lines", 4, "tv")._asdict(),
    ),
    Preset(
        "The centre helps",
        "On a brain, pure chance fails too. The gain here comes from lines near the centre, where the energy is.",
        _USUAL._asdict(),
    ),
    Preset(
        "Centre alone",
        "The centre of k-space holds the contrast, and its edge the detail, which little can bring back.",
        MriSettings(pattern="centre", faster=16)._asdict(),
    ),
    Preset(
        "Exact from 22 lines",
        "Candès, Romberg and Tao's experiment: the phantom is flat but for its edges, so 22 radial lines fix it.",
        MriSettings("phantom", "radial_lines", 12, "tv")._asdict(),
    ),
    Preset(
        "A real head",
        "Does it work on real measurements? Here is a head, seen by eight coils, and thinned afterwards to 12%.",
        {"picture": "head", "keep": 100, "method": "patches", "seed": 0},
    ),
)


def _is_real(values: Values) -> bool:
    return values["picture"] in ("head", "kspace")


def _is_simulated(values: Values) -> bool:
    return not _is_real(values)


def compute(request: Request) -> Iterator[Scene]:
    kind = mri_real if _is_real(request.values) else mri_simulated
    return kind.compute(request, priors.method_of(request), priors.remarks(request))


VIEW = View(
    "mri",
    "MRI",
    [
        Choice("picture", "Picture", _PICTURES),
        Choice("pattern", "Sampling pattern", PATTERNS, first=_USUAL.pattern, shown_if=_is_simulated),
        Slider(
            "faster",
            "Times faster than a full scan",
            1,
            20,
            default=_USUAL.faster,
            unit="×",
            main=True,
            shown_if=_is_simulated,
            enabled_if=lambda values: values["pattern"] != "none",
        ),
        Slider("keep", "Outer samples kept", 10, 100, default=100, unit="%", main=True, shown_if=_is_real),
        priors.choice("patches", "tv"),
        replace(NOISE, shown_if=_is_simulated),
        Slider("seed", "Seed", 0, 20, default=_USUAL.seed, help="Another seed draws other lines or points."),
        *ZOOM,
        Parameter("paint", "", checked_strokes),
        *PROBE,
    ],
    also_on_slides(compute),
    question="A scanner samples k-space. How few samples will do? Point at one to see the stripes that it stands for.",
    presets=PRESETS,
    needs_upload=lambda values: values["picture"] in ("own", "kspace"),
)
