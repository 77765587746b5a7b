"""An assessment in words, for the page and the command line alike."""

from collections.abc import Sequence

import numpy as np

from sss_core import relative_error
from sss_core.linalg.arrays import Array
from sss_core.trust import APPROXIMATE, NOT_SPARSE, RECOVERED, UNRELIABLE, Assessment

from ..ui.methods import LOOKS

_HEADLINES = {
    RECOVERED: "Recovered a sparse x.",
    APPROXIMATE: "Only an approximation.",
    NOT_SPARSE: "x is not sparse.",
    UNRELIABLE: "Do not trust this answer.",
}
_FOUND_BY_LABELS = {
    "VAMP": "EM-VAMP (Fletcher and Schniter)",
    "search": "the search over supports (after Soussen, Idier, Brie and Duan)",
    "heavy-tailed prior": "a heavy-tailed prior, for a compressible x",
    "least squares": "ordinary least squares",
    "ℓ1": "a plain ℓ1 fit (Tibshirani's lasso), which predicted held-back rows best",
}
_ENTRIES_LISTED, _ROWS_LISTED = 12, 100


def method_label(method: str) -> str:
    """Return the method's label. SSS is labelled with our refit, which always follows it on a user's data."""
    return LOOKS["sss_refit" if method == "sss" else method].label


def grade_of(assessment: Assessment) -> str:
    is_ambiguous = assessment.grade == APPROXIMATE and assessment.rivals and not assessment.causes
    return "One answer of several." if is_ambiguous else _HEADLINES[assessment.grade]


def headline(assessment: Assessment, control: str = "“{}”") -> str:
    """Return the grade and its reason as text.

    Where the reason names an option that would fix a fault, `control` formats that name as the user knows it: "--{}".
    """
    reason = assessment.reason
    for cause in assessment.causes:
        reason = reason.replace(f"“{cause.option}”", control.format(cause.option))
    return f"{grade_of(assessment)} {reason}"


def entry_lines(assessment: Assessment, names: Sequence[str] | None) -> list[str]:
    """List the largest entries with their error bars, and then the other columns that would fit as well.

    The names come from a user's file, so the lines must be shown as plain text.
    """

    def named(columns: Sequence[int]) -> str:
        return ", ".join(f"x[{j}]" + (f" ({names[j]})" if names and names[j] else "") for j in columns)

    result = assessment.result
    assert result.error_bars is not None
    largest = result.support[np.argsort(-np.abs(result.x[result.support]), kind="stable")[:_ENTRIES_LISTED]]
    contested = {j: ", if this is the right column" for rival in assessment.rivals for j in rival.columns}
    lines = [
        f"{named([j])} = {result.x[j]:.5g} ± {result.error_bars[j]:.2g}{contested.get(j, '')}" for j in np.sort(largest)
    ]
    if result.k_estimate > len(largest):
        lines.append(f"and {result.k_estimate - len(largest):,} smaller entries")
    how = {True: "just as well", False: "about as well"}
    rivals = [f"{named(r.instead)} in place of {named(r.columns)} fits {how[r.exact]}" for r in assessment.rivals]
    return lines + rivals


def facts(assessment: Assessment, truth: Array | None) -> dict[str, str]:
    result, held_back = assessment.result, assessment.held_back_error
    found = {
        "Method": method_label(result.method),
        **({"Found by": _FOUND_BY_LABELS[result.found_by]} if result.found_by else {}),
        "Converged": f"{'yes' if result.converged else 'no'}, at iteration {result.iterations:,}: {result.stop_reason}",
        "Estimated K": f"{result.k_estimate:,} of {len(result.x):,} entries",
        "Estimated σ": f"{assessment.sigma_estimate:.3g}",
        "Held-back error": "not measured"
        if held_back is None
        else f"{held_back:.2g} (of b's spread, on {assessment.held_back_rows:,} measurements left out of a second fit)",
    }
    if result.offset is not None:
        found["Offset"] = f"{result.offset:.6g}"
    if result.outliers is not None:
        found["Rows left out, from 0"] = ", ".join(map(str, result.outliers[:_ROWS_LISTED])) or "none"
        if len(result.outliers) > _ROWS_LISTED:
            found["Rows left out, from 0"] += f" and {len(result.outliers) - _ROWS_LISTED:,} more"
    if result.x_best is not None:
        added = len(result.added_by_refit)
        found["Of those entries"] = f"{result.k_estimate - added:,} were SSS's, and our refit added {added:,}"
    if truth is not None:
        found["Error against the true x"] = f"{relative_error(result.x, truth):.2g} (relative)"
    return found
