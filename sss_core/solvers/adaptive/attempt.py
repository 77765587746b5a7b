"""One attempt with VAMP: run it until it settles, stalls or leads to an exact fit."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...linalg.arrays import Array, Indices, energy, largest
from ...supports.problem import Normalised
from ..exact_fit import exact_fit
from . import thresholds
from .prior import Shape
from .vamp import Run, State, Tuning


@dataclass
class Attempt:
    """The outcome of a run of VAMP. It is updated at every step, so the run can be cut short at any time."""

    problem: Normalised
    tuning: Tuning
    state: State | None = None  # the best state so far
    settled: bool = False
    exact: Array | None = None  # an x that fits b to rounding error, if one was found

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
    def is_plausible(self) -> bool:
        return self._is_plausible(self.best)

    @property
    def passes_own_test(self) -> bool:
        return self.settled and self.is_plausible

    def states(self) -> Iterator[State]:
        """Run VAMP, and yield the state after each iteration."""
        problem, tuning = self.problem, self.tuning
        run = Run(problem.system, (problem.m, problem.n), problem.groups, tuning)
        iteration_work = 400 * problem.n + 4e5 + (0.4 * problem.m * problem.n if problem.is_stored else 0)
        previous: State | None = None
        stale = 0  # iterations since the prediction error last fell
        next_exact_try = thresholds.FIRST_EXACT_TRY * problem.n
        for count, state in enumerate(run):
            least_error = self.state.prediction_error if self.state else np.inf
            stale = 0 if state.prediction_error < (1 - thresholds.PROGRESS) * least_error else stale + 1
            if self.state is None or state.prediction_error < least_error:
                self.state = state
            yield state
            problem.budget.spend(iteration_work)
            if _wants_early_exact_fit(state, next_exact_try):
                next_exact_try = state.prediction_error / 10
                self.exact = self._exact_fit_near(state)
                if self.exact is not None:
                    return
            if previous and not tuning.perturbation and self._has_settled(previous, state, stale):
                if not self._wants_simpler_prior(run):
                    self.state = state
                    break
                run.simplify_prior(state)
                previous, stale = None, 0
                continue
            if stale > tuning.patience or self._is_hopeless(state, count):
                break
            previous = state
        self.settled = energy(state.x - self.best.x) <= thresholds.SETTLED_IF_OSCILLATING * self.best.uncertainty

    def _wants_simpler_prior(self, run: Run) -> bool:
        """When a run first settles, its prior is simplified and it goes on. A compressible prior is left whole."""
        return not run.was_simplified and not self.is_compressible

    def _is_hopeless(self, state: State, count: int) -> bool:
        """Whether the run has diverged, or is a perturbed run that still predicts almost none of b."""
        n = self.problem.n
        if state.prediction_error > thresholds.DIVERGED_ERROR * n:
            return True
        is_trial_over = bool(self.tuning.perturbation) and count >= thresholds.PERTURBED_TRIAL
        return is_trial_over and self.best.prediction_error > thresholds.PERTURBED_MOST_ERROR * n

    def _has_settled(self, previous: State, state: State, stale: int) -> bool:
        if not self._is_plausible(state):
            tolerance = thresholds.SETTLED_IF_POOR
        elif _is_oscillating(stale):
            tolerance = thresholds.SETTLED_IF_OSCILLATING
        else:
            tolerance = thresholds.SETTLED_IF_GOOD
        change = abs(state.prediction_error - previous.prediction_error)
        is_steady = change < thresholds.STEADY * state.prediction_error
        return is_steady and energy(state.x - previous.x) < tolerance * state.uncertainty

    def _is_plausible(self, state: State) -> bool:
        """Judge a state by VAMP's own figures: its prediction error, its K/M and the error that it expects."""
        problem = self.problem
        unpredicted, k_over_m = state.prediction_error / problem.n, state.probability.sum() / problem.rank
        expected_error = np.sqrt(state.uncertainty / max(energy(state.x), 1e-300))
        if _is_wrongly_negative(problem, state):
            return False
        if _is_overdetermined(problem):
            return bool(expected_error < thresholds.CREDIBLE_ERROR)
        if self._ignores_k():
            k_over_m = min(k_over_m, thresholds.COMPRESSIBLE_K_OVER_M)
        return any(
            unpredicted < most.unpredicted and k_over_m < most.k_over_m and expected_error < most.expected_error
            for most in thresholds.PLAUSIBLE_RUNS
        )

    def _ignores_k(self) -> bool:
        """A compressible prior counts many small entries as non-zero, so its K is not held against it."""
        return self.is_compressible

    def _exact_fit_near(self, state: State) -> Array | None:
        """Try least squares on the likeliest entries, and some more for spikes that are still hidden in the noise."""
        problem, rho = self.problem, state.probability.sum()
        if _is_too_early_for_operator(problem, state):
            return None
        most = min(problem.most_columns, problem.rank - problem.rank // 50)
        wanted = min(most, int(1.25 * rho) + 20)
        spare = min(wanted // 8, 20)
        likeliest = largest(np.abs(state.x) + 1e-3 * np.abs(state.r), wanted - spare)
        x = exact_fit(problem.sensing, problem.b, likeliest, state.x, spare)
        return None if x is None or (problem.nonnegative and x.min() < 0) else x


def _wants_early_exact_fit(state: State, next_try: float) -> bool:
    """Once the prediction error is small, least squares may finish a noise-free problem many iterations sooner."""
    return state.prediction_error < next_try


def _is_too_early_for_operator(problem: Normalised, state: State) -> bool:
    """With an operator, least squares takes many products, so it is put off until it is nearly sure to fit."""
    has_many_entries = state.probability.sum() > thresholds.OPERATOR_EXACT_K_OVER_M * problem.rank
    predicts_poorly = state.prediction_error > thresholds.OPERATOR_EXACT_TRY * problem.n
    return not problem.is_stored and (has_many_entries or predicts_poorly)


def _is_oscillating(stale: int) -> bool:
    """A good estimate that has stopped improving may oscillate for ever, so it settles at a looser tolerance."""
    return stale >= thresholds.OSCILLATING_AFTER


def _is_wrongly_negative(problem: Normalised, state: State) -> bool:
    """Whether x should be non-negative, but has negative entries beyond its error bars."""
    return problem.nonnegative and energy(np.minimum(state.x, 0)) > thresholds.AGREEMENT**2 * state.uncertainty


def _is_overdetermined(problem: Normalised) -> bool:
    """With enough rows for each column, b determines x however many entries it has."""
    return problem.rank == problem.n and problem.m >= thresholds.OVERDETERMINED * problem.n
