"""Each way to a candidate adds what it finds to the field, and shows its steps."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...linalg.arrays import Array, Indices, energy, largest
from ...linalg.sensing import DenseSensing
from ...linalg.systems import minimum_norm_solution
from ...result import Step, converted
from ...supports.learning import heavy_tailed_means
from ...supports.problem import Fit, Normalised
from ...supports.search import search
from ...supports.uncertainty import power_law_score
from ..exact_fit import exact_fit, sparsest_by_search, without_round_off
from . import thresholds
from .attempt import Attempt
from .best_support import BestSupport
from .candidate import LEAST_SQUARES, SEARCH, TAIL, VAMP, Refit, of_attempt, of_fit
from .choice import Candidates
from .vamp import Group, Tuning


def by_enumeration(candidates: Candidates) -> Iterator[Step]:
    """All columns at once where that is one fit; or, with few columns, every small support."""
    problem, x = candidates.problem, None
    if isinstance(problem.sensing, DenseSensing) and problem.most_columns == problem.n:
        x = exact_fit(problem.sensing, problem.b, np.arange(problem.n), np.zeros(problem.n))
    elif isinstance(problem.sensing, DenseSensing) and problem.n <= thresholds.TINY_COLUMNS:
        x = sparsest_by_search(problem.sensing, problem.b, problem.most_columns)
    if x is not None and not (problem.nonnegative and x.min() < 0):
        yield from _take_exact(candidates, x, SEARCH)


def by_search(candidates: Candidates, start: Indices | None = None, thorough: bool = True) -> Iterator[Step]:
    problem = candidates.problem
    candidates.was_searched_thoroughly |= thorough
    starts, share = ([], thresholds.SEARCH_SHARE) if start is None else ([start], thresholds.CHECK_SHARE)
    steps = search(problem, starts, thorough, share)
    fits = yield from converted(steps, partial(_step_of, problem))
    if fits:
        _offer(candidates, fits, SEARCH)


def by_vamp(tuning: Tuning, candidates: Candidates) -> Iterator[Step]:
    """One run, which the search then checks."""
    problem = candidates.problem
    attempt = Attempt(problem, candidates.groups, _for(problem, tuning))
    refit = None  # A second run would say nothing of one that the budget cut short.
    with problem.budget.allowing(thresholds.RUN_SHARE):
        for state in attempt.states():
            detail = {"r": state.r, "probability": state.probability}
            residual = problem.sensing.residual(state.x, problem.b)
            yield Step(state.x, residual, float(state.probability.sum()), eta=state.eta, detail=detail)
        refit = _again(candidates.groups, partial(_vamp_alone, tuning))
    if attempt.exact is not None:
        yield from _take_exact(candidates, attempt.exact, VAMP)
    if attempt.exact is not None or attempt.state is None or tuning.perturbation:  # A shaken run overfits.
        return
    candidates.all.append(candidate := of_attempt(attempt, refit))
    candidates.has_settled_run |= attempt.settled
    candidates.is_mostly_small = (
        power_law_score(np.abs(attempt.best.r) / math.sqrt(attempt.best.t)) > thresholds.COMPRESSIBLE_LEAD
    )
    # With an operator, a search takes many products, so VAMP is taken at its word where it is at home.
    is_at_home = attempt.looks_right and candidates.suits_vamp and problem.rank > thresholds.FEW_MEASUREMENTS
    if len(candidates.groups) == 1 and (problem.is_stored or not is_at_home):
        start = largest(np.abs(attempt.best.x), min(len(attempt.support) + 2, problem.most_columns))
        yield from by_search(candidates, start, thorough=False)
        is_borne_out = candidate.passes_own_test and not (
            candidates.best_support and candidates.best_support.contradicts(candidate.x)
        )
        if not candidates.was_searched_thoroughly and not is_borne_out:
            yield from by_search(candidates, start)


def _vamp_alone(tuning: Tuning, candidates: Candidates) -> Iterator[Step]:
    attempt = Attempt(candidates.problem, candidates.groups, _for(candidates.problem, tuning))
    for state in attempt.states():
        yield Step(state.x, state.prediction_error)
    candidates.all.append(of_attempt(attempt, refit=None))


def _for(problem: Normalised, tuning: Tuning) -> Tuning:
    if tuning is not thresholds.QUICK:
        return tuning
    return (
        thresholds.QUICK_POSITIVE
        if problem.nonnegative
        else thresholds.QUICK
        if problem.parts == 1
        else thresholds.QUICK_COMPLEX
    )


def by_heavy_tails(candidates: Candidates) -> Iterator[Step]:
    assert candidates.best_support
    return _follow_the_tail(
        thresholds.FIRST_NOISE_SHARE * candidates.best_support.uncertainty.noise_variance, candidates
    )


def _follow_the_tail(noise: float, candidates: Candidates) -> Iterator[Step]:
    problem, runs = candidates.problem, candidates.found_by(VAMP)
    assert isinstance(problem.sensing, DenseSensing)
    # Small and large are meant in the caller's units: on a faint column, a faint trace is a large entry.
    lengths = problem.to_caller.min() / problem.to_caller
    means = heavy_tailed_means(problem.sensing.matrix * lengths, problem.b, noise, problem.budget)
    fit = None
    with problem.budget.allowing(1):
        for in_callers_units, learned_noise in means:  # noqa: B007
            x = in_callers_units * lengths
            if runs and candidates.suits_vamp:
                x = x + thresholds.VAMPS_WEIGHT * (runs[0].x - x)
            yield _step_of(problem, fit := problem.fit_of(np.maximum(x, 0) if problem.nonnegative else x))
    if fit:
        candidate = of_fit(problem, fit, TAIL, _again(candidates.groups, partial(_follow_the_tail, noise)))
        held = candidates.best_support.fit.spread(problem.n) != 0 if candidates.best_support else candidate.probability
        candidates.all.append(
            replace(
                candidate,
                probability=held * 1.0,
                noise_variance=learned_noise,
                is_compressible=True,
                prediction_error=0.0,
            )
        )


def by_least_squares(candidates: Candidates) -> Iterator[Step]:
    problem = candidates.problem
    x = without_round_off(minimum_norm_solution(problem.sensing, problem.b), np.ones(problem.n))
    while problem.nonnegative and x.min() < 0:
        x = problem.sensing.least_squares(np.flatnonzero(x > 0), problem.b, start=x)
    fit, spectrum = problem.fit_of(x), problem.system.spectrum
    yield _step_of(problem, fit)
    if problem.m > problem.n:
        variance = fit.rss / (problem.m - problem.n) * float(spectrum.counts @ (1 / spectrum.values))
        passes_own_test = variance < thresholds.BELIEVABLE_ERROR**2 * energy(x)
        candidates.all.insert(
            0, of_fit(problem, fit, LEAST_SQUARES, _again(candidates.groups, by_least_squares), passes_own_test)
        )
        return
    # A square A fits any b, and has no row to spare. So this stands untested, if b looks dense and free of noise.
    looks_noisy = problem.dense_scores[0] > problem.dense_score + thresholds.NOISY_LEAD
    if (
        problem.is_exact(fit)
        and not looks_noisy
        and not (candidates.best_support and problem.beats_chance(candidates.best_support.fit))
    ):
        candidates.all.insert(0, of_fit(problem, fit, LEAST_SQUARES, refit=None, passes_own_test=True))


def _take_exact(candidates: Candidates, x: Array, found_by: str) -> Iterator[Step]:
    """An exact fit can be bettered only if some other column is a mix of its own."""
    problem, fit = candidates.problem, candidates.problem.fit_of(x)
    _offer(candidates, [fit], found_by)
    if problem.is_stored and len(fit.support) < problem.rank < problem.n:
        probe = np.random.default_rng(0).standard_normal(problem.m).astype(problem.b.dtype)
        outside = probe - problem.sensing.forward(problem.sensing.least_squares(fit.support, probe))
        if np.sum(np.abs(problem.sensing.adjoint(outside)) < 1e-9) > len(fit.support):
            yield from by_search(candidates, fit.support)


def _offer(candidates: Candidates, fits: list[Fit], found_by: str) -> None:
    """The first of `fits` becomes the yardstick, and takes the last one's place as a candidate, if it scores better."""
    best, *rivals = fits
    if len(best.support) and (not candidates.best_support or best.score < candidates.best_support.fit.score - 1e-6):
        candidates.best_support = BestSupport(candidates.problem, best, rivals)
        candidates.all = [candidate for candidate in candidates.all if candidate.found_by != SEARCH]
        candidates.all.append(of_fit(candidates.problem, best, found_by, _again(candidates.groups, by_search)))


def _step_of(problem: Normalised, fit: Fit) -> Step:
    return Step(fit.spread(problem.n), fit.rss, len(fit.support))


def _again(groups: list[Group], run: Callable[[Candidates], Iterator[Step]]) -> Refit:
    def refit(problem: Normalised) -> Generator[Step, None, Array]:
        yield from run(fresh := Candidates(problem, groups))
        return fresh.all[-1].x if fresh.all else np.zeros(problem.n)

    return refit
