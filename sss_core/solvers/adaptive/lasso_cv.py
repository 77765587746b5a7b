"""The last resort: fit the lasso by cross-validation, and compare the candidates with it on the held-back rows."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from ...linalg.arrays import Array
from ...result import Step
from ...supports.groups import Groups
from ...supports.problem import Normalised
from ..fista import descend
from ..stepping import Stepper
from . import thresholds
from .candidate import L1, SEARCH, Candidate, Refit, of_fit
from .choice import Candidates, Rating


def best_by_cross_validation(candidates: Candidates) -> Generator[Step, None, Candidate]:
    """Return whichever predicts held-back rows best: the best candidate of each kind, or the lasso."""
    problem = candidates.problem
    folds = folds_of(problem)
    x, lasso_errors = yield from _lasso_cv(problem, folds)
    if _wants_group_lasso(candidates):
        grouped, errors = yield from _lasso_cv(problem, folds, problem.groups)
        if improvement(errors, lasso_errors) > -thresholds.CLEAR_IMPROVEMENT:
            x, lasso_errors = grouped, errors
    lasso = of_fit(problem, problem.fit_of(x), L1, refit=None)
    winner, winners_errors = lasso, None
    for candidate in (*_best_of_each_kind(candidates), lasso):
        if candidate is lasso:
            errors = lasso_errors
        else:
            errors = yield from _held_back_errors(problem, candidate, folds, lasso_errors)
        if winners_errors is None or improvement(errors, winners_errors) > _margin(candidates, winner):
            winner, winners_errors = candidate, errors
    return winner


def _wants_group_lasso(candidates: Candidates) -> bool:
    """Unless the groups are bands, the group lasso is fitted too, and replaces the lasso if it is not clearly worse."""
    return candidates.problem.groups is not None and not candidates.has_bands


def _margin(candidates: Candidates, winner: Candidate) -> float:
    """Return the improvement, in standard errors, that another candidate needs to replace the winner so far."""
    if _wins_ties(candidates, winner):
        return thresholds.CLEAR_IMPROVEMENT
    return -thresholds.CLEAR_IMPROVEMENT if _loses_ties(candidates, winner) else 0.0


def _wins_ties(candidates: Candidates, candidate: Candidate) -> bool:
    """A credible candidate is replaced only by a clearly better one."""
    return candidates.rating(candidate) >= Rating.CREDIBLE


def _loses_ties(candidates: Candidates, candidate: Candidate) -> bool:
    """A support with distant rivals may be the wrong one of them, so it must be clearly better to win."""
    support = candidates.best_support
    return candidate.found_by == SEARCH and support is not None and support.scatter > thresholds.CREDIBLE_ERROR


def _best_of_each_kind(candidates: Candidates) -> Iterator[Candidate]:
    """Yield the best candidate of each kind (VAMP, search and so on), from the best kind to the worst."""
    left = [candidate for candidate in candidates.all if candidates.rating(candidate) > Rating.REJECTED]
    while left:
        yield (best := candidates.best(left))
        left = [other for other in left if other.kind != best.kind and not _is_chance(candidates, other)]


def _is_chance(candidates: Candidates, candidate: Candidate) -> bool:
    """A support that does not beat chance is left out, unless it is the best candidate of all."""
    return candidate.found_by == SEARCH and not candidates.support_beats_chance


def improvement(errors: Array, others: Array) -> float:
    """Return by how many standard errors `errors` are smaller than `others`, on the rows where neither is NaN."""
    gains = (others - errors)[~np.isnan(others - errors)]
    return float(gains.sum() / (gains.std() * math.sqrt(len(gains)) + 1e-300)) if len(gains) else 0.0


def folds_of(problem: Normalised) -> Array:
    """Return a column for each fold, true on the rows that it holds back. With many rows, fewer folds are used."""
    count = min(math.ceil(thresholds.ROWS_HELD_BACK * thresholds.FOLDS / problem.m), thresholds.FOLDS, problem.m)
    return np.random.default_rng(0).permutation(problem.m)[:, None] % thresholds.FOLDS == np.arange(count)


def _lasso_cv(
    problem: Normalised, folds: Array, groups: Groups | None = None
) -> Generator[Step, None, tuple[Array, Array]]:
    """Return the lasso's x at the λ that predicts held-back rows best, and the squared error of each such row."""
    zero = problem.fit_of(np.zeros(problem.n, dtype=problem.b.dtype))
    errors_of_zero = np.where(folds.any(axis=1), np.abs(problem.b) ** 2, np.nan)
    best_predicting, least_errors, best_scoring = zero, errors_of_zero, zero
    stale = 0
    with problem.budget.allowing(thresholds.LASSO_SHARE):
        for x, errors in _lasso_path(problem, folds, groups):
            fit = problem.fit_of(x)
            yield Step(x, fit.rss, len(fit.support))
            is_progress = np.nansum(errors) < (1 - thresholds.PROGRESS) * np.nansum(least_errors)
            if np.nansum(errors) < np.nansum(least_errors):
                best_predicting, least_errors = fit, errors
            if 2 * len(fit.support) < problem.m and fit.score < best_scoring.score:
                best_scoring, is_progress = fit, True
            stale = 0 if is_progress else stale + 1
            if stale > thresholds.LASSO_PATIENCE:
                break
    if best_scoring is not zero and _predicts_nothing(least_errors, errors_of_zero):
        return best_scoring.spread(problem.n), least_errors
    return best_predicting.spread(problem.n), least_errors


