"""One run of EM-VAMP, written as Solve, Select, Scale and Learn.

A. K. Fletcher and P. Schniter, "Learning and Free Energies for Vector Approximate Message
Passing", 2016. The algorithm is theirs; reading it as an adaptive SSS is ours.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...linalg.arrays import ROUNDING_ENERGY, Array
from ...linalg.systems import Misfit, Spectrum, System
from ...supports.groups import Group, Groups
from .block_prior import BlockPrior
from .prior import Prior, Shape

_TINY_VARIANCE = 1e-30
_EM_UPDATES = 2
_FIRST_NOISE_SHARE = 1e-3
_PERTURBATION_PERIOD = 25
_MOST_TO_SIMPLIFY = 20_000


class Grouping(Enum):
    """What a run makes of the caller's groups."""

    IGNORED = auto()
    BLOCKS = auto()  # Most groups are all zero, and the others share one prior.
    BANDS = auto()  # Each group learns a prior of its own.


@dataclass(frozen=True)
class Tuning:
    shape: Shape
    damping: float  # the share of each new message that is taken
    iterations: int
    patience: int  # iterations without a new best estimate before giving up
    first_k_over_m: float = 0.35  # the first guess of K/M
    noise_updates: int = 4
    perturbation: float = 0.0  # the size of a seeded random offset to r, in units of its noise (our addition)
    grouping: Grouping = Grouping.IGNORED


@dataclass(frozen=True)
class State:
    """The estimate after one iteration."""

    r: Array  # Solve's output: x plus noise of variance t
    t: float
    x: Array
    probability: Array
    uncertainty: float  # the expected ‖x − truth‖²
    noise_variance: float
    eta: float
    prediction_error: float  # ‖b − Ac‖²; c is independent of b's noise, so this acts like a held-back error
    priors: list[Prior | BlockPrior]


def solve(misfit: Misfit, spectrum: Spectrum, c: Array, tau: float, eta: float) -> tuple[Array, float]:
    """Do SSS's Solve, and remove its bias towards its input c. Return r = c + (x − c)/α and r's error variance."""
    alpha = spectrum.counts @ (spectrum.values / (spectrum.values + 2 * eta)) / len(c)
    unmeasured = spectrum.counts @ (2 * eta / (spectrum.values + 2 * eta)) + max(len(c) - spectrum.counts.sum(), 0)
    r = c + misfit.back_project(misfit.weights(eta)) / alpha
    return r, max(float(tau * unmeasured / len(c) / alpha), _TINY_VARIANCE)


def learn_noise(
    misfit: Misfit, spectrum: Spectrum, rows: int, tau: float, noise_variance: float, updates: int
) -> float:
    """Move σ² towards its likeliest value: along an eigenvector, b − Ac has variance τλ + σ²."""
    squares = np.abs(misfit.coefficients) ** 2
    # Rows beyond A's rank measure σ², unless they only repeat other rows and their measurements.
    spare_rows = spare_energy = 0.0
    if misfit.unreachable > ROUNDING_ENERGY * rows:
        spare_rows, spare_energy = max(rows - spectrum.counts.sum(), 0.0), misfit.unreachable
    floor = max(1e-3 * tau * spectrum.values.min(), _TINY_VARIANCE)
    for _ in range(updates):
        seen = squares @ (noise_variance / (tau * misfit.eigenvalues + noise_variance)) ** 2
        expected = spectrum.counts @ (noise_variance / (tau * spectrum.values + noise_variance))
        noise_variance = max((seen + spare_energy) / (expected + spare_rows), floor)
    return float(noise_variance)


