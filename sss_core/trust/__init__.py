"""How far to trust an answer when there is no truth to compare it with. The grade is about x, not about b."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..linalg.arrays import Array
from ..linalg.sensing import Sensing
from ..methods import METHODS
from ..result import Result, Step
from ..solvers.stepping import Stepper
from ..solving import preprocess, start
from ..supports.groups import Groups
from .causes import Cause, find_causes
from .evidence import Rival, gather_evidence
from .grades import APPROXIMATE, ASSUMPTION, NOT_SPARSE, RECOVERED, UNRELIABLE, grade, with_causes
from .held_back import HeldBack, hold_back

__all__ = [
    "APPROXIMATE",
    "ASSUMPTION",
    "NOT_SPARSE",
    "RECOVERED",
    "UNRELIABLE",
    "Assessment",
    "Cause",
    "Rival",
    "solve_and_assess",
]


@dataclass(frozen=True)
class Assessment:
    """
    Attributes
    ----------
    result : the answer, with its `error_bars`.
    held_back_error : the misfit on rows that a second fit never saw, over b's spread; None with too few rows.
    error_bound : a cautious estimate of ‖x − truth‖/‖truth‖; None where nothing bounds it.
    rivals : other columns that would explain b about as well.
    causes : an offset, outliers or clipping that b shows, each with the `option` of `solve` that corrects it.
    """

    result: Result
    grade: str
    reason: str
    sigma_estimate: float
    held_back_rows: int
    held_back_error: float | None
    error_bound: float | None = None
    rivals: tuple[Rival, ...] = ()
    causes: tuple[Cause, ...] = ()


def solve_and_assess(
    A: Any, b: ArrayLike, method: str = "adaptive", callback: Callable[[Step], None] | None = None, **options: Any
) -> Assessment:
    """Solve as `solve` does, then look for other explanations of b, and refit without some of its rows."""
    problem = Stepper(preprocess(A, b, checks.one_of("method", method, METHODS), options)).finish(callback)
    (sensing, b), form, options = problem.rows.changed(problem.sensing, problem.b), problem.form, problem.options

    def watch(step: Step) -> None:
        if callback:
            callback(form.step(step))

    result = start(sensing, b, method, **options).finish(watch)
    residual_sigma = math.sqrt(sensing.residual(result.x, b) / max(len(b) - result.k_estimate, 1))
    to_caller = math.sqrt(form.parts_of_b)
    sigma = to_caller * (residual_sigma if result.sigma_estimate is None else result.sigma_estimate)
    if not sensing.adjoint(b).any():
        verdict = (
            (UNRELIABLE, "No column of A explains any of b.")
            if b.any()
            else (RECOVERED, "b is zero, and so is the sparsest x.")
        )
        return Assessment(
            problem.restored(replace(result, error_bars=np.zeros(len(result.x)))), *verdict, sigma, 0, None
        )

    evidence = gather_evidence(
        sensing, b, result, bool(options.get("nonnegative")), watch, Groups.of(options.get("groups"))
    )
    held = hold_back(sensing, b, result, options, watch) or HeldBack(0, None, None)
    if form.splits_x:
        rivals = tuple(rival.modulo(len(result.x) // 2) for rival in evidence.rivals)
        evidence = replace(evidence, rivals=rivals, zero_columns=0)
    answer, result = result, problem.restored(replace(result, error_bars=evidence.error_bars))
    bound = evidence.error_bound if evidence.beats_chance else None
    verdict = grade(result, evidence, held)
    if options.get("nonnegative") and verdict[0] == UNRELIABLE and (negatives := _negatives_needed(sensing, b, watch)):
        verdict = (
            UNRELIABLE,
            f"x does not look non-negative: a sparse x fits b with {negatives} of its entries below zero.",
        )
        sigma = to_caller * residual_sigma
    unchanged_step = Step(answer.x, sensing.residual(answer.x, b))
    causes = find_causes(problem, answer, evidence, verdict[0] == RECOVERED, lambda _: watch(unchanged_step))
    if causes:
        verdict, bound = with_causes(verdict, causes), None
    return Assessment(result, *verdict, sigma, held.rows, held.error, bound, evidence.rivals, causes)


def _negatives_needed(sensing: Sensing, b: Array, watch: Callable[[Step], None]) -> int:
    """How many entries are negative in an x that explains b once any sign is allowed; 0 if none does."""
    free = start(sensing, b, "adaptive").finish(watch)
    explains = free.converged and gather_evidence(sensing, b, free, False, watch).beats_chance
    return int(np.sum(free.x < 0)) if explains else 0