def _predicts_nothing(errors: Array, errors_of_zero: Array) -> bool:
    """If each row measures its own part of x, no λ predicts held-back rows. The support's score then chooses λ."""
    return improvement(errors, errors_of_zero) < thresholds.CLEAR_IMPROVEMENT


def _lasso_path(problem: Normalised, folds: Array, groups: Groups | None) -> Iterator[tuple[Array, Array]]:
    """Yield x and the held-back errors at each λ.

    The fit to all rows and the fit of each fold are solved together, as the columns of one matrix.
    """
    kept = np.column_stack([np.ones(problem.m), ~folds])
    kept /= np.sqrt(np.maximum(kept.mean(axis=0), 0.5))
    sensing, b, count = problem.sensing, problem.b[:, None], kept.shape[1]
    vector_work = 30 * problem.n * count + 5e4
    affordable = problem.budget.left / (vector_work + 2 * sensing.work_of_each(count))
    for step, is_done in descend(
        lambda x: kept * sensing.forward_each(x),
        lambda y: sensing.adjoint_each(kept * y),
        kept * b,
        curvature=1.0,
        nonnegative=problem.nonnegative,
        most_steps=int(np.clip(affordable / thresholds.LASSO_LAMBDAS, 3, thresholds.LASSO_STEPS)),
        groups=groups,
    ):
        problem.budget.spend(vector_work)
        if is_done:
            squares = np.sum(np.abs(sensing.forward_each(step.x[:, 1:]) - b) ** 2 * folds, axis=1)
            x = step.x.mean(axis=1) if _averages_folds(folds) else step.x[:, 0].copy()
            yield x, np.where(folds.any(axis=1), squares, np.nan)


def _averages_folds(folds: Array) -> bool:
    """If every row is held back once, x is the mean of all the fits. That spreads an entry over similar columns."""
    return folds.shape[1] == thresholds.FOLDS


def _held_back_errors(
    problem: Normalised, candidate: Candidate, folds: Array, lasso_errors: Array
) -> Generator[Step, None, Array]:
    """Run the candidate's strategy again without each fold, and return the squared error of each held-back row.

    It stops as soon as the candidate is plainly better or worse than the lasso. Rows that were not tested are NaN.
    """
    errors, budget = np.full(problem.m, np.nan), problem.budget
    with budget.allowing(thresholds.REFIT_SHARE):
        for held in folds.T:
            if candidate.refit is None:
                break
            x, kept = np.zeros(problem.n), np.flatnonzero(~held)
            if problem.b[kept].any():
                shown = Step(candidate.x, candidate.residual, float(candidate.probability.sum()))
                x = (yield from refitted(candidate.refit, problem.on_rows(kept), shown)) / problem.to_caller
            errors[held] = np.abs(problem.sensing.forward(x) - problem.b)[held] ** 2
            if _needs_no_more_folds(errors, lasso_errors):
                break
    if _uses_own_error_estimate(candidate, errors):
        errors[:] = candidate.prediction_error / problem.m
    return errors


def refitted(refit: Refit, fewer: Normalised, shown: Step) -> Generator[Step, None, Array]:
    """Return the refit's x in the caller's units. Yield `shown` now and then, so that the caller can interrupt."""
    steps, shown_at = Stepper(refit(fewer)), fewer.budget.spent
    while steps.advance():
        if fewer.budget.spent > shown_at + thresholds.WORK_BETWEEN_STEPS:
            yield shown
            shown_at = fewer.budget.spent
    return steps.finish() * fewer.to_caller


def _needs_no_more_folds(errors: Array, lasso_errors: Array) -> bool:
    has_enough_rows = int(np.sum(~np.isnan(errors))) > thresholds.FEWEST_ROWS
    return has_enough_rows and abs(improvement(errors, lasso_errors)) > thresholds.DECISIVE_IMPROVEMENT


def _uses_own_error_estimate(candidate: Candidate, errors: Array) -> bool:
    """If the budget allowed no fold at all, VAMP's own prediction error takes the place of the held-back errors."""
    return bool(np.isnan(errors).all()) and candidate.prediction_error < math.inf
