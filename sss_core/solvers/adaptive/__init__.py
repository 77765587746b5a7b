"""The adaptive solver, which is given neither K nor σ.

It tries the strategies in `strategy_order`, each of which adds a candidate for x, until `choice` rates a candidate as
conclusive. If none is, `lasso_cv` compares the best candidates with the lasso by cross-validation.

The candidates come from EM-VAMP (Fletcher and Schniter, 2016), a search over supports (after Soussen, Idier, Brie and
Duan, 2011) and the lasso (Tibshirani, 1996). Combining and rating them is ours. Each strategy and each exception to a
rule is switched on by a small named function, so that `benchmarks/ablation.py` can measure what it is worth.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...linalg.arrays import Array
from ...linalg.sensing import Sensing
from ...linalg.work import Budget
from ...result import Iterations, Result, Step
from ...supports.groups import Groups
from ...supports.problem import Normalised
from ..options import Count, MethodOptions, Positive, Switch
from ..stepping import Stepper
from . import thresholds
from .candidate import L1, LEAST_SQUARES, SEARCH, TAIL, VAMP, Candidate
from .choice import Candidates, Rating
from .lasso_cv import best_by_cross_validation
from .strategy_order import try_strategies
from .uneven_weights import Answer, better_with_or_without_weights, wants_equal_weights_too

_REASONS = {
    VAMP: "the estimate settled",
    SEARCH: "no better support was found",
    TAIL: "x is compressible, with many small entries",
    LEAST_SQUARES: "no sparse answer stood out, so this is ordinary least squares",
    L1: "a plain ℓ1 fit predicted held-back rows best",
}


@dataclass(frozen=True)
class Options(MethodOptions):
    groups: ArrayLike | None = None
    max_iterations: Count = 2000
    nonnegative: Switch = False
    budget: Positive = 1.0

    def check_against(self, shape: tuple[int, int]) -> None:
        if self.groups is not None and np.shape(self.groups) != shape[1:]:
            raise ValueError(f"groups must hold one label for each of A's {shape[1]} columns.")


def iterate(sensing: Sensing, b: Array, options: Options) -> Iterations:
    budget = Budget(options.budget * sensing.cost.solve)
    problem = Normalised(sensing, b, options.nonnegative, budget, Groups.of(options.groups))
    column_energy, eta = float(np.mean(sensing.column_norms**2)), 0.0

    def in_callers_units(step: Step) -> Step:
        """Undo the normalisation of a step. That also makes its η comparable with the η of SSS's schedule."""
        detail = {name: values * problem.to_caller if name == "r" else values for name, values in step.detail.items()}
        residual = step.residual * problem.b_unit**2
        return Step(step.x * problem.to_caller, residual, step.rho, eta=eta * column_energy, detail=detail)

    # One iteration is reserved for the last step, which shows the answer.
    steps, most = Stepper(_answer(problem)), max(options.max_iterations - 1, 1)
    while steps.count < most and (step := steps.advance()):
        eta = step.eta or eta
        yield in_callers_units(step)
    limit = "its budget of work was spent" if problem.budget.cut_something_short else ""
    if steps.count >= most:
        # With no budget left, every strategy ends at once, and the best candidate so far is chosen.
        problem.budget.units, limit = 0, "it reached the iteration limit"
    candidates, winner = steps.finish()
    converged, reason = _verdict(candidates, winner, limit)
    x, residual, sigma = winner.x, winner.residual, math.sqrt(winner.noise_variance) * candidates.problem.b_unit
    if candidates.problem is not problem:
        assert problem.row_scales is not None
        x = x * candidates.problem.to_caller / problem.to_caller
        residual, sigma = problem.sensing.residual(x, problem.b), sigma / math.sqrt(np.mean(problem.row_scales**-2))
        reason += " (with equal weights, which gave the better answer)"

    yield (last := in_callers_units(Step(x, residual, float(winner.probability.sum()))))
    return Result(
        last.x,
        np.flatnonzero((winner.probability > 0.5) & (winner.x != 0)),
        converged,
        reason,
        sigma_estimate=sigma,
        probability=winner.probability,
        found_by=winner.found_by,
    )


def _answer(problem: Normalised) -> Generator[Step, None, Answer]:
    answer = yield from _find_and_choose(problem)
    if wants_equal_weights_too(answer):
        return (yield from better_with_or_without_weights(answer, _find_and_choose))
    return answer


def _find_and_choose(problem: Normalised) -> Generator[Step, None, Answer]:
    candidates, budget = Candidates(problem), problem.budget
    budget.reserved = thresholds.CROSS_VALIDATION_SHARE * budget.units
    yield from try_strategies(candidates)
    budget.reserved = 0.0
    if _wants_cross_validation(candidates) or not candidates.all:
        return Answer(candidates, (yield from best_by_cross_validation(candidates)))
    return Answer(candidates, candidates.best())


def _wants_cross_validation(candidates: Candidates) -> bool:
    return not candidates.is_decided


def _verdict(candidates: Candidates, winner: Candidate, limit: str) -> tuple[bool, str]:
    """Return whether the solver converged, and why it stopped. `limit` names any limit that it ran into."""
    rating = candidates.rating(winner)
    if rating == Rating.EXACT:
        if _is_exact_by_chance(candidates.problem, winner.x):
            return False, "it fits b, but so would many another x"
        return True, "it fits b to rounding error"
    if limit and rating < Rating.CONCLUSIVE:
        return False, f"{limit}, so this is its best answer so far"
    if rating > Rating.REJECTED and candidates.is_credible(winner):
        return True, _REASONS[winner.found_by]
    if winner.found_by == LEAST_SQUARES:
        return False, _REASONS[LEAST_SQUARES]
    return False, "no sparse signal explains b: too few measurements, too much noise, or x is not sparse"


def _is_exact_by_chance(problem: Normalised, x: Array) -> bool:
    """Whether an exact fit proves nothing. Similar columns can fit any b with fewer entries than A's rank."""
    return problem.rank < problem.n and problem.columns_resemble and not problem.beats_chance(problem.fit_of(x))
