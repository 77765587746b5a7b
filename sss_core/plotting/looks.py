"""One name, colour and marker for each thing that is drawn. The colours follow Okabe and Ito."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Look:
    label: str
    colour: str
    symbol: str


LOOKS = {
    "sss": Look("SSS as published", "#2b87d1", "circle"),
    "cosamp": Look("CoSaMP", "#e06a10", "x"),
    "adaptive": Look("Adaptive (EM-VAMP)", "#009e73", "diamond-open"),
    "omp": Look("OMP", "#b89b00", "triangle-up"),
    "bp": Look("ℓ1", "#8e6bd9", "star"),
    "fista": Look("ℓ1 by FISTA", "#c2458f", "triangle-down"),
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


def look_of(name: str) -> Look:
    """Return the look with this name. A method that has none yet is drawn under its own name."""
    return LOOKS.get(name) or Look(name, "#56b4e9", "circle")
