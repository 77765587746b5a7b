"""The settings of a simulated MRI scan, and the mask in k-space that they describe."""

from typing import NamedTuple

import numpy as np

from sss_core.imaging.masks import MASKS
from sss_core.linalg.arrays import Array

from .painting import painted

PATTERNS = {
    "regular_lines": "Regular lines",
    "chance_lines": "Lines by pure chance",
    "random_lines": "Random lines, most near the centre",
    "random_points": "Random points",
    "radial_lines": "Radial lines",
    "centre": "Centre only",
    "none": "Only what I paint",
}


def chance_lines(shape: tuple[int, int], share: float, random: np.random.Generator) -> Array:
    """Shuffle the regular lines. There are as many, the central one stays, and no other is likelier than the rest."""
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
