"""The ways to find a candidate. Each one yields its steps, and adds what it finds to the candidates."""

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
from .bands import gain_over_blocks
from .best_support import BestSupport
from .candidate import LEAST_SQUARES, SEARCH, TAIL, VAMP, Candidate, Refit, of_attempt, of_fit
from .choice import Candidates
from .vamp import Grouping, Tuning


def by_enumeration(candidates: Candidates) -> Iterator[Step]:
    """Look for an exact fit: on all columns at once if A is tall, and otherwise on every small support."""
    problem = candidates.problem
    assert isinstance(problem.sensing, DenseSensing)
    if problem.most_columns == problem.n:
        x = exact_fit(problem.sensing, problem.b, np.arange(problem.n), np.zeros(problem.n))
    else:
        x = sparsest_by_search(problem.sensing, problem.b, problem.most_columns)
    if x is not None and not (problem.nonnegative and x.min() < 0):
        yield from _add_exact_fit(candidates, x, SEARCH)


def by_search(candidates: Candidates, start: Indices | None = None, thorough: bool = True) -> Iterator[Step]:
    """Search over supports, from `start` if it is given. A thorough search also makes starts of its own."""
    problem = candidates.problem
    candidates.was_searched_thoroughly |= thorough
    starts, share = ([], thresholds.SEARCH_SHARE) if start is None else ([start], thresholds.CHECK_SHARE)
    fits = yield from converted(search(problem, starts, thorough, share), partial(_step_of, problem))
    if fits:
        _update_best_support(candidates, fits, SEARCH)


def by_vamp(tuning: Tuning, candidates: Candidates) -> Generator[Step, None, bool]:
    """Run VAMP once, and check its answer by a search that starts from its support. Return whether the run settled."""
    problem = candidates.problem
    attempt = Attempt(problem, tuning)
    refit = None  # This stays None if the budget cuts the run short, since such a run cannot be repeated.
    with problem.budget.allowing(thresholds.RUN_SHARE):
        for state in attempt.states():
            detail = {"r": state.r, "probability": state.probability}
            residual = problem.sensing.residual(state.x, problem.b)
            yield Step(state.x, residual, float(state.probability.sum()), eta=state.eta, detail=detail)
        refit = refit_by(partial(_by_unchecked_vamp, tuning))
    if attempt.exact is not None:
        yield from _add_exact_fit(candidates, attempt.exact, VAMP)
        return True
    if attempt.state is None or tuning.perturbation:  # A perturbed run overfits, so only its exact fits are used.
        return False
    if tuning.grouping == Grouping.BANDS:
        candidates.has_bands |= _needs_bands(attempt)
    candidates.all.append(candidate := of_attempt(attempt, refit))
    heights = np.abs(attempt.best.r) / math.sqrt(attempt.best.t)
    candidates.vamp_saw_power_law = power_law_score(heights) > thresholds.COMPRESSIBLE_SCORE
    if _wants_check(candidates, attempt):
        start = largest(np.abs(attempt.best.x), min(len(attempt.support) + 2, problem.most_columns))
        yield from by_search(candidates, start, thorough=False)
        if _wants_thorough_check(candidates, candidate):
            yield from by_search(candidates, start)
    return attempt.settled


def _needs_bands(attempt: Attempt) -> bool:
    """A prior for each group overfits, so its run is trusted only if one shared prior would explain r clearly worse."""
    assert attempt.problem.groups
    return gain_over_blocks(attempt.problem.groups, attempt.best) > 0


def _wants_check(candidates: Candidates, attempt: Attempt) -> bool:
    """A search with an operator takes many products, so it is skipped if VAMP's answer can be trusted without it."""
    problem = candidates.problem
    is_trusted = attempt.is_plausible and candidates.suits_vamp and problem.rank > thresholds.FEW_MEASUREMENTS
    return problem.is_stored or not (is_trusted or attempt.tuning.grouping == Grouping.BANDS)


def _wants_thorough_check(candidates: Candidates, run: Candidate) -> bool:
    """Search thoroughly, once at most, if the run failed its own test or the quick search contradicts it."""
    return not candidates.was_searched_thoroughly and (not run.passes_own_test or candidates.is_contradicted(run))


def _by_unchecked_vamp(tuning: Tuning, candidates: Candidates) -> Iterator[Step]:
    attempt = Attempt(candidates.problem, tuning)
    for state in attempt.states():
        yield Step(state.x, state.prediction_error)
    candidates.all.append(of_attempt(attempt, refit=None))


def by_heavy_tails(candidates: Candidates) -> Iterator[Step]:
    """Estimate a compressible x under a heavy-tailed prior."""
    assert candidates.best_support
    noise = thresholds.FIRST_NOISE_SHARE * candidates.best_support.uncertainty.noise_variance
    return _by_heavy_tails_from(noise, candidates)


