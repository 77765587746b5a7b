"""The views of the sample signals: the default method's answer first, and then every other method's."""

from collections.abc import Iterator, Mapping
from functools import partial

from sss_core.experiments.signal_size import LARGE, SIZES, Controls
from sss_core.metrics import EXACT_ERROR

from ..ui.methods import LOOKS
from ..ui.wording import ADAPTIVE_CREDIT, error_text
from ..views import Chart, Choice, Request, Scene, Slider, Text, Values, View
from .comparison import BASIS_NAMES, SIGNALS, Problem, Rebuilt, coefficients_needed
from .sample_figures import beside_the_truth, sorted_coefficients

_OTHERS = ("least_squares", "bp", "cosamp", "sss", "sss_refit")  # The quickest come first.
_FAIR_BEST = (
    f"CoSaMP is shown at the best of up to five values of k, and SSS at the best of {len(SIZES)} sizes of the signal, "
    "both judged against the truth. At size 1 the largest coefficient is about 1, like the paper's spikes. Rescaling "
    "the signal and the refit are our additions."
)


def problem_of(name: str, values: Values) -> Problem:
    return Problem(name, values[f"basis_{name}"], values[f"m_{name}"])


def compute(name: str, request: Request) -> Iterator[Scene]:
    problem, progress = problem_of(name, request.values), request.progress
    answers = {"adaptive": problem.rebuilt("adaptive", progress)}
    if request.on_slide:  # A slide shows the main panel alone.
        yield _scene(problem, answers, [])
        return
    for method in _OTHERS:
        yield _scene(problem, answers, _details(problem, answers))
        answers[method] = problem.rebuilt(method, progress)
    yield _scene(problem, answers, _details(problem, answers))
    why = why_sss_loses(answers["sss"].error, problem.sss_controls(progress))
    yield _scene(problem, answers, _details(problem, answers, why))


def why_sss_loses(published: float, runs: Controls) -> str:
    """Name a cause only if the controls, which were run on the problem shown, bear it out."""
    small, large, selected = map(error_text, (runs.held_small, runs.held_large, runs.selected_large))
    if not (runs.blames_the_push and runs.held_large < published / 2):
        return (
            f"**Our controls single out no fault of SSS here.** With its count ρ held at {runs.held_rho}, the error is "
            f"{small} at size 1 and {large} at size {LARGE}, against {error_text(published)} as published."
        )
    text = (
        "**Why SSS as published loses.** Scale pushes every kept coefficient away from zero by an amount that suits "
        f"spikes of size 1, and that swamps this signal's small ones: with the count ρ held at {runs.held_rho}, the "
        f"error is {small} at size 1 and {large} at size {LARGE}."
    )
    if runs.blames_select:
        text += (
            f" But at size {LARGE} Select cannot keep count: left to it, ρ falls to {runs.selected_rho} and the error "
            f"is {selected}."
        )
    return text


def ranking(answers: Mapping[str, Rebuilt]) -> str:
    in_order = sorted(answers, key=lambda method: max(answers[method].error, EXACT_ERROR))
    return "**Best first:** " + "; ".join(f"{LOOKS[m].label}, {_outcome(answers[m])}" for m in in_order) + "."


def _outcome(rebuilt: Rebuilt) -> str:
    return "exact" if rebuilt.error < EXACT_ERROR else f"error {error_text(rebuilt.error)}"


def _chart(problem: Problem, method: str, rebuilt: Rebuilt | None, height: int, width: int) -> Chart:
    label = LOOKS[method].label
    plot = rebuilt and beside_the_truth(problem.name, rebuilt.values, method, height)
    title = f"**{label}: {_outcome(rebuilt)}**{rebuilt.note}" if rebuilt else f"**{label}**"
    return Chart(method, plot, f"The truth and {label}", title=title, width=width)


def _details(problem: Problem, answers: Mapping[str, Rebuilt], why: str | None = None) -> list[Chart | Text]:
    plot, title = sorted_coefficients(problem.name, problem.basis), "**How sparse each basis makes it**"
    return [
        Chart("coefficients", plot, "Sorted coefficients in each basis", title=title, width=4),
        *(_chart(problem, method, answers.get(method), 250, 4) for method in _OTHERS),
        Text("ranking", ranking(answers) if answers.keys() >= set(_OTHERS) else None, width=12),
        Text("why", why, width=12),
        Text("fair_best", _FAIR_BEST, width=12, is_fixed=True),
    ]


def _scene(problem: Problem, answers: Mapping[str, Rebuilt], details: list[Chart | Text]) -> Scene:
    name, basis, m, n = problem.name, problem.basis, problem.m, len(problem.signal)
    needed = {other: coefficients_needed(name, other) for other in BASIS_NAMES}
    best, error = min(needed, key=needed.__getitem__), answers["adaptive"].error
    if needed[basis] == needed[best]:
        compared = "the fewest of the four"
    else:
        compared = f"against {needed[best]:,} for “{BASIS_NAMES[best]}”"
    finding = (
        f"With {m / n:.0%} measured, the adaptive solver is "
        f"**{'exact' if error < EXACT_ERROR else f'{error_text(error)} off'}**. In this basis it takes "
        f"{needed[basis]:,} of the {n:,} coefficients to come within 5% of the signal, {compared}. That leaves "
        f"{m / needed[basis]:.1f} measurements for each, and recovery wants about three or more."
    )
    credit = (
        f"{SIGNALS[name][1]().credit} Each measurement mixes every sample: random signs, then one coefficient of a "
        f"DCT. {ADAPTIVE_CREDIT}"
    )
    label = f"{SIGNALS[name][0]} · {BASIS_NAMES[basis]} · M = {m:,} of N = {n:,}"
    main = _chart(problem, "adaptive", answers["adaptive"], 300, 12)
    return Scene([main], finding, details=details, credit=credit, label=label)


def _view(name: str, step: int, default_m: int) -> View:
    label, sample = SIGNALS[name][0], SIGNALS[name][1]()
    n = len(sample.values)
    controls: list[Slider | Choice] = [
        Slider(
            f"m_{name}",
            f"Measurements M, of N = {n:,}",
            2 * step,
            n - n % step,
            step=step,
            default=default_m,
            main=True,
        ),
        Choice(f"basis_{name}", "Basis", BASIS_NAMES, first=sample.basis, main=True),
    ]
    implied = ["signal"] if name == next(iter(SIGNALS)) else []
    return View(
        "signals", f"Signals: {label}", controls, partial(compute, name), selector={"signal": name}, implied=implied
    )


VIEWS = [_view("ecg", 10, 400), _view("blocks", 10, 400), _view("chord", 50, 800)]
