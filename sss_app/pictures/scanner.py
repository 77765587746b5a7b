"""The MRI page's scans: its presets, and the mask that its controls describe."""

from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from sss_core.imaging import measure_image
from sss_core.imaging.masks import MASKS
from sss_core.linalg.arrays import Array

from ..server.progress import Progress
from .coil_scan import CoilSettings
from .gallery import Chosen
from .painting import painted
from .panels import Panel, recorded_panel
from .studio import Studio

Settings = TypeVar("Settings")

PATTERNS = {
    "regular_lines": "Regular lines",
    "chance_lines": "Lines by pure chance",
    "random_lines": "Random lines, most near the centre",
    "random_points": "Random points",
    "radial_lines": "Radial lines",
    "centre": "Centre only",
    "none": "Only what I paint",
}
# Flat regions are total variation's home, where it goes on gaining digits long after other pictures stand still.
PHANTOM_ITERATIONS = 1200


def chance_lines(shape: tuple[int, int], share: float, random: np.random.Generator) -> Array:
    """The regular lines, shuffled: as many, with the same central one, and none likelier than another."""
    mask, middle = MASKS["regular_lines"](shape, share, random), shape[0] // 2
    mask[middle + 1 :] = random.permutation(mask[middle + 1 :])
    mask[1 - shape[0] % 2 : middle] = mask[:middle:-1]
    return mask


_MASKS = MASKS | {"chance_lines": chance_lines}


class MriSettings(NamedTuple):
    """The fields are the page's controls, by their names in a link."""

    picture: str = "brain"
    pattern: str = "random_lines"
    faster: int = 4
    method: str = "patches"
    noise: int = 0
    seed: int = 0
    paint: str = ""

    def mask(self, shape: tuple[int, ...]) -> Array:
        sides = (shape[0], shape[1])
        if self.pattern == "none":
            return painted(np.zeros(sides, dtype=bool), self.paint)
        return painted(_MASKS[self.pattern](sides, 1 / self.faster, np.random.default_rng(self.seed)), self.paint)


@dataclass(frozen=True)
class Preset(Generic[Settings]):
    title: str
    lesson: str
    scan: Settings


# The tests check that each scan shows its lesson.
PRESETS = (
    Preset(
        "Regular lines fold",
        "Taking every fourth line folds the head onto itself. Can another choice of as many lines do better?",
        MriSettings(pattern="regular_lines"),
    ),
    Preset(
        "Chance helps",
        "Lines drawn by pure chance rebuild the phantom, whose edges are sparse. Choose regular lines, and it folds.",
        MriSettings("phantom", "chance_lines", 4, "tv"),
    ),
    Preset(
        "The centre helps",
        "On a brain, pure chance fails too. The gain here comes from lines near the centre, where the energy is.",
        MriSettings(),
    ),
    Preset(
        "Centre alone",
        "The centre of k-space holds the contrast, and its edge the detail, which little can bring back.",
        MriSettings(pattern="centre", faster=16),
    ),
    Preset(
        "Exact from 22 lines",
        "Candès, Romberg and Tao's experiment: the phantom is flat but for its edges, so 22 radial lines fix it.",
        MriSettings("phantom", "radial_lines", 12, "tv"),
    ),
)
REAL_HEAD = Preset(
    "A real head",
    "Does it work on real measurements? Here is a head, seen by eight coils, with k-space thinned afterwards to 12%.",
    CoilSettings(),
)


def for_scanning(chosen: Chosen, scan: MriSettings) -> Chosen:
    is_flat = scan.picture == "phantom" and scan.method == "tv"
    return replace(chosen, tv_iterations=PHANTOM_ITERATIONS) if is_flat else chosen.in_grey()


def studio_for(picture: Chosen, scan: MriSettings, progress: Progress) -> Studio:
    """Where nothing is sampled, the central point is."""
    chosen = for_scanning(picture, scan)
    mask = scan.mask(chosen.picture.shape)
    mask[mask.shape[0] // 2, mask.shape[1] // 2] |= not mask.any()
    measured = measure_image(chosen.picture, "fourier", mask=mask, seed=scan.seed, sigma=scan.noise / 100)
    return Studio(chosen, measured, f"{chosen.identity} {scan}", progress)


def k_space_panel(studio: Studio) -> Panel:
    return recorded_panel(studio.measured) | {"note": f"{1 / studio.measured.share:,.1f}× faster"}
