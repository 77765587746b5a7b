"""The best support so far, against which every candidate is checked."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...linalg.arrays import Array, energy
from ...supports.problem import Fit, Normalised
from ...supports.uncertainty import DETECTION, Uncertainty, uncertainty_of
from . import thresholds


@dataclass
class BestSupport:
    problem: Normalised
    fit: Fit
    rivals: list[Fit]  # other supports that score nearly as well

    @cached_property
    def uncertainty(self) -> Uncertainty:
        return uncertainty_of(self.problem, self.fit)

    @cached_property
    def is_significant(self) -> bool:
        """Whether it beats chance, and its error bars are small beside x."""
        is_precise = self.uncertainty.variances.sum() < thresholds.CREDIBLE_ERROR**2 * energy(self.fit.values)
        return bool(is_precise and self.problem.beats_chance(self.fit))

    @property
    def looks_compressible(self) -> bool:
        """Whether the residual looks like many small entries of x, rather than noise."""
        return self.uncertainty.compressible_score > thresholds.COMPRESSIBLE_SCORE

    @cached_property
    def scatter(self) -> float:
        """The RMS distance to the rivals, each weighted by its odds, as a share of x in the caller's units."""
        n, unit = self.problem.n, self.problem.to_caller
        x, odds = self.fit.spread(n) * unit, np.exp([(self.fit.score - rival.score) / 2 for rival in self.rivals])
        squares = odds @ [energy(rival.spread(n) * unit - x) for rival in self.rivals] / (1 + odds.sum())
        return float(squares / energy(x)) ** 0.5

    def misses_less_than(self, share: float) -> bool:
        """Whether it is significant, and undetected entries in its residual could be at most this share of x."""
        size = min(energy(self.fit.values), self.problem.n)  # Entries that cancel each other do not count in full.
        return self.is_significant and self.uncertainty.hidden < share**2 * size

    def contradicts(self, x: Array) -> bool:
        """Whether it is significant, and `x` lies outside its error bars."""
        if not self.is_significant:
            return False
        uncertainty = self.uncertainty
        allowed = uncertainty.variances.sum() + thresholds.EDGE_ENTRIES * DETECTION**2 * uncertainty.noise_variance
        if self.looks_compressible or not self.misses_less_than(thresholds.MOST_MISSED):
            allowed += uncertainty.hidden
        return energy(x - self.fit.spread(self.problem.n)) > thresholds.AGREEMENT**2 * allowed
