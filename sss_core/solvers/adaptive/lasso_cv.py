"""The floor: a plain ℓ1 fit, and a contest with it on rows that nobody was fitted to."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from ...linalg.arrays import Array
from ...result import Step
from ...supports.problem import Normalised
from ..fista import descend
from ..stepping import Stepper
from . import thresholds
from .candidate import L1, SEARCH, Candidate, of_fit
from .choice import Candidates, Rating


def best_by_cross_validation(candidates: Candidates) -> Generator[Step, None, Candidate]:
    """The winner. The leader of each kind enters, and a believed one gives way only to a clearly better one."""
    problem = candidates.problem
    folds = _folds_of(problem)
    x, plain_errors = yield from _lasso_cv(problem, folds)
    plain = of_fit(problem, problem.fit_of(x), L1, refit=None)
    winner, least = plain, None
    for candidate in (*_best_of_each_kind(candidates), plain):
        errors = (
            plain_errors
            if candidate is plain
            else (yield from _held_back_errors(problem, candidate, folds, plain_errors))
        )
        if least is None or _lead(errors, least) > _margin(candidates, winner):
            winner, least = candidate, errors
    return winner


def _margin(candidates: Candidates, holder: Candidate) -> float:
    """The lead that unseats it. One support among many as good is a gamble, so a tie goes against it."""
    if candidates.rating(holder) >= Rating.CREDIBLE:
        return thresholds.CLEARLY
    is_gamble = (
        holder.found_by == SEARCH
        and candidates.best_support
        and candidates.best_support.scatter > thresholds.BELIEVABLE_ERROR
    )
    return -thresholds.CLEARLY if is_gamble else 0.0


def _best_of_each_kind(candidates: Candidates) -> Iterator[Candidate]:
    """The best first. A support that does not beat chance enters only if nothing else leads."""
    left = [candidate for candidate in candidates.all if candidates.rating(candidate) > Rating.REJECTED]
    is_chance = not (candidates.best_support and candidates.problem.beats_chance(candidates.best_support.fit))
    while left:
        yield (best := candidates.best(left))
        left = [c for c in left if c.found_by != best.found_by and not (c.found_by == SEARCH and is_chance)]


def _lead(errors: Array, others: Array) -> float:
    """By how many standard errors the first are smaller, on the rows that both have."""
    gains = (others - errors)[~np.isnan(others - errors)]
    return float(gains.sum() / (gains.std() * math.sqrt(len(gains)) + 1e-300)) if len(gains) else 0.0


def _folds_of(problem: Normalised) -> Array:
    """A column for each fold, true on the rows that it holds back. With many rows, fewer folds are enough."""
    count = min(math.ceil(thresholds.ROWS_HELD_BACK * thresholds.FOLDS / problem.m), thresholds.FOLDS, problem.m)
    return np.random.default_rng(0).permutation(problem.m)[:, None] % thresholds.FOLDS == np.arange(count)


def _lasso_cv(problem: Normalised, folds: Array) -> Generator[Step, None, tuple[Array, Array]]:
    """The lasso on unit columns, at the λ that predicts best; and each held-back row's squared error.

    Where each row sees its own part of x, none predicts another, and λ is chosen by the score of a support instead.
    """
    best = shortest = nothing = problem.fit_of(np.zeros(problem.n, dtype=problem.b.dtype))
    least = of_nothing = np.where(folds.any(axis=1), np.abs(problem.b) ** 2, np.nan)
    stale = 0
    with problem.budget.allowing(thresholds.L1_SHARE):
        for x, errors in _path(problem, folds):
            fit = problem.fit_of(x)
            yield Step(x, fit.rss, len(fit.support))
            is_progress = np.nansum(errors) < (1 - thresholds.PROGRESS) * np.nansum(least)
            if np.nansum(errors) < np.nansum(least):
                best, least = fit, errors
            if 2 * len(fit.support) < problem.m and fit.score < shortest.score:
                shortest, is_progress = fit, True
            if (stale := 0 if is_progress else stale + 1) > thresholds.L1_PATIENCE:
                break
    is_blind = shortest is not nothing and _lead(least, of_nothing) < thresholds.CLEARLY
    return (shortest if is_blind else best).spread(problem.n), least


def _path(problem: Normalised, folds: Array) -> Iterator[tuple[Array, Array]]:
    """x and the held-back errors at each λ. The fit to all rows and those of the folds are the columns of one matrix.

    Where the folds go round all rows, x is their mean, which hedges between columns that are alike.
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
        most_steps=int(np.clip(affordable / thresholds.L1_LAMBDAS, 3, thresholds.L1_STEPS)),
    ):
        problem.budget.spend(vector_work)
        if is_done:
            squares = np.sum(np.abs(sensing.forward_each(step.x[:, 1:]) - b) ** 2 * folds, axis=1)
            x = step.x.mean(axis=1) if count > thresholds.FOLDS else step.x[:, 0].copy()
            yield x, np.where(folds.any(axis=1), squares, np.nan)


def _held_back_errors(
    problem: Normalised, candidate: Candidate, folds: Array, to_beat: Array
) -> Generator[Step, None, Array]:
    """Its strategy is run afresh without each fold, until the outcome is plain. Other rows are NaN."""
    errors, budget = np.full(problem.m, np.nan), problem.budget
    with budget.allowing(thresholds.REDO_SHARE):
        for held in folds.T:
            if candidate.refit is None:
                break
            x, kept = np.zeros(problem.n), np.flatnonzero(~held)
            if problem.b[kept].any():
                fewer = problem.on_rows(kept)
                steps, shown_at = Stepper(candidate.refit(fewer)), budget.spent
                while steps.advance():
                    if budget.spent > shown_at + thresholds.WORK_BETWEEN_STEPS:  # so that the caller can interrupt
                        yield Step(candidate.x, candidate.residual, float(candidate.probability.sum()))
                        shown_at = budget.spent
                x = steps.finish() * fewer.to_caller / problem.to_caller
            errors[held] = np.abs(problem.sensing.forward(x) - problem.b)[held] ** 2
            if np.sum(~np.isnan(errors)) > thresholds.FEWEST_ROWS and abs(_lead(errors, to_beat)) > thresholds.PLAINLY:
                break
    if np.isnan(errors).all() and candidate.prediction_error < math.inf:
        errors[:] = (
            candidate.prediction_error / problem.m
        )  # VAMP's own measure stands in for what the budget did not allow
    return errors
