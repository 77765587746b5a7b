"""Judge the winner, and turn it into a result in the normalised units."""

import math
from dataclasses import replace

import numpy as np

from ...linalg.arrays import Array, energy
from ...linalg.systems import minimum_norm_solution
from ...result import Result
from ...supports.problem import Fit, Normalised
from ..exact_fit import without_dust
from . import thresholds as at
from .choice import Findings, Tail
from .runs import Attempt

VAMP, SEARCH, TAIL, LEAST_SQUARES = "VAMP", "search", "heavy-tailed prior", "least squares"


def judge(found: Findings, ran_out: bool) -> Result:
    problem, winner = found.problem, found.winner
    assert winner is not None
    if isinstance(winner, Tail):
        assert found.fit is not None
        converged = found.hides_less_than(at.BELIEVABLE_ERROR) and not ran_out
        reason = "x is compressible, with many small entries" if converged else _failure(ran_out, settled=True)
        result = _from_fit(problem, found.fit, converged, reason, TAIL)
        return replace(result, x=winner.x, sigma_estimate=math.sqrt(winner.noise_variance))
    if isinstance(winner, Fit):
        source = VAMP if found.fit_is_vamps else SEARCH
        # Columns that resemble each other can fit any b to rounding error with fewer entries than A's rank.
        if (
            found.is_exact
            and problem.rank < problem.n
            and problem.columns_resemble
            and not problem.beats_chance(winner)
        ):
            return _from_fit(problem, winner, False, "it fits b, but so would many another x", source)
        if found.is_exact:
            return _from_fit(problem, winner, True, "it fits b to rounding error", source)
        if found.fit_is_believable and not ran_out:
            return _from_fit(problem, winner, True, "no better support was found", source)
        return _from_fit(problem, winner, False, _failure(ran_out, settled=True), source)
    if found.believes(winner):
        return _from_run(winner, True, "the estimate settled")
    if not ran_out and _is_least_squares_better(winner):
        fit = problem.fit_of(_least_squares(problem))
        reason = "no sparse answer stood out, so this is ordinary least squares"
        return _from_fit(problem, fit, problem.is_exact(fit), reason, LEAST_SQUARES)
    return _from_run(winner, False, _failure(ran_out, winner.settled))


def _failure(ran_out: bool, settled: bool) -> str:
    if ran_out:
        return "it reached the iteration limit"
    if settled:
        return "no sparse signal explains b: too few measurements, too much noise, or x is not sparse"
    return "the estimate did not settle: there may be too few measurements"


def _is_least_squares_better(attempt: Attempt) -> bool:
    problem, state = attempt.problem, attempt.best
    values = problem.system.spectrum.values
    is_clueless = state.probability.sum() > at.CLUELESS_SHARE * problem.n
    is_clueless |= state.uncertainty > at.CLUELESS_ENERGY * energy(state.x)
    return bool(is_clueless and problem.rank == problem.n and values.max() < at.WORST_CONDITION * values.min())


def _least_squares(problem: Normalised) -> Array:
    x = without_dust(minimum_norm_solution(problem.sensing, problem.b), np.ones(problem.n))
    return _without_negatives(problem, x) if problem.nonnegative else x


def _without_negatives(problem: Normalised, x: Array) -> Array:
    while x.min() < 0:
        x = problem.sensing.least_squares(np.flatnonzero(x > 0), problem.b, start=x)
    return x


def _from_fit(problem: Normalised, fit: Fit, converged: bool, reason: str, source: str) -> Result:
    x = fit.spread(problem.n)
    sigma = 0.0 if problem.is_exact(fit) else math.sqrt(fit.rss / max(problem.m - len(fit.support), 1))
    return Result(x, fit.support, converged, reason, sigma_estimate=sigma, probability=(x != 0) * 1.0, found_by=source)


def _from_run(attempt: Attempt, converged: bool, reason: str) -> Result:
    problem, state = attempt.problem, attempt.best
    likely, x = state.probability > 0.5, state.x
    # The posterior mean is never exactly zero. Zero the unlikely entries when that costs little.
    is_clear_cut = state.probability[~likely].sum() < 1 + at.NEGLIGIBLE * likely.sum()
    if is_clear_cut and likely.any() and energy(x[~likely]) < at.NEGLIGIBLE * state.uncertainty:
        x = x * likely
        if converged and state.uncertainty > at.UNSHRUNK * state.t * likely.sum():
            fit = problem.sensing.least_squares(attempt.support, problem.b, start=x)
            x = fit if energy(fit - x) < state.uncertainty else x
    if problem.nonnegative:
        x = np.maximum(x, 0)
    support, sigma = np.flatnonzero(likely & (x != 0)), math.sqrt(state.noise_variance)
    return Result(x, support, converged, reason, sigma_estimate=sigma, probability=state.probability, found_by=VAMP)