class Run:
    """One run, which yields a `State` for each iteration. A must have unit columns, and ‖b‖² must be N."""

    def __init__(self, system: System, shape: tuple[int, int], groups: Groups | None, tuning: Tuning) -> None:
        self._system, self._shape, self._groups, self._tuning = system, shape, groups, tuning
        # The two-level prior is too rigid to learn t, τ and σ² from. Its run assumes little noise, and estimates τ
        # from the misfit.
        self._two_level = tuning.shape == Shape.TWO_LEVEL
        self._priors: list[Prior | BlockPrior] = []
        # The entries that each prior covers.
        self._parts: list[Group] = groups.positions if groups and tuning.grouping == Grouping.BANDS else [slice(None)]
        self.was_simplified = False

    def simplify_prior(self, state: State) -> None:
        """Drop the Gaussians that the data does not call for. Only a single prior on a modest N overfits like that."""
        self.was_simplified = True
        if len(self._priors) == 1 and len(state.r) <= _MOST_TO_SIMPLIFY:
            self._priors = [self._priors[0].simplified(state.r, state.t)]

    def __iter__(self) -> Iterator[State]:
        m, n = self._shape
        damping = self._tuning.damping
        c, tau, noise_variance = np.zeros(n), 1.0, _FIRST_NOISE_SHARE * n / m
        r, t = c, 0.0
        for perturbation in self._perturbations():
            # Solve, with 2η set to the ratio of the learned variances σ² and τ.
            misfit = self._system.misfit(c, noise_variance / (2 * tau))
            spectrum = self._system.spectrum
            if self._two_level or not self._priors:
                tau = _signal_power(misfit, spectrum)
                noise_variance = _FIRST_NOISE_SHARE * tau * float(np.median(spectrum.values))
            if not self._two_level:
                noise_variance = learn_noise(misfit, spectrum, m, tau, noise_variance, self._tuning.noise_updates)
            eta = noise_variance / (2 * tau)
            new_r, new_t = solve(misfit, spectrum, c, tau, eta)
            if self._priors:
                r = damping * new_r + (1 - damping) * r
                t = (damping * np.sqrt(new_t) + (1 - damping) * np.sqrt(t)) ** 2
            else:
                r, t = new_r, new_t
                self._priors = [self._first_prior(r[group], t) for group in self._parts]

            seen = r + perturbation * np.sqrt(t) if self._tuning.perturbation else r
            t = self._learn_priors(seen, t)

            # Select and Scale.
            x, variance, probability = np.empty_like(r), np.empty(n), np.empty(n)
            for group, prior in zip(self._parts, self._priors, strict=True):
                probability[group], x[group], variance[group] = prior.infer(seen[group], t)
            yield State(r, t, x, probability, float(variance.sum()), noise_variance, eta, misfit.energy, self._priors)

            # Subtract x's dependence on r (the Onsager correction), so that c's error is independent of r's.
            beta = min(max(variance.mean() / t, 1e-3 / n), 0.98)
            c, tau = (x - beta * r) / (1 - beta), t * beta / (1 - beta)

    def _perturbations(self) -> Iterator[Array | float]:
        """Yield an offset to r for each iteration, which helps the run to leave a false fixed point.

        Each random direction shrinks to zero over one period, and then a new one is drawn.
        """
        random = np.random.default_rng(0)
        direction: Array | float = 0.0
        for iteration in range(self._tuning.iterations):
            phase = iteration % _PERTURBATION_PERIOD / _PERTURBATION_PERIOD
            if self._tuning.perturbation and iteration and not phase:
                direction = self._tuning.perturbation * random.standard_normal(self._shape[1])
            yield direction * max(1 - 1.3 * phase, 0.0)

    def _first_prior(self, r: Array, t: float) -> Prior | BlockPrior:
        m, n = self._shape
        power = max(float(np.mean(np.abs(r) ** 2)) - t, 0.05 * t)
        share = self._tuning.first_k_over_m * min(m / n, 0.9)
        if self._groups and self._tuning.grouping == Grouping.BLOCKS:
            return BlockPrior.initial(self._groups, self._tuning.shape, share, power)
        return Prior.initial(self._tuning.shape, share, power)

    def _learn_priors(self, r: Array, t: float) -> float:
        """The Learn step: update the priors and t by EM, and return t."""
        for _ in range(1 if self._two_level else _EM_UPDATES):
            updates = [prior.learn(r[group], t) for prior, group in zip(self._priors, self._parts, strict=True)]
            self._priors = [prior for prior, _ in updates]
            if not self._two_level:
                t = max(sum(noise for _, noise in updates) / len(r), _TINY_VARIANCE)
        return t


def _signal_power(misfit: Misfit, spectrum: Spectrum) -> float:
    """Estimate the mean square of x, in a way that a few huge eigenvalues (as of a 0/1 matrix) do not dominate."""
    typical = 0.01 * np.average(spectrum.values, weights=spectrum.counts)
    seen = np.abs(misfit.coefficients) ** 2 @ (1 / (misfit.eigenvalues + typical))
    return max(float(seen / (spectrum.counts @ (spectrum.values / (spectrum.values + typical)))), 1e-12)
