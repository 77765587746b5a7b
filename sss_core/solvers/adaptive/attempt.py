"""One attempt with VAMP: run it until it settles, stalls or leads to an exact fit."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...linalg.arrays import Array, Indices, energy, largest
from ...supports.problem import Normalised
from ..exact_fit import exact_fit
from . import thresholds
from .prior import Shape
from .vamp import Group, Run, State, Tuning


@dataclass
class Attempt:
    """Kept up to date as it runs, so that it can be cut short at any step."""

    problem: Normalised
    groups: list[Group]
    tuning: Tuning
    state: State | None = None  # the one to answer with
    settled: bool = False
    exact: Array | None = None

    @property
    def best(self) -> State:
        assert self.state is not None
        return self.state

    @property
    def is_compressible(self) -> bool:
        return self.tuning.shape == Shape.COMPRESSIBLE

    @property
    def support(self) -> Indices:
        return np.flatnonzero(self.best.probability > 0.5)

    @property
    def looks_right(self) -> bool:
        return self._looks_right(self.best)

    @property
    def passes_own_test(self) -> bool:
        return self.settled and self.looks_right

    def states(self) -> Iterator[State]:
        n, tuning = self.problem.n, self.tuning
        run = Run(self.problem.system, (self.problem.m, n), self.groups, tuning)
        previous, stale, simplified, next_exact_try = None, 0, self.is_compressible, thresholds.FIRST_EXACT_TRY * n
        for count, state in enumerate(run):
            is_progress = (
                self.state is None or state.prediction_error < (1 - thresholds.PROGRESS) * self.state.prediction_error
            )
            stale = 0 if is_progress else stale + 1
            if self.state is None or state.prediction_error < self.state.prediction_error:
                self.state = state
            yield state
            self.problem.budget.spend(400 * n + 4e5 + 0.4 * self.problem.m * n * self.problem.is_stored)
            if state.prediction_error < next_exact_try:
                next_exact_try, self.exact = state.prediction_error / 10, self._exact_near(state, generous=False)
                if self.exact is not None:
                    return
            if previous and not tuning.perturbation and self._has_settled(previous, state, stale):
                if simplified:
                    self.state = state
                    break
                run.simplify_prior(state)
                simplified, previous, stale = True, None, 0
                continue
            is_hopeless = (
                tuning.perturbation
                and count >= thresholds.SHAKEN_TRIAL
                and self.best.prediction_error > thresholds.SHAKEN_HOPE * n
            )
            if stale > tuning.patience or is_hopeless or state.prediction_error > thresholds.DIVERGED_SURPRISE * n:
                break
            previous = state
        # An estimate that only hovers, well within its error bar of the best one, has settled too.
        self.settled = energy(state.x - self.best.x) <= thresholds.SETTLED_IF_WOBBLING * self.best.uncertainty
        if self.problem.is_stored and not (self.looks_right and self.problem.m > thresholds.FEW_MEASUREMENTS):
            self.exact = self._exact_near(self.best, generous=True)

    def _has_settled(self, previous: State, state: State, stale: int) -> bool:
        if_good = thresholds.SETTLED_IF_GOOD if stale < thresholds.WOBBLING_AFTER else thresholds.SETTLED_IF_WOBBLING
        tolerance = if_good if self._looks_right(state) else thresholds.SETTLED_IF_POOR
        is_steady = abs(state.prediction_error - previous.prediction_error) < thresholds.STEADY * state.prediction_error
        return is_steady and energy(state.x - previous.x) < tolerance * state.uncertainty

    def _looks_right(self, state: State) -> bool:
        problem = self.problem
        prediction_error, load = state.prediction_error / problem.n, state.probability.sum() / problem.rank
        error = np.sqrt(state.uncertainty / max(energy(state.x), 1e-300))
        if problem.nonnegative and energy(np.minimum(state.x, 0)) > thresholds.AGREEMENT**2 * state.uncertainty:
            return False
        if problem.rank == problem.n and problem.m >= thresholds.TALL * problem.n:
            return bool(error < thresholds.BELIEVABLE_ERROR)
        if problem.rank == problem.n and load > thresholds.SQUARE_LOAD:
            return False
        # A compressible signal's load is no count of spikes, and is held against it only when it predicts b poorly.
        load = min(load, thresholds.BELIEVABLE[2][1]) if self.is_compressible else load
        return any(prediction_error < most[0] and load < most[1] and error < most[2] for most in thresholds.BELIEVABLE)

    def _exact_near(self, state: State, generous: bool) -> Array | None:
        """Least squares on the likeliest entries, with a margin for spikes still hidden in the noise."""
        problem, rho = self.problem, state.probability.sum()
        is_unsure = (
            rho > thresholds.OPERATORS_EXACT_LOAD * problem.rank
            or state.prediction_error > thresholds.OPERATORS_EXACT_TRY * problem.n
        )
        if is_unsure and not problem.is_stored:
            return None
        most = min(problem.most_columns, problem.rank - problem.rank // 50)
        wanted = most if generous else min(most, int(1.25 * rho) + 20)
        spare = min(wanted // 8, 20)
        candidates = largest(np.abs(state.x) + 1e-3 * np.abs(state.r), wanted - spare)
        x = exact_fit(problem.sensing, problem.b, candidates, state.x, spare)
        return None if x is None or (problem.nonnegative and x.min() < 0) else x
