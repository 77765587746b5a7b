"""One possible answer, whichever strategy found it. Everything is in the normalised units."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass

import numpy as np

from ...linalg.arrays import Array, energy
from ...result import Step
from ...supports.problem import Fit, Normalised
from . import thresholds
from .attempt import Attempt

VAMP, SEARCH, TAIL, LEAST_SQUARES, L1 = "VAMP", "search", "heavy-tailed prior", "least squares", "ℓ1"

# Shows its steps, and returns its estimate of x for another problem, which is the same one with fewer rows.
Refit = Callable[[Normalised], Generator[Step, None, Array]]


@dataclass(frozen=True, eq=False)
class Candidate:
    found_by: str
    x: Array
    probability: Array  # of each entry, that it is not zero
    noise_variance: float
    residual: float
    refit: Refit | None
    passes_own_test: bool = False  # by its own strategy's test
    is_compressible: bool = False  # whether it expects many small entries, rather than a few
    prediction_error: float = math.inf  # for a run of VAMP, its own measure of error on unseen rows


def of_fit(
    problem: Normalised, fit: Fit, found_by: str, refit: Refit | None, passes_own_test: bool = False
) -> Candidate:
    x = fit.spread(problem.n)
    noise_variance = 0.0 if problem.is_exact(fit) else fit.rss / max(problem.m - len(fit.support), 1)
    return Candidate(found_by, x, (x != 0) * 1.0, noise_variance, fit.rss, refit, passes_own_test)


def of_attempt(attempt: Attempt, refit: Refit | None) -> Candidate:
    problem, state = attempt.problem, attempt.best
    likely, x = state.probability > 0.5, state.x
    # The posterior mean is never exactly zero. Zero the unlikely entries when that costs little.
    are_few_in_doubt = state.probability[~likely].sum() < 1 + thresholds.NEGLIGIBLE * likely.sum()
    if are_few_in_doubt and likely.any() and energy(x[~likely]) < thresholds.NEGLIGIBLE * state.uncertainty:
        x = x * likely
        if attempt.passes_own_test and state.uncertainty > thresholds.UNSHRUNK * state.t * likely.sum():
            fit = problem.sensing.least_squares(attempt.support, problem.b, start=x)
            x = fit if energy(fit - x) < state.uncertainty else x
    if problem.nonnegative:
        x = np.maximum(x, 0)
    residual = problem.sensing.residual(x, problem.b)
    return Candidate(
        VAMP,
        x,
        state.probability,
        state.noise_variance,
        residual,
        refit,
        attempt.passes_own_test,
        attempt.is_compressible,
        state.prediction_error,
    )
