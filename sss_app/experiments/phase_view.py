"""Where each method stops working: one method's map, and every method's contour."""

from dataclasses import replace

import pandas as pd

from sss_core.experiments.sweeps import PHASE_METHODS
from sss_core.metrics import SUCCESS_RULE

from ..ui.methods import LOOKS
from ..ui.wording import ADAPTIVE_CREDIT, AMPLITUDE_NAMES, MATRIX_NAMES
from ..views import Chart, Choice, Parameter, Request, Scene, Slider, Switch, Text, Values, View
from ..views.controls import Widget
from ..views.parsing import Within
from . import captions, phase_figures
from .cursors import with_line
from .results import results_for, run_parameters

_STORED_N = 200
_NOTES = (
    f"Success is {SUCCESS_RULE}. CoSaMP and OMP are told the true K, and ℓ1 and SSS are told σ. Published SSS "
    "keeps false entries, so it is shown with our refit. The theory is for Gaussian matrices without noise as "
    "N → ∞. A contour has no point where success never crosses 50%."
)
# These set up a visitor's own run, and the amplitudes also choose the stored map. The page draws them. To the view they
# are only parameters, so that a saved figure never lists a setting that its data was not made with.
RUN_CONTROLS: list[Widget] = [
    Choice("amplitudes", "Amplitudes", {name: AMPLITUDE_NAMES[name] for name in ("gaussian", "sign", "uniform")}),
    Choice("matrix", "Matrix", MATRIX_NAMES),
    Slider.over("sigma", "Noise σ", (0, 0.01, 0.03, 0.1, 0.3), default=0, help="On each measurement."),
    Slider(
        "n", "Length N", 60, 1000, step=20, default=200, help="A larger N gives sharper edges, and takes far longer."
    ),
    Switch("fine", "Fine grid", help="The stored maps' 9 × 19 cells in place of 5 × 7, at five times the work."),
]


def stored_name(values: Values) -> str:
    return "phase_sign" if values["amplitudes"] == "sign" else "phase_gaussian"


def column_at(table: pd.DataFrame, values: Values) -> int:
    """Return the M of the column nearest to the slider. A visitor's own map may have another N, and fewer columns."""
    wanted = values["m"] / _STORED_N * table.n.iloc[0]
    return int(min(table.m.unique(), key=lambda m: abs(m - wanted)))


def compute(request: Request) -> Scene:
    results, method = results_for(request, stored_name(request.values)), request["method"]
    m, n = column_at(results.table, request.values), int(results.table.n.iloc[0])
    heat_map = with_line(results.once(request, phase_figures.heat_map, method), m / n)
    contours = with_line(results.once(request, phase_figures.all_contours), m / n)
    panels = [
        Chart("map", heat_map, "Success over M/N and K/M", title=f"**{LOOKS[method].label}**", is_clickable=True),
        Chart("contours", contours, "The 50% contour of every method", title="**Every method's 50% contour**"),
    ]
    return Scene(
        [replace(panel, least_height=340) for panel in panels],
        captions.phase_at(results.once(request, captions.contours), m, n),
        details=[Text("notes", f"{results.once(request, captions.phase)}\n\n{_NOTES}", is_fixed=True)],
        credit=f"{results.credit} {ADAPTIVE_CREDIT}",
        downloads=[results.download()],
    )


VIEW = View(
    "phase",
    "Phase transition",
    [
        Slider("m", f"Measurements M, per {_STORED_N} entries", 20, 180, step=20, default=100, main=True),
        Choice("method", "Heat map of", {method: LOOKS[method].label for method in PHASE_METHODS}, main=True),
        *(Parameter(c.name, c.default, c.parse, affects_result=c.name == "amplitudes") for c in RUN_CONTROLS),
        Parameter("k", 1, Within(1, 1000), affects_result=False),  # The cell of the slider's column that is offered.
        *run_parameters(2),
    ],
    compute,
)
