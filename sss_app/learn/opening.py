"""The question that the course answers, on a photograph."""

from functools import cache
from typing import NamedTuple

import streamlit as st

from sss_core import relative_error
from sss_core.imaging import measure_image, reconstruct
from sss_core.signals.samples import photograph

from ..pictures.panels import encoded, recorded_panel
from ..ui.stills import Picture
from ..ui.wording import error_text
from ..views.parsing import Controls
from .controls import Listed, control_and_sentence, slider
from .picture_row import picture_row

QUESTION = "Can a picture be rebuilt from far fewer measurements than it has pixels?"
SHARES = (1, 2, 5, 10, 15, 20, 30, 40, 50)
CONTROLS: Controls = {"share": (20, Listed(SHARES))}
_ITERATIONS = 100


class Rebuilt(NamedTuple):
    finding: str
    pictures: list[Picture]
    credit: str


def show() -> None:
    st.write(
        "**Compressed sensing** measures a signal with fewer numbers than it has unknowns, and computes the rest. "
        "It rests on two things: the signal is simple in some known way, and each measurement mixes many of its parts."
    )
    control, sentence = control_and_sentence()
    with control:
        seen = rebuilt(slider("Measurements, for every 100 pixels", CONTROLS, "share"))
    sentence.write(seen.finding)
    picture_row(seen.pictures)
    st.write(
        "The next page shows in what way a photograph is simple. Lessons 1 to 5 show why that can be enough, and what "
        "to measure. Lessons 6 to 9 take four solvers apart, step by step. One is **SSS**, short for "
        "Solve-Select-Scale. It comes from Mithun Das Gupta's *Solve-Select-Scale: A Three Step Process For Sparse "
        "Signal Estimation*, which this site calls **the paper**. Linear algebra is all that you need."
    )
    st.caption(
        "The measurements are simulated. Here “simplest” means the least total variation: the sum of the jumps between "
        f"neighbouring pixels. An error is ‖answer − original‖ ÷ ‖original‖. {seen.credit}"
    )


@cache
def rebuilt(share: int) -> Rebuilt:
    sample = photograph()
    truth, measured = sample.values, measure_image(sample.values, "mixed", share / 100)
    answers = {
        "Least squares": measured.zero_filled(),
        "The simplest picture that fits": reconstruct(measured, "tv", max_iterations=_ITERATIONS).image,
    }
    plain, simplest = errors = [error_text(relative_error(answer, truth)) for answer in answers.values()]
    recorded = recorded_panel(measured)["frames"][0]["picture"]
    pictures = [
        Picture("The original", encoded(truth, True), f"{truth.size:,} pixels"),
        Picture(
            "What was measured",
            recorded,
            f"not a picture, but the list b: {len(measured.b):,} numbers, a dot each",
            is_data=True,
        ),
        *(
            Picture(label, encoded(answer, True), f"error {error}")
            for (label, answer), error in zip(answers.items(), errors, strict=True)
        ),
    ]
    finding = (
        f"Each measurement is a sum of all the pixels, with random weights: {len(measured.b):,} equations for "
        f"{truth.size:,} unknowns. Least squares is off by {plain}. From the same numbers, the simplest picture that "
        f"fits is off by **{simplest}**."
    )
    return Rebuilt(finding, pictures, sample.credit)
