"""What b shows of why it is not Ax + noise. Each cause is named only if its cure was tried, and worked."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..linalg.arrays import Indices, energy
from ..preprocessing.outliers import MEDIAN_OF_NOISE, find_clipped, find_far_off, without
from ..preprocessing.rows import Rows
from ..result import Result, Step
from ..solvers.adaptive import Options
from ..solvers.stepping import Stepper
from ..solving import Preprocessed, start
from .evidence import Evidence, is_mostly_small

OFFSET, OUTLIERS, CLIPPING = "offset", "outliers", "clipping"

# A mean or a single row of the residual is worth a trial at this many times its noise.
_SUSPECT = 4.0
# A cure works if the rows that it keeps are then explained with at most this share of the noise.
_CORRECTED_NOISE = 0.75
_HARMLESS = 0.03
# Beyond this share of the rows, or where they hold the signal, they are no accidents but uneven noise.
_MOST_OUTLIERS = 0.15
# A cure that works makes the problem easy, so a trial is soon given up.
_TRIAL_ITERATIONS = 80
_ROWS_NAMED = 5


@dataclass(frozen=True)
class Cause:
    """A reason why b is not just Ax + noise. It is named only if its cure was tried, and worked.

    Attributes
    ----------
    kind : {"offset", "outliers", "clipping"}
        What is wrong with b.
    option : {"offset", "outliers"}
        The argument of `sss_core.solve` that cures it, when set to True.
    seen : str
        What was found, in words.
    shift : float
        How far x moves once all the causes are cured, as a share of its norm.

    Examples
    --------
    >>> from sss_core import make_problem
    >>> from sss_core.trust import solve_and_assess
    >>> p = make_problem(n=100, k=3, m=50, sigma=0.01)
    >>> [cause.option for cause in solve_and_assess(p.A, p.b + 1).causes]
    ['offset']
    """

    kind: str
    option: str
    seen: str
    shift: float


def find_causes(
    problem: Preprocessed, answer: Result, evidence: Evidence, is_recovered: bool, watch: Callable[[Step], None]
) -> tuple[Cause, ...]:
    """`answer` is in real form."""
    noise, n = evidence.noise, len(answer.x)
    for rows, seen in _cures(problem, evidence, is_recovered, watch):
        sensing, b = rows.changed(problem.sensing, problem.b)
        cured = start(sensing, b, "adaptive", **_trial_options(problem)).finish(watch)
        shift = math.sqrt(energy(cured.x - answer.x) / max(energy(cured.x), energy(answer.x) / 100, 1e-300))
        rss = sensing.residual(sensing.least_squares(cured.support, b, start=cured.x), b)
        # Each further entry takes some noise away by chance alone.
        by_chance = n ** (-3 * max(cured.k_estimate - evidence.k, 0) * evidence.beats_chance / len(b))
        is_quieter = rss < by_chance * (_CORRECTED_NOISE * noise) ** 2 * (len(b) - cured.k_estimate)
        is_quieter &= not is_mostly_small(cured.x[cured.support])
        if rows.has_offset > problem.rows.has_offset:
            offset = rows.offset(problem.b - problem.sensing.forward(cured.x)) or 0.0
            if abs(offset) * math.sqrt(rows.weights.sum()) < noise:
                continue
            seen[OFFSET] = f"b has an offset of about {offset:.3g}"
        # Clipping was proved in finding it. Rows that stand out and yet move nothing are only uneven noise.
        if cured.converged and (CLIPPING in seen or (is_quieter and (OFFSET in seen or shift > _HARMLESS))):
            return tuple(
                Cause(kind, OFFSET if kind == OFFSET else OUTLIERS, text, shift) for kind, text in seen.items()
            )
    return ()


def _cures(
    problem: Preprocessed, evidence: Evidence, is_recovered: bool, watch: Callable[[Step], None]
) -> Iterator[tuple[Rows, dict[str, str]]]:
    """Those that b hints at. One change at a time, and last an offset and outliers together."""
    sensing, b, rows, options = problem.sensing, problem.b, problem.rows, Options(**_trial_options(problem))
    explained = sensing.forward(evidence.explanation).reshape(rows.parts, -1)
    misfit = b.reshape(rows.parts, -1) - explained
    may_leave_out, may_shift = problem.outliers is None, not rows.has_offset and len(rows.kept) > 2
    if rows.has_offset:
        misfit = misfit - (misfit @ rows.weights / rows.weights.sum())[:, None]

    if may_leave_out and len(clipped := Stepper(find_clipped(sensing, b, rows, options)).finish(watch)):
        limits = " and ".join(f"{value:.4g}" for value in np.unique(b[clipped]))
        yield without(rows, clipped), {CLIPPING: f"{len(clipped):,} of b's rows are clipped at {limits}"}
    if not (noise := evidence.noise) or (evidence.is_exact and evidence.beats_chance):
        return
    mean_stands_out = np.abs(misfit @ rows.weights).max() > _SUSPECT * noise * math.sqrt(rows.weights.sum())
    # Columns that share a mean can mimic an offset, which then leaves none in the residual.
    mean_stands_out |= not is_recovered and abs(b.mean()) * math.sqrt(len(b)) > _SUSPECT * b.std()
    if may_shift := may_shift and mean_stands_out:
        yield replace(rows, has_offset=True), {}
    sizes = (
        np.abs(misfit - np.median(misfit.real, axis=1, keepdims=True))[:, rows.kept] * rows.weights[rows.kept] ** 0.5
    )
    if may_leave_out and sizes.max() > _SUSPECT * np.median(sizes) / MEDIAN_OF_NOISE:
        with_both = not rows.has_offset and (may_shift or not evidence.beats_chance)
        for trial in (rows, replace(rows, has_offset=True))[: 1 + bool(with_both)]:
            far_off = Stepper(find_far_off(sensing, b, trial, options)).finish(watch)
            are_the_signal = energy(explained[:, far_off]) > energy(explained) / 3
            if 0 < len(far_off) <= max(_MOST_OUTLIERS * len(rows.kept), 1) and not are_the_signal:
                yield without(trial, far_off), {OUTLIERS: _named(far_off)}


def _trial_options(problem: Preprocessed) -> dict[str, Any]:
    return {"nonnegative": problem.options.get("nonnegative", False), "max_iterations": _TRIAL_ITERATIONS}


def _named(rows: Indices) -> str:
    if len(rows) == 1:
        return f"row {rows[0]} (counting from 0) is an outlier"
    listed = ", ".join(map(str, rows[:_ROWS_NAMED]))
    if len(rows) > _ROWS_NAMED:
        listed += f" and {len(rows) - _ROWS_NAMED:,} more"
    return f"rows {listed} (counting from 0) are outliers"
