"""Why a photograph is sparse: the same share of its coefficients, in three bases."""

from functools import cache
from typing import Any

import numpy as np
import streamlit as st

from sss_core import relative_error
from sss_core.imaging.baselines import lowest_dct_terms
from sss_core.linalg.arrays import Array
from sss_core.metrics import EXACT_ERROR
from sss_core.signals import samples
from sss_core.signals.bases import make_basis

from ..pictures.panels import encoded
from ..ui.stills import LessonStill, Picture, Still
from ..ui.wording import error_text
from ..views.parsing import Controls
from .controls import Listed, control_and_sentence, slider
from .picture_row import picture_row

QUESTION = "How many of a photograph's numbers really matter?"
SHARES = (1, 2, 3, 5, 10, 20, 30, 50, 75, 100)
CONTROLS: Controls = {"kept": (5, Listed(SHARES))}
_BASES = {"identity": "pixels", "dct": "DCT terms", "db4": "wavelets"}
_MEANINGS = {
    "identity": "**Pixels.** Each pattern is one dot.",
    "dct": "**The DCT**, or discrete cosine transform. Each pattern is a wave across the whole picture.",
    "db4": "**Wavelets.** Each pattern is a short ripple, of one size and in one place.",
}
# For each basis: the side of a picture small enough to show single patterns, and the indices of three patterns that lie
# clear of its border.
_PATTERNS = {"identity": (24, (125, 300, 450)), "dct": (64, (2, 259, 782)), "db4": (64, (392, 903, 2704))}


def show() -> None:
    st.write(
        "A **basis** writes a picture as a weighted sum of fixed patterns, and the weights are its **coefficients**. "
        "A vector is **sparse** if most of its entries are zero. Keep the largest coefficients, and set the rest "
        "to zero."
    )
    control, sentence = control_and_sentence()
    with control:
        kept = slider("Coefficients kept", CONTROLS, "kept", format_func="{}%".format)
    seen = _still(kept)
    sentence.write(seen.finding)
    picture_row(seen.pictures)
    key, *columns = st.columns(4)
    key.caption("Three patterns of each basis, enlarged. Grey is zero, white is above it, and black below.")
    for column, (basis, meaning) in zip(columns, _MEANINGS.items(), strict=True):
        column.image(_patterns(basis), width="stretch", alt=f"Three {_BASES[basis]}")
        column.write(meaning)
    st.write(
        "**Sparsity belongs to the basis.** The photograph is far from sparse in pixels, and close to sparse in "
        "wavelets: its smooth parts need few ripples. JPEG makes files small in much this way, with the DCT."
    )
    guessing = _low_frequency_sentence(kept)
    st.write(
        "**This is compression, and not yet compressed sensing.** To pick the largest coefficients we first measured "
        f"every pixel. Before measuring, we do not know which will be large. {guessing}Compressed sensing takes "
        "mixtures of them all, a few for each large one, and works out afterwards which were large. From here on, $x$ "
        "is the vector of coefficients."
    )
    st.caption(seen.credit)


def from_largest(picture: Array, basis_name: str, kept: int) -> Array:
    basis = make_basis(basis_name, picture.shape)
    coefficients = basis.analyse(picture).copy()
    coefficients[np.argsort(-np.abs(coefficients), kind="stable")[round(basis.size * kept / 100) :]] = 0
    return basis.synthesise(coefficients)


@cache
def _still(kept: int) -> Still:
    sample = samples.photograph()
    truth = sample.values
    pictures, errors = [Picture("The original", encoded(truth, True), f"{truth.size:,} pixels")], []
    for basis, name in _BASES.items():
        picture = from_largest(truth, basis, kept)
        errors.append(error := relative_error(picture, truth))
        score = "exact" if error < EXACT_ERROR else f"error {error_text(error)}"
        pictures.append(Picture(f"{kept}% of its {name}", encoded(picture, True), score))
    pixels, dct, wavelets = map(error_text, errors)
    finding = (
        "With every coefficient kept, each basis gives the photograph back exactly."
        if max(errors) < EXACT_ERROR
        else f"From its largest {kept}% of pixels the photograph is off by {pixels}. "
        f"From as many smooth waves (DCT terms) it is off by {dct}, and from small ripples (wavelets) by {wavelets}."
    )
    return Still(finding, pictures, credit=sample.credit, label=f"{kept}% kept")


@cache
def _low_frequency_sentence(kept: int) -> str:
    if kept == 100:
        return ""
    truth = samples.photograph().values
    guessed, known = (
        error_text(relative_error(picture, truth))
        for picture in (lowest_dct_terms(truth, kept / 100), from_largest(truth, "dct", kept))
    )
    return f"Guess the slowest {kept}% of the DCT's waves, and the error grows from {known} to {guessed}. "


@cache
def _patterns(basis_name: str) -> str:
    side, indices = _PATTERNS[basis_name]
    basis = make_basis(basis_name, (side, side))
    patterns = (basis.synthesise(np.eye(1, basis.size, index)[0]) for index in indices)
    greys = (np.kron(0.5 + 0.6 * each / np.abs(each).max(), np.ones((192 // side,) * 2)) for each in patterns)
    return encoded(np.hstack([np.pad(grey, 2, constant_values=0.1) for grey in greys]), True)


def still(values: dict[str, Any]) -> Still:
    return _still(values["kept"])


STILL = LessonStill(CONTROLS, still)
