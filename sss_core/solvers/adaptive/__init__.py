"""The adaptive solver, told neither K nor σ.

`strategies` find candidates until `choice` holds one to be beyond doubt. Failing that, the best compete with a plain
ℓ1 fit in `floor`. The candidates come from EM-VAMP (Fletcher and Schniter, 2016), a search over supports (after
Soussen, Idier, Brie and Duan, 2011) and the lasso (Tibshirani, 1996). Combining and judging them is ours.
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
from ...supports.problem import Normalised
from ..options import Count, MethodOptions, Positive, Switch
from ..stepping import Stepper
from . import thresholds
from .candidate import L1, LEAST_SQUARES, SEARCH, TAIL, VAMP, Candidate
from .choice import Candidates, Rating
from .lasso_cv import best_by_cross_validation
from .strategy_order import try_strategies
from .vamp import Group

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
    problem = Normalised(sensing, b, options.nonnegative, Budget(options.budget * sensing.cost.solve))
    candidates, column_energy, eta = (
        Candidates(problem, _positions(options.groups)),
        float(np.mean(sensing.column_norms**2)),
        0.0,
    )

    def in_callers_units(step: Step) -> Step:
        """There η is comparable with the SSS schedule."""
        detail = {name: values * problem.to_caller if name == "r" else values for name, values in step.detail.items()}
        residual = step.residual * problem.b_unit**2
        return Step(step.x * problem.to_caller, residual, step.rho, eta=eta * column_energy, detail=detail)

    # The last step, which shows the answer, counts as an iteration too.
    steps, most = Stepper(_decide(candidates)), max(options.max_iterations - 1, 1)
    while steps.count < most and (step := steps.advance()):
        eta = step.eta or eta
        yield in_callers_units(step)
    limit = "its budget of work was spent" if problem.budget.cut_something_short else ""
    if steps.count >= most:
        problem.budget.units, limit = 0, "it reached the iteration limit"
    winner = steps.finish()

    yield (last := in_callers_units(Step(winner.x, winner.residual, float(winner.probability.sum()))))
    return Result(
        last.x,
        np.flatnonzero((winner.probability > 0.5) & (winner.x != 0)),
        *_judged(candidates, winner, limit),
        sigma_estimate=math.sqrt(winner.noise_variance) * problem.b_unit,
        probability=winner.probability,
        found_by=winner.found_by,
    )


def _decide(candidates: Candidates) -> Generator[Step, None, Candidate]:
    budget = candidates.problem.budget
    budget.kept_back = thresholds.CONTEST_SHARE * budget.units
    yield from try_strategies(candidates)
    budget.kept_back = 0.0
    return candidates.best() if candidates.is_decided else (yield from best_by_cross_validation(candidates))


def _judged(candidates: Candidates, winner: Candidate, limit: str) -> tuple[bool, str]:
    """Whether it converged, and why it stopped."""
    problem, rating = candidates.problem, candidates.rating(winner)
    if rating == Rating.EXACT:
        # Columns that resemble each other can fit any b to rounding error with fewer entries than A's rank.
        if problem.rank < problem.n and problem.columns_resemble and not problem.beats_chance(problem.fit_of(winner.x)):
            return False, "it fits b, but so would many another x"
        return True, "it fits b to rounding error"
    if limit and rating < Rating.CONCLUSIVE:
        return False, f"{limit}, so this is its best answer so far"
    if rating > Rating.REJECTED and candidates.is_credible(winner):
        return True, _REASONS[winner.found_by]
    if winner.found_by == LEAST_SQUARES:
        return False, _REASONS[LEAST_SQUARES]
    return False, "no sparse signal explains b: too few measurements, too much noise, or x is not sparse"


def _positions(labels: ArrayLike | None) -> list[Group]:
    if labels is None:
        return [slice(None)]
    numbers = np.unique(labels, return_inverse=True)[1]
    members = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])
    return [slice(m[0], m[-1] + 1) if m[-1] - m[0] + 1 == len(m) else m for m in members]
