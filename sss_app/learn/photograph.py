"""Why a photograph is sparse: the same share of its coefficients, in three bases."""

from functools import cache

import numpy as np
import streamlit as st

from sss_core import relative_error
from sss_core.imaging.baselines import lowest_dct_terms
from sss_core.linalg.arrays import Array
from sss_core.metrics import EXACT_ERROR
from sss_core.signals import samples
from sss_core.signals.bases import make_basis

from ..pictures.panels import encoded
from ..ui.frame import ViewFrame
from ..ui.wording import error_text
from ..views import Frame, Picture, Request, Scene, Slider, Text, View
from .photograph_panels import estimate_panel, truth_panel

SHARES = (1, 2, 3, 5, 10, 20, 30, 50, 75, 100)
_BASES = {"identity": "pixels", "dct": "DCT terms", "db4": "wavelets"}
_MEANINGS = {
    "identity": ("Pixels", "Each pattern is one dot."),
    "dct": ("The DCT, or discrete cosine transform", "Each pattern is a wave across the whole picture."),
    "db4": ("Wavelets", "Each pattern is a short ripple, of one size and in one place."),
}
# For each basis: the side of a picture small enough to show single patterns, and the indices of three patterns that lie
# clear of its border.
_PATTERNS = {"identity": (24, (125, 300, 450)), "dct": (64, (2, 259, 782)), "db4": (64, (392, 903, 2704))}
_PATTERNS_KEY = "Three patterns of each basis, enlarged. Grey is zero, white is above it, and black below."


def show() -> None:
    st.write(
        "A **basis** writes a picture as a weighted sum of fixed patterns, and the weights are its **coefficients**. "
        "A vector is **sparse** if most of its entries are zero. Keep the largest coefficients, and set the rest "
        "to zero."
    )
    ViewFrame(VIEW, has_title=False).show()


def compute(request: Request) -> Scene:
    kept = request["kept"]
    pictures = [
        estimate_panel(basis, f"{kept}% of its {name}", from_largest(basis, kept)) for basis, name in _BASES.items()
    ]
    errors = [picture.numbers["error"] for picture in pictures]
    pixels, dct, wavelets = map(error_text, errors)
    finding = (
        "With every coefficient kept, each basis gives the photograph back exactly."
        if max(errors) < EXACT_ERROR
        else f"From its largest {kept}% of pixels the photograph is off by {pixels}. "
        f"From as many smooth waves (DCT terms) it is off by {dct}, and from small ripples (wavelets) by {wavelets}."
    )
    details: list[Picture | Text] = [
        Text("patterns_key", _PATTERNS_KEY, width=3, is_fixed=True),
        *map(_patterns_panel, _BASES),
        Text("conclusion", _conclusion(kept, dct), width=12),
    ]
    credit = samples.photograph().credit
    return Scene([truth_panel(), *pictures], finding, details=details, credit=credit, label=f"{kept}% kept")


def from_largest(basis_name: str, kept: int) -> Array:
    """Return the photograph as rebuilt from the largest `kept` per cent of its coefficients."""
    coefficients, ranks = _ranked_coefficients(basis_name)
    basis = make_basis(basis_name, samples.photograph().values.shape)
    return basis.synthesise(np.where(ranks < round(basis.size * kept / 100), coefficients, 0))


@cache
def _ranked_coefficients(basis_name: str) -> tuple[Array, Array]:
    """Return the photograph's coefficients, and the rank of each by size, where the largest has rank 0."""
    truth = samples.photograph().values
    coefficients = make_basis(basis_name, truth.shape).analyse(truth)
    return coefficients, np.argsort(np.argsort(-np.abs(coefficients), kind="stable"))


def _conclusion(kept: int, dct_error: str) -> str:
    truth, guessing = samples.photograph().values, ""
    if kept < 100:
        guessed = error_text(relative_error(lowest_dct_terms(truth, kept / 100), truth))
        guessing = (
            f"If we simply bet on the slowest {kept}% of the DCT's waves, the error grows from {dct_error} to "
            f"{guessed}. "
        )
    return (
        "**Sparsity depends on the basis.** The photograph is far from sparse in pixels, and close to sparse in "
        "wavelets: its smooth parts need few ripples. JPEG makes files small in much this way, with the DCT.\n\n"
        "**This is compression, and not yet compressed sensing.** To pick the largest coefficients we first measured "
        f"every pixel. Before measuring, we do not know which will be large. {guessing}Compressed sensing "
        "measures mixtures of all the coefficients, and works out afterwards which were large. It needs a few "
        "measurements for each large one. From here on, the signal is its vector of coefficients, and is called $x$."
    )


@cache
def _patterns_panel(basis_name: str) -> Picture:
    (side, indices), (label, meaning) = _PATTERNS[basis_name], _MEANINGS[basis_name]
    basis = make_basis(basis_name, (side, side))
    patterns = (basis.synthesise(np.eye(1, basis.size, index)[0]) for index in indices)
    greys = (np.kron(0.5 + 0.6 * each / np.abs(each).max(), np.ones((192 // side,) * 2)) for each in patterns)
    strip = Frame(encoded(np.hstack([np.pad(grey, 2, constant_values=0.1) for grey in greys]), True))
    name = f"{basis_name}_patterns"
    return Picture(name, label, [strip], note=meaning, ratio=len(indices), width=3, phone_width=12, is_fixed=True)


VIEW = View(
    "learn",
    "Why a photograph is sparse",
    [Slider.over("kept", "Coefficients kept", SHARES, default=5, unit="%", main=True)],
    compute,
    question="How many of a photograph's numbers really matter?",
    selector={"step": "photograph"},
)
