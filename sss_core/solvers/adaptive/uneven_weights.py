"""Let an answer that ignores the rows' weights compete with the one that uses them.

Very uneven weights leave a few rows with nearly all of b. The columns then resemble each other, and the strategies
can miss an x that they would find with equal weights.
"""

from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...linalg.arrays import Array, largest
from ...result import Step, converted
from ...supports.problem import Normalised
from . import thresholds
from .candidate import LEAST_SQUARES, SEARCH, Candidate
from .choice import Candidates
from .lasso_cv import folds_of, improvement, refitted
from .strategies import by_search, refit_by


class Answer(NamedTuple):
    candidates: Candidates
    winner: Candidate

    @property
    def problem(self) -> Normalised:
        return self.candidates.problem


Solver = Callable[[Normalised], Generator[Step, None, Answer]]


def wants_equal_weights_too(weighted: Answer) -> bool:
    """An exact fit needs no rival, and nor does a conclusive answer if the weighted A still suits VAMP."""
    candidates = weighted.candidates
    if weighted.problem.row_scales is None or candidates.has_exact_fit or not weighted.problem.budget.units:
        return False
    return not (candidates.is_decided and candidates.suits_vamp)


def better_with_or_without_weights(weighted: Answer, solver: Solver) -> Generator[Step, None, Answer]:
    """Solve with equal weights too, search the weighted problem from that support, and return the better answer."""
    problem, budget = weighted.problem, weighted.problem.budget
    budget.units *= thresholds.BUDGET_WITH_WEIGHTS
    was_cut_short, budget.cut_something_short = budget.cut_something_short, False
    shown = Step(weighted.winner.x, weighted.winner.residual, float(weighted.winner.probability.sum()))
    plain = yield from converted(solver(problem.with_equal_weights()), lambda _: shown)
    is_confirmed = plain.candidates.is_decided
    plain_was_cut_short, budget.cut_something_short = budget.cut_something_short, False

    candidates = weighted.candidates
    yield from _search_from(plain.winner.x * plain.problem.to_caller, plain.winner.probability, candidates)
    if candidates.all and candidates.rating(candidates.best()) > candidates.rating(weighted.winner):
        weighted, was_cut_short = Answer(candidates, candidates.best()), budget.cut_something_short

    is_plain_better = yield from _is_better(plain, weighted, shown)
    # An answer that holds its own against a conclusive one did not need the work that the budget denied it.
    budget.cut_something_short = plain_was_cut_short if is_plain_better else was_cut_short and not is_confirmed
    return plain if is_plain_better else weighted


def _search_from(x: Array, probability: Array, candidates: Candidates) -> Iterator[Step]:
    count = min(int(np.sum(probability > 0.5)), candidates.problem.most_columns)
    return by_search(candidates, largest(np.abs(x), count), thorough=False)


def _is_better(plain: Answer, weighted: Answer, shown: Step) -> Generator[Step, None, bool]:
    """Whether the answer with equal weights predicts held-back rows clearly better, or else is rated higher."""
    if weighted.winner.found_by in (SEARCH, LEAST_SQUARES) and weighted.winner.x[plain.winner.x != 0].all():
        return False  # With those columns and more, weighted least squares is the better fit.
    problem, refit = weighted.problem, weighted.winner.refit
    errors = np.full((2, problem.m), np.nan)
    with problem.budget.allowing(1):
        for held in folds_of(problem).T:
            kept = np.flatnonzero(~held)
            if not (plain.winner.refit and refit and problem.b[kept].any()):
                break
            first = yield from refitted(plain.winner.refit, plain.problem.on_rows(kept), shown)
            if weighted.winner.found_by == SEARCH:
                refit = refit_by(partial(_search_from, first, plain.winner.probability))
            second = yield from refitted(refit, problem.on_rows(kept), shown)
            for row, x in zip(errors, (first, second), strict=True):
                row[held] = np.abs(problem.sensing.forward(x / problem.to_caller) - problem.b)[held] ** 2
    if np.isnan(errors[1]).all():
        return plain.candidates.rating(plain.winner) > weighted.candidates.rating(weighted.winner)
    # Divide each row's two errors by their sum, so that neither the precise rows nor the noisy ones decide alone.
    return improvement(*(errors / (errors.sum(axis=0) + 1e-300))) > thresholds.CLEAR_IMPROVEMENT