def _by_heavy_tails_from(noise: float, candidates: Candidates) -> Iterator[Step]:
    problem = candidates.problem
    assert isinstance(problem.sensing, DenseSensing)
    # Give the columns back their relative lengths, because x is compressible in the caller's units.
    lengths = problem.to_caller.min() / problem.to_caller
    means = heavy_tailed_means(problem.sensing.matrix * lengths, problem.b, noise, problem.budget)
    fit = None
    with problem.budget.allowing(1):
        for in_callers_units, learned_noise in means:  # noqa: B007
            x = in_callers_units * lengths
            fit = problem.fit_of(np.maximum(x, 0) if problem.nonnegative else x)
            yield _step_of(problem, fit)
    if not fit:
        return
    candidate = of_fit(problem, fit, TAIL, refit_by(partial(_by_heavy_tails_from, noise)))
    if candidates.best_support:  # Every entry is non-zero, so the best support says which of them matter.
        candidate = replace(candidate, probability=(candidates.best_support.fit.spread(problem.n) != 0).astype(float))
    candidates.all.append(replace(candidate, noise_variance=learned_noise, is_compressible=True, prediction_error=0.0))


def by_least_squares(candidates: Candidates) -> Iterator[Step]:
    """Fit all columns. The candidate goes first in the list, so that it loses any tie to a sparse one."""
    problem = candidates.problem
    x = without_round_off(minimum_norm_solution(problem.sensing, problem.b), np.ones(problem.n))
    while problem.nonnegative and x.min() < 0:
        x = problem.sensing.least_squares(np.flatnonzero(x > 0), problem.b, start=x)
    fit, spectrum = problem.fit_of(x), problem.system.spectrum
    yield _step_of(problem, fit)
    if problem.m > problem.n:
        variance = fit.rss / (problem.m - problem.n) * float(spectrum.counts @ (1 / spectrum.values))
        is_precise = variance < thresholds.CREDIBLE_ERROR**2 * energy(x)
        refit = refit_by(by_least_squares)
        candidates.all.insert(0, of_fit(problem, fit, LEAST_SQUARES, refit, passes_own_test=is_precise))
    elif problem.is_exact(fit) and not _is_unsafe_to_invert(candidates):
        candidates.all.insert(0, of_fit(problem, fit, LEAST_SQUARES, refit=None, passes_own_test=True))


def _is_unsafe_to_invert(candidates: Candidates) -> bool:
    """A square A fits any b, and has no spare row to test that fit. So it is refused if b looks noisy or sparse."""
    problem = candidates.problem
    looks_noisy = problem.dense_scores[0] > problem.dense_score + thresholds.NOISY_SCORE
    return looks_noisy or candidates.support_beats_chance


def _add_exact_fit(candidates: Candidates, x: Array, found_by: str) -> Iterator[Step]:
    fit = candidates.problem.fit_of(x)
    _update_best_support(candidates, [fit], found_by)
    if _may_have_sparser_fit(candidates.problem, fit):
        yield from by_search(candidates, fit.support)


def _may_have_sparser_fit(problem: Normalised, fit: Fit) -> bool:
    """Whether another column lies in the span of an exact fit's columns, and so could replace several of them."""
    if not (problem.is_stored and len(fit.support) < problem.rank < problem.n):
        return False
    probe = np.random.default_rng(0).standard_normal(problem.m).astype(problem.b.dtype)
    outside = probe - problem.sensing.forward(problem.sensing.least_squares(fit.support, probe))
    return bool(np.sum(np.abs(problem.sensing.adjoint(outside)) < 1e-9) > len(fit.support))


def _update_best_support(candidates: Candidates, fits: list[Fit], found_by: str) -> None:
    """If the first of `fits` scores better than the best support so far, it replaces that, as a candidate too."""
    best, *rivals = fits
    if len(best.support) and (not candidates.best_support or best.score < candidates.best_support.fit.score - 1e-6):
        candidates.best_support = BestSupport(candidates.problem, best, rivals)
        candidates.all = [candidate for candidate in candidates.all if candidate.found_by != SEARCH]
        candidates.all.append(of_fit(candidates.problem, best, found_by, refit_by(by_search)))


def _step_of(problem: Normalised, fit: Fit) -> Step:
    return Step(fit.spread(problem.n), fit.rss, len(fit.support))


def refit_by(strategy: Callable[[Candidates], Iterator[Step]]) -> Refit:
    def refit(problem: Normalised) -> Generator[Step, None, Array]:
        yield from strategy(fresh := Candidates(problem))
        return fresh.all[-1].x if fresh.all else np.zeros(problem.n)

    return refit
