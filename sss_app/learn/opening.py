"""The question that the course answers, on a photograph."""

from collections.abc import Iterator
from functools import cache

import streamlit as st

from sss_core.imaging import MeasuredImage, measure_image, reconstruct
from sss_core.signals.samples import photograph

from ..ui.frame import ViewFrame
from ..ui.wording import error_text
from ..views import Picture, Request, Scene, Slider, View
from .photograph_panels import estimate_panel, measurements_panel, truth_panel
from .slow_parts import cached_job, is_cached

SHARES = (1, 2, 5, 10, 15, 20, 30, 40, 50)
_ITERATIONS = 100
_SIMPLEST = "The simplest picture that fits"


def show() -> None:
    st.write(
        "**Compressed sensing** rebuilds a signal from fewer measurements than it has unknowns. "
        "Two things make that possible. Each measurement mixes many parts of the signal, and the signal is simple: "
        "here, most pixels are like their neighbours."
    )
    ViewFrame(VIEW, has_title=False).show()
    st.write(
        "The next page shows another way in which photographs are simple. Lessons 1 to 5 show why that can be enough, "
        "and what to measure. Lessons 6 to 9 take apart four *solvers*, the methods that do the rebuilding, and lesson "
        "10 says which to use when. One solver is **SSS**, short for Solve-Select-Scale. It comes from Mithun Das "
        "Gupta's *Solve-Select-Scale: A Three Step Process For Sparse Signal Estimation*, which this site calls "
        "**the paper**. Linear algebra is all that you need."
    )
    st.caption(
        "The measurements are simulated. Here “simplest” means the least total variation: the sum of the jumps between "
        "neighbouring pixels. An error is ‖answer − truth‖ ÷ ‖truth‖. Beside it is the peak signal-to-noise ratio in "
        "dB, for which more is better."
    )


def compute(request: Request) -> Iterator[Scene]:
    share, sample = request["share"], photograph()
    count, measurements, plain = _quick_panels(share)
    quick = [truth_panel(), measurements, plain]
    if not is_cached(_simplest_panel, share):
        yield Scene([*quick, Picture("tv", _SIMPLEST)], None, previews_all=True)
    simplest = cached_job(request, _simplest_panel, share)
    finding = (
        f"Each measurement is a sum of all the pixels, with random weights: {count:,} equations for "
        f"{sample.values.size:,} unknowns. Least squares is off by {error_text(plain.numbers['error'])}. From the same "
        f"numbers, the simplest picture that fits is off by **{error_text(simplest.numbers['error'])}**."
    )
    yield Scene([*quick, simplest], finding, credit=sample.credit, label=f"{share}% measured", previews_all=True)


def _measured(share: int) -> MeasuredImage:
    return measure_image(photograph().values, "mixed", share / 100)


@cache
def _quick_panels(share: int) -> tuple[int, Picture, Picture]:
    """Return the number of measurements, their panel, and the panel of least squares."""
    measured = _measured(share)
    plain = estimate_panel("least_squares", "Least squares", measured.zero_filled())
    return len(measured.b), measurements_panel(measured.b), plain


def _simplest_panel(share: int) -> Picture:
    return estimate_panel("tv", _SIMPLEST, reconstruct(_measured(share), "tv", max_iterations=_ITERATIONS).image)


VIEW = View(
    "learn",
    "What is compressed sensing?",
    [Slider.over("share", "Share measured", SHARES, default=20, unit="%", main=True)],
    compute,
    question="Can a picture be rebuilt from far fewer measurements than it has pixels?",
    selector={"step": "start"},
    implied=["step"],
)
