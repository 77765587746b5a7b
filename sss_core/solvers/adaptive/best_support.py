"""The best support so far, against which every candidate is measured."""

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
    rivals: list[Fit]  # the other supports that are plausible beside it

    @cached_property
    def uncertainty(self) -> Uncertainty:
        return uncertainty_of(self.problem, self.fit)

    @cached_property
    def is_evidence(self) -> bool:
        """Whether it beats chance, with error bars that say something."""
        is_sharp = self.uncertainty.variances.sum() < thresholds.BELIEVABLE_ERROR**2 * energy(self.fit.values)
        return bool(is_sharp and self.problem.beats_chance(self.fit))

    @property
    def looks_compressible(self) -> bool:
        """Whether the residual is small entries of x rather than noise, by its own look and by the larger entries."""
        return self.uncertainty.compressible_score > thresholds.COMPRESSIBLE_LEAD

    @cached_property
    def scatter(self) -> float:
        """How far the other supports lie from it, each by its odds, as a share of x in the caller's units."""
        n, unit = self.problem.n, self.problem.to_caller
        x, odds = self.fit.spread(n) * unit, np.exp([(self.fit.score - rival.score) / 2 for rival in self.rivals])
        squares = odds @ [energy(rival.spread(n) * unit - x) for rival in self.rivals] / (1 + odds.sum())
        return float(squares / energy(x)) ** 0.5

    def hides_less_than(self, share: float) -> bool:
        """Whether it is evidence, and its residual could hide at most this share of x."""
        size = min(energy(self.fit.values), self.problem.n)  # Entries that cancel each other do not count in full.
        return self.is_evidence and self.uncertainty.hidden < share**2 * size

    def contradicts(self, x: Array) -> bool:
        if not self.is_evidence:
            return False
        allowed = (
            self.uncertainty.variances.sum() + thresholds.EDGE_ENTRIES * DETECTION**2 * self.uncertainty.noise_variance
        )
        if self.looks_compressible or not self.hides_less_than(thresholds.CLEAR_CUT_ERROR):
            allowed += self.uncertainty.hidden
        return energy(x - self.fit.spread(self.problem.n)) > thresholds.AGREEMENT**2 * allowed
