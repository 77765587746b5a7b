"""How far to trust an answer when there is no truth to compare it with. The grade is about x, not about b.

`solve_and_assess` gives one of four grades, which are the strings `RECOVERED`, `APPROXIMATE`, `NOT_SPARSE` and
`UNRELIABLE`. `ASSUMPTION` says what every grade supposes, in words to show beside it.
"""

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
    """An answer with its grade, as `solve_and_assess` returns it.

    Attributes
    ----------
    result : Result
        The answer, with its `error_bars` filled in.
    grade : {"recovered", "approximate", "not sparse", "unreliable"}
        How far to trust x:

        - "recovered": the solver converged, a sparse x explains b far better than chance, no other fits exactly as
          well, the rest of b looks like noise, and `error_bound` is below 10%.
        - "approximate": a sparse x beats chance, but one of those other conditions fails. Or no one support stands out,
          but the answer predicts held-back rows well.
        - "not sparse": there are enough measurements to fix x, but over half of its entries are in use.
        - "unreliable": nothing beats chance, or a better explanation or a cure for one of the `causes` moves x by over
          50%.
    reason : str
        The evidence for the grade, in words.
    sigma_estimate : float
        An estimate of the noise's standard deviation.
    held_back_rows : int
        The number of rows that a second fit left out. That is 12% of them, or none if there are fewer than 8.
    held_back_error : float or None
        That fit's RMS error on those rows, divided by the standard deviation of b. It is None if no rows were left out.
    error_bound : float or None
        A cautious estimate of ‖x − truth‖ / ‖truth‖. It is None if no sparse x beats chance, or if there are `causes`.
    rivals : tuple of Rival
        Other columns that would explain b about as well as some of the answer's.
    causes : tuple of Cause
        An offset, outliers or clipping that b shows, each with the option of `solve` that corrects it.

    Examples
    --------
    >>> from sss_core import make_problem
    >>> from sss_core.trust import solve_and_assess
    >>> p = make_problem(n=100, k=3, m=50, sigma=0.05)
    >>> report = solve_and_assess(p.A, p.b)
    >>> report.grade, report.held_back_rows, report.error_bound < 0.1
    ('recovered', 6, True)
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
    """Solve as `solve` does, and grade the answer without knowing the truth.

    It searches for other sparse explanations of b, fits again without some of the rows, and tries whether an offset or
    outliers explain b better. That costs about three solves, and up to ten short ones more when it looks for such a
    cause.

    Parameters
    ----------
    A : array_like, sparse matrix or LinearOperator, shape (M, N)
        The sensing matrix, in any form that `sss_core.solve` takes.
    b : array_like, shape (M,)
        The measurements.
    method : str, default "adaptive"
        Any method of `sss_core.solve`.
    callback : callable, optional
        Called with a `Step` at each iteration of the solve and of the checks after it. An exception from it ends the
        work.
    **options : dict, optional
        Any other arguments of `sss_core.solve`.

    Returns
    -------
    Assessment
        The `result`, its `grade`, the `reason` for that, and the evidence.

    Raises
    ------
    ValueError
        For any argument that `sss_core.solve` refuses.

    Notes
    -----
    The grade supposes that b = Ax + noise with this very A. An error in A passes for noise, or goes unseen where the
    columns can mimic it. docs/your-data.md explains the evidence.

    Examples
    --------
    >>> from sss_core import make_problem
    >>> from sss_core.trust import solve_and_assess
    >>> p = make_problem(n=100, k=3, m=50)
    >>> report = solve_and_assess(p.A, p.b)
    >>> report.grade, report.result.k_estimate
    ('recovered', 3)

    With too few measurements, the grade says not to trust the answer.

    >>> p = make_problem(n=100, k=15, m=20)
    >>> solve_and_assess(p.A, p.b).grade
    'unreliable'
    """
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
