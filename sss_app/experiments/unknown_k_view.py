"""CoSaMP with every k from far too small to far too large, beside the methods that need no k."""

from sss_core.experiments.sweeps import TOLD_KS

from ..ui.wording import ADAPTIVE_CREDIT
from ..views import Chart, Request, Scene, Slider, Text, View
from . import captions, figures
from .cursors import with_outline
from .results import results_for, run_parameters

_NOTES = (
    "A small residual is no proof of a good answer: with too large a k, CoSaMP fits the noise.\n\n"
    "“CoSaMP” is ours, which keeps its best iterate and merges fewer than 3k columns where they exceed M. "
    "SSS is told σ for its noise stop. Both of its boxes show the time of SSS and the refit together. "
    "Stored times come from the machine that made them, so yours will differ."
)


def compute(request: Request) -> Scene:
    results, k = results_for(request, "unknown_k"), request["k"]
    plots = {name: results.once(request, figures.unknown_k_boxes, name) for name in figures.UNKNOWN_K_MEASURES}
    main = Chart("error", with_outline(plots.pop("error"), "x", TOLD_KS.index(k), 1), "The error of each method")
    details: list[Chart | Text] = [
        Text("overall", results.once(request, captions.unknown_k), width=12, is_fixed=True),
        *(Chart(name, plot, figures.UNKNOWN_K_MEASURES[name], width=6, is_fixed=True) for name, plot in plots.items()),
        Text("notes", _NOTES, width=6, is_fixed=True),
    ]
    finding, credit = captions.unknown_k_at(results.table, k), f"{results.credit} {ADAPTIVE_CREDIT}"
    return Scene([main], finding, details=details, credit=credit, downloads=[results.download()])


VIEW = View(
    "unknown_k",
    "When K is unknown",
    [Slider.over("k", "k told to CoSaMP", TOLD_KS, default=100, main=True), *run_parameters(4)],
    compute,
    question="The paper's comparison: 20 spikes, 500 noisy measurements, and CoSaMP told to look for k of them.",
)
