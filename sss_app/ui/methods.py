"""One name, colour and marker for each method, on every page. The colours follow Okabe and Ito's palette."""

from typing import NamedTuple


class Look(NamedTuple):
    label: str
    colour: str
    symbol: str


LOOKS = {
    "truth": Look("Truth", "#868c96", "circle-open"),
    "sss": Look("SSS as published", "#2b87d1", "circle"),
    "sss_refit": Look("SSS + our refit", "#cc79a7", "square-open"),
    "cosamp": Look("CoSaMP", "#e06a10", "x"),
    "cosamp_published": Look("CoSaMP as published", "#8c5a3c", "x-open"),
    "adaptive": Look("Adaptive (EM-VAMP)", "#009e73", "diamond-open"),
    "omp": Look("OMP", "#b89b00", "triangle-up"),
    "bp": Look("ℓ1", "#8e6bd9", "star"),
    "fista": Look("ℓ1 by FISTA", "#c2458f", "triangle-down"),
    "own": Look("Your solver", "#5f8f1f", "square"),
    "least_squares": Look("Least squares", "#a6761d", "cross"),
    "original": Look("Original", "#868c96", "circle-open"),
    "recorded": Look("What was recorded", "#868c96", "circle-open"),
    "k_space": Look("k-space, as sampled", "#868c96", "circle-open"),
    "zero_filled": Look("Zero-filled", "#a6761d", "cross"),
    "interpolated": Look("Interpolation", "#a6761d", "cross"),
    "lowest_dct": Look("Lowest DCT terms", "#a6761d", "cross"),
    "centre_only": Look("Centre only", "#a6761d", "cross"),
    "tv": Look("Total variation", "#56b4e9", "square"),
    "patches": Look("Patch prior", "#0f766e", "diamond"),
}

ADAPTIVE_CREDIT = (
    "The adaptive solver is EM-VAMP (Fletcher and Schniter, 2016), checked by a search over supports (after Soussen "
    "and others, 2011); combining them, and reading VAMP as an adaptive SSS, is ours."
)
PICTURE_CREDIT = (
    "Total variation is solved by Chambolle and Pock's iteration. The patch prior starts from its answer, and puts Yu "
    "and Sapiro's DCT denoising inside the plug-and-play ADMM of Venkatakrishnan, Bouman and Wohlberg."
)
MATRIX_NAMES = {
    "gaussian": "Gaussian",
    "bernoulli": "Random ±1",
    "dct": "Partial DCT",
    "regular": "Regular samples",
    "blur": "Blur",
}
AMPLITUDE_NAMES = {"sign": "±1", "uniform": "Uniform", "gaussian": "Gaussian"}


def error_text(error: float) -> str:
    """A relative error as a person would say it."""
    if error < 1e-4:
        return f"{error:.0e}" if error else "0"
    if error >= 1e4:
        return "over 1,000,000%"
    return f"{error:,.0%}" if error >= 0.1 else f"{100 * error:.2g}%"
