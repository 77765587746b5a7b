"""The app's table of methods, and one name, colour and marker for each thing drawn. Colours follow Okabe and Ito."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from .wording import ADAPTIVE_CREDIT


@dataclass(frozen=True)
class Look:
    label: str
    colour: str
    symbol: str


@dataclass(frozen=True)
class MethodRow(Look):
    """A method of `solve` in the playground. Its key there names its lane, and its switch in a link."""

    short: str  # Its name within a sentence.
    switch: str = ""  # The label of its switch. A method without one always runs.
    help: str = ""
    is_on: bool = False  # Whether its switch starts on.
    pace: Literal["quick", "usual", "slow"] = "usual"  # Quick ones are solved first, and slow ones cost more.


# In the order of their lanes. Saved links depend on the keys and on `is_on`.
METHOD_ROWS = {
    "sss": MethodRow("SSS as published", "#2b87d1", "circle", "SSS"),
    "cosamp": MethodRow("CoSaMP", "#e06a10", "x", "CoSaMP", pace="quick"),
    "adaptive": MethodRow(
        "Adaptive (EM-VAMP)", "#009e73", "diamond-open", "adaptive", "Adaptive solver", ADAPTIVE_CREDIT, True, "quick"
    ),
    "omp": MethodRow(
        "OMP",
        "#b89b00",
        "triangle-up",
        "OMP",
        "Score OMP",
        "Orthogonal matching pursuit, told the true K, in a lane of its own.",
    ),
    "bp": MethodRow(
        "ℓ1",
        "#8e6bd9",
        "star",
        "ℓ1",
        "Score ℓ1",
        "Basis pursuit: the smallest ‖x‖₁ that fits b, told σ, in a lane of its own.",
        pace="slow",
    ),
    "fista": MethodRow(
        "ℓ1 by FISTA",
        "#c2458f",
        "triangle-down",
        "FISTA",
        "Score FISTA",
        "ℓ1 by soft thresholding (Beck and Teboulle), told σ, in a lane of its own.",
        pace="slow",
    ),
}

_OTHERS = {
    "truth": Look("Truth", "#868c96", "circle-open"),
    "sss_refit": Look("SSS + our refit", "#cc79a7", "square-open"),
    "cosamp_published": Look("CoSaMP as published", "#8c5a3c", "x-open"),
    # It takes the colour of the text, since black is the only one of Okabe and Ito's that is left.
    "own": Look("Your solver", "currentColor", "square"),
    "least_squares": Look("Least squares", "#a6761d", "cross"),
    "original": Look("Truth", "#868c96", "circle-open"),
    "recorded": Look("What was recorded", "#868c96", "circle-open"),
    "k_space": Look("k-space, as sampled", "#868c96", "circle-open"),
    "zero_filled": Look("Zero-filled", "#a6761d", "cross"),
    "interpolated": Look("Interpolation", "#a6761d", "cross"),
    "known": Look("Known", "#2b87d1", "circle"),
    "filled": Look("Filled in", "#009e73", "circle-open"),
    "lowest_dct": Look("Lowest DCT terms", "#a6761d", "cross"),
    "centre_only": Look("Centre only", "#a6761d", "cross"),
    "sense": Look("SENSE", "#cc79a7", "cross"),
    "sinogram": Look("Sinogram", "#868c96", "circle-open"),
    "all_views": Look("All views", "#868c96", "circle-open"),
    "filtered_back_projection": Look("Filtered back-projection", "#a6761d", "cross"),
    "sss_scale": Look("SSS, adapted by us", "#2b87d1", "circle"),
    "tv": Look("Total variation", "#56b4e9", "square"),
    "patches": Look("Patch prior", "#0f766e", "diamond"),
}
LOOKS: Mapping[str, Look] = ChainMap[str, Any](METHOD_ROWS, _OTHERS)
