"""From the evidence to a grade, and its reason in words."""

from ..result import Result
from .causes import Cause
from .evidence import Evidence, Rival
from .held_back import HeldBack

RECOVERED, APPROXIMATE, NOT_SPARSE, UNRELIABLE = "recovered", "approximate", "not sparse", "unreliable"

ASSUMPTION = (
    "The grade supposes that b = Ax + noise with this very A. An error in A passes for noise, or goes unseen where "
    "the columns can mimic it."
)

# Bounds on the relative error of x.
_RECOVERED_WITHIN, _APPROXIMATE_WITHIN = 0.1, 0.5
# Without a sparse explanation, an answer's held-back error must be below the first value, and below the second as a
# share of least squares' error.
_PREDICTS_WITHIN, _OF_LEAST_SQUARES = 0.35, 0.6
_RIVALS_NAMED = 4


def grade(result: Result, evidence: Evidence, held: HeldBack) -> tuple[str, str]:
    n, bound = len(result.x), evidence.error_bound
    is_dense = min(result.k_estimate, evidence.k if evidence.beats_chance else n) > n / 2
    if is_dense and evidence.dense_error is not None and evidence.dense_error < _PREDICTS_WITHIN:
        return (
            NOT_SPARSE,
            f"{result.k_estimate} of its {n} entries are in use. There are enough measurements to fit it anyway.",
        )
    if not evidence.beats_chance:
        return _without_a_sparse_explanation(result, held)
    if evidence.distance > _APPROXIMATE_WITHIN and not evidence.rivals:
        return (
            UNRELIABLE,
            f"Another x, with {evidence.k} entries, explains b better and differs by {evidence.distance:.0%}.",
        )

    k = min(evidence.k, result.k_estimate)
    found = f"{k} of {n} entries fit all {evidence.rank} independent measurements exactly"
    if not evidence.is_exact or evidence.distance > 1e-6:
        found = f"{k} of {n} entries explain b far better than chance"
    if any(rival.exact for rival in evidence.rivals):
        return APPROXIMATE, f"{found}, but x is not unique: {_named(evidence.rivals)}."
    uncertain = f" A spike's position is uncertain: {_named(evidence.rivals)}." if evidence.rivals else ""
    if evidence.zero_columns:
        uncertain += f" {evidence.zero_columns} of A's columns are all zero, and b says nothing of their entries."
    within = "." if bound < 1e-6 else f", and x should be within {100 * bound:.2g}%."
    if bound > _APPROXIMATE_WITHIN:
        within = ", but b does not pin x down: other entries could hide in the noise."
    caveat_texts = (
        (not result.converged, f" The solver did not converge ({result.stop_reason})."),
        (evidence.has_tail, " The rest of b looks like entries too small to find, rather than noise."),
        (
            evidence.is_mostly_small and not evidence.has_tail,
            " Most of them are small and fade away, so x is not quite sparse.",
        ),
        (not evidence.was_searched, " Its columns resemble each other, and it is too large to search for rivals."),
    )
    caveats = "".join(text for applies, text in caveat_texts if applies)
    if bound < _RECOVERED_WITHIN and not caveats:
        return RECOVERED, f"{found}{within}{uncertain}"
    return APPROXIMATE, f"{found}{within}{uncertain}{caveats}"


def with_causes(verdict: tuple[str, str], causes: tuple[Cause, ...]) -> tuple[str, str]:
    """Add the causes to a verdict. The grade then depends on how far correcting them moves x."""
    shift, seen = causes[0].shift, ", and ".join(cause.seen for cause in causes)
    options = " and ".join(f"“{cause.option}”" for cause in causes)
    percent = f"{shift:.1%}" if shift < 0.1 else f"{shift:.0%}"
    advice = (
        f"It looks as if {seen}. Solve again with {options}: a sparse x then explains b better, and differs from "
        f"this one by {percent}."
    )
    if verdict[0] in (RECOVERED, NOT_SPARSE) and shift < _RECOVERED_WITHIN / 2:
        return verdict[0], f"{verdict[1]} {advice}"
    return APPROXIMATE if shift < _APPROXIMATE_WITHIN else UNRELIABLE, advice


def _without_a_sparse_explanation(result: Result, held: HeldBack) -> tuple[str, str]:
    if not result.converged:
        return UNRELIABLE, f"The solver did not converge ({result.stop_reason})."
    if held.error is None or held.plain_error is None:
        return UNRELIABLE, "With so few measurements, a fit this good could be chance."
    if held.error < min(_PREDICTS_WITHIN, _OF_LEAST_SQUARES * held.plain_error):
        return (
            APPROXIMATE,
            f"No one support stands out, but it predicts held-back measurements to within {held.error:.1%}.",
        )
    return UNRELIABLE, (
        f"It explains b no better than chance would, and misses held-back measurements by {held.error:.0%}. "
        "x may not be sparse, or there may be too few measurements or too much noise."
    )


def _named(rivals: tuple[Rival, ...]) -> str:
    def listed(columns: tuple[int, ...]) -> str:
        noun = "columns" if len(columns) > 1 else "column"
        return f"{noun} {', '.join(map(str, columns))}"

    named = [f"{listed(rival.instead)} could replace {listed(rival.columns)}" for rival in rivals[:_RIVALS_NAMED]]
    return "; ".join(named) + ("; and more" if len(rivals) > _RIVALS_NAMED else "") + " (counting from 0)"
