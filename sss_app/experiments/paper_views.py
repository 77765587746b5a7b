"""The paper's experiments as views. Each slider is a cursor, and the sentence reads off the values under it."""

from collections.abc import Callable
from functools import cache, partial

from sss_core.experiments.single_runs import SINGLE_RUNS
from sss_core.experiments.store import stored_table
from sss_core.experiments.sweeps import all_sweeps
from sss_core.solvers.sss import Schedule

from ..views import Chart, Request, Scene, Slider, Text, View
from . import captions, figures
from .cursors import with_line, with_outline
from .results import Results, results_for, run_parameters

EXPERIMENTS = {
    "reconstruction": "One run",
    "sawtooth": "Saw-tooth",
    "grid": "Noiseless grid",
    "noiseless": "ŝ/s without noise",
    "noisy": "ŝ/s with noise",
}
_ITERATIONS = Schedule().iterations
_STRETCH = 40  # The saw-tooth's close-up shows this many steps.
_OWN_TRIALS = 40  # A visitor's own run has this many in all, by default.


@cache
def _single_run(name: str) -> tuple[Results, Results]:
    cell = SINGLE_RUNS[name]
    credit = f"Stored result from sss reproduce: N = {cell.n:,}, K = {cell.k}, M = {cell.m}, no noise, seed 0."
    signal, trace = (Results(stored_table(file), credit, file) for file in (f"{name}_signal", f"{name}_trace"))
    return signal, trace


def _single_scene(name: str, charts: list[Chart], finding: str) -> Scene:
    signal, trace = _single_run(name)
    downloads = [signal.download("The signal as CSV"), trace.download("The trace as CSV")]
    return Scene(charts, finding, credit=signal.credit, downloads=downloads)


def _reconstruction(request: Request) -> Scene:
    (signal, trace), iteration = _single_run("reconstruction"), request["iteration"]
    residuals = with_line(trace.once(request, figures.residuals), iteration)
    charts = [
        Chart("signal", signal.once(request, figures.reconstruction), "The truth and SSS's last answer", is_fixed=True),
        Chart("residuals", residuals, "The squared residuals at each iteration"),
    ]
    at = captions.iteration_at(trace.table, iteration)
    return _single_scene("reconstruction", charts, f"{at} {signal.once(request, captions.reconstruction)}")


def _saw_tooth(request: Request) -> Scene:
    trace, window = _single_run("sawtooth")[1], (request["first"], request["first"] + _STRETCH)
    whole, near = figures.saw_tooth(trace.table, window)
    charts = [
        Chart("whole", whole, "The cost at each iteration"),
        Chart("near", near, "The cost in the shaded stretch"),
    ]
    finding = f"{captions.stretch_at(trace.table, *window)} {trace.once(request, captions.saw_tooth)}"
    return _single_scene("sawtooth", charts, finding)


def _sweep_scene(results: Results, chart: Chart, finding: str, overall: str) -> Scene:
    details = [Text("overall", overall, is_fixed=True)]
    return Scene([chart], finding, details=details, credit=results.credit, downloads=[results.download()])


def _grid(request: Request) -> Scene:
    results, k = results_for(request, "grid"), request["k"]
    plot = with_outline(results.once(request, figures.grid), "y", k, 5)
    chart = Chart("grid", plot, "Runs with every spike selected, by K and M")
    return _sweep_scene(results, chart, captions.grid_at(results.table, k), results.once(request, captions.grid))


def _ratios(name: str, request: Request) -> Scene:
    results, m = results_for(request, name), request[f"m_{name}"]
    plot = with_outline(results.once(request, figures.ratio_boxes, name == "noiseless"), "x", m, 90)
    chart = Chart("boxes", plot, "Box plots of the sparsity ratio, by M")
    return _sweep_scene(results, chart, captions.ratios_at(results.table, m), results.once(request, captions.ratios))


def _view(name: str, slider: Slider, compute: Callable[[Request], Scene]) -> View:
    own_run = [] if name in SINGLE_RUNS else run_parameters(_OWN_TRIALS // len(all_sweeps()[name].cells))
    return View(
        "paper",
        f"The paper, checked: {EXPERIMENTS[name]}",
        [slider, *own_run],
        compute,
        selector={"experiment": name},
        implied=["experiment"] if name == next(iter(EXPERIMENTS)) else [],
    )


def _cursor(name: str, label: str, sweep: str, column: str, default: int) -> Slider:
    stops = sorted({getattr(cell, column) for cell in all_sweeps()[sweep].cells})
    return Slider.over(name, label, stops, default=default, main=True)


_FIRST = Slider("first", f"Show {_STRETCH} steps, from iteration", 1, _ITERATIONS - _STRETCH, default=151, main=True)
VIEWS = [
    _view("reconstruction", Slider("iteration", "Iteration", 1, _ITERATIONS, default=300, main=True), _reconstruction),
    _view("sawtooth", _FIRST, _saw_tooth),
    _view("grid", _cursor("k", "Sparsity K", "grid", "k", 20), _grid),
    *(
        _view(name, _cursor(f"m_{name}", "Measurements M", name, "m", default), partial(_ratios, name))
        for name, default in (("noiseless", 700), ("noisy", 500))
    ),
]
