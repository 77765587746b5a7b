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
from .vamp import Grouping, State

VAMP, SEARCH, TAIL, LEAST_SQUARES, L1 = "VAMP", "search", "heavy-tailed prior", "least squares", "ℓ1"

# Runs a candidate's strategy again on the same problem with fewer rows, for cross-validation. It returns x.
Refit = Callable[[Normalised], Generator[Step, None, Array]]


@dataclass(frozen=True, eq=False)
class Candidate:
    found_by: str
    x: Array
    probability: Array  # for each entry, the probability that it is not zero
    noise_variance: float
    residual: float
    refit: Refit | None
    passes_own_test: bool = False  # whether the strategy that found it takes it to be right
    is_compressible: bool = False  # whether its model has many small entries, rather than a few large ones
    prediction_error: float = math.inf  # VAMP's own estimate of its error on unseen rows
    grouping: Grouping = Grouping.IGNORED

    @property
    def kind(self) -> tuple[str, Grouping]:
        return self.found_by, self.grouping


def of_fit(
    problem: Normalised, fit: Fit, found_by: str, refit: Refit | None, passes_own_test: bool = False
) -> Candidate:
    x = fit.spread(problem.n)
    noise_variance = 0.0 if problem.is_exact(fit) else fit.rss / max(problem.m - len(fit.support), 1)
    return Candidate(found_by, x, (x != 0).astype(float), noise_variance, fit.rss, refit, passes_own_test)


def of_attempt(attempt: Attempt, refit: Refit | None) -> Candidate:
    problem, state = attempt.problem, attempt.best
    x = state.x
    if _can_zero_unlikely_entries(state):
        x = np.where(state.probability > 0.5, x, 0)
        if _prefers_least_squares(attempt):
            fit = problem.sensing.least_squares(attempt.support, problem.b, start=x)
            if energy(fit - x) < state.uncertainty:
                x = fit
    if problem.nonnegative:
        x = np.maximum(x, 0)
    return Candidate(
        VAMP,
        x,
        state.probability,
        state.noise_variance,
        problem.sensing.residual(x, problem.b),
        refit,
        attempt.passes_own_test,
        attempt.is_compressible,
        state.prediction_error,
        attempt.tuning.grouping,
    )


def _can_zero_unlikely_entries(state: State) -> bool:
    """VAMP's x is never exactly zero. Its unlikely entries are set to zero if that changes it very little."""
    likely = state.probability > 0.5
    are_few = state.probability[~likely].sum() < 1 + thresholds.NEGLIGIBLE * likely.sum()
    return bool(are_few and likely.any() and energy(state.x[~likely]) < thresholds.NEGLIGIBLE * state.uncertainty)


def _prefers_least_squares(attempt: Attempt) -> bool:
    """Where the prior removes little of the noise on the heights, least squares on the support gives them as well."""
    state = attempt.best
    return attempt.passes_own_test and state.uncertainty > thresholds.UNSHRUNK * state.t * len(attempt.support)
