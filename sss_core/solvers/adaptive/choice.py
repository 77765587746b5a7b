"""Choose among the candidates. Supports are ranked by one score, `Normalised.score`.

A run of VAMP averages over many supports, which is worth more than any one of them. So it gives the answer
unless the best support beats chance and contradicts it.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from ...linalg.arrays import Array, energy
from ...supports.doubt import DETECTION, Doubt, doubt_of, fading_lead
from ...supports.problem import Fit, Normalised
from . import thresholds as at
from .runs import Attempt


@dataclass(frozen=True)
class Tail:
    """An estimate of a compressible x."""

    x: Array
    noise_variance: float


@dataclass
class Findings:
    problem: Normalised
    attempts: list[Attempt] = field(default_factory=list)
    fit: Fit | None = None  # the best support so far
    fit_is_vamps: bool = False
    tail: Tail | None = None
    was_thorough: bool = False
    _doubt: Doubt | None = None

    def offer(self, fit: Fit, by_vamp: bool = False) -> None:
        if len(fit.support) and (self.fit is None or fit.score < self.fit.score - 1e-6):
            self.fit, self.fit_is_vamps, self._doubt = fit, by_vamp, None

    @property
    def doubt(self) -> Doubt:
        assert self.fit is not None
        self._doubt = self._doubt or doubt_of(self.problem, self.fit)
        return self._doubt

    @property
    def is_exact(self) -> bool:
        return self.fit is not None and self.problem.is_exact(self.fit)

    @property
    def fit_is_believable(self) -> bool:
        if self.fit is None or self.is_exact:
            return self.is_exact
        is_sharp = self.doubt.variances.sum() < at.BELIEVABLE_ERROR**2 * energy(self.fit.values)
        return bool(is_sharp and self.problem.beats_chance(self.fit))

    @property
    def is_clear_cut(self) -> bool:
        """Whether the best support leaves nothing for VAMP to add."""
        return self.is_exact or (self.hides_less_than(at.CLEAR_CUT_ERROR) and not self.looks_compressible)

    def hides_less_than(self, share: float) -> bool:
        """Whether the best support is believable, and its residual could hide at most this share of x."""
        return (
            self.fit is not None and self.fit_is_believable and self.doubt.hidden < share**2 * energy(self.fit.values)
        )

    @property
    def looks_compressible(self) -> bool:
        """Whether the residual is small entries of x rather than noise, by its own look and by the larger entries."""
        if self.fit is None:
            # Too large to have been searched, so VAMP's own spikes stand in.
            state = self.attempts[-1].best
            return fading_lead(np.abs(state.r) / math.sqrt(state.t)) > at.COMPRESSIBLE_LEAD
        return self.doubt.tail_lead > at.COMPRESSIBLE_LEAD

    def agrees(self, x: Array) -> bool:
        """Whether an estimate lies within the best support's error bars, or that support is no evidence."""
        if self.fit is None or not self.fit_is_believable:
            return True
        allowed = self.doubt.variances.sum() + at.EDGE_ENTRIES * DETECTION**2 * self.doubt.noise_variance
        if self.looks_compressible or not self.is_clear_cut:
            allowed += self.doubt.hidden
        return energy(x - self.fit.spread(self.problem.n)) <= at.AGREEMENT**2 * allowed

    def believes(self, attempt: Attempt) -> bool:
        """Where VAMP is easily fooled, by few measurements or by columns alike, a support must bear it out."""
        problem = self.problem
        if not attempt.is_believable or len(attempt.groups) > 1:
            return attempt.is_believable
        predicts_b = problem.rank >= at.PREDICTS_FROM and attempt.best.surprise < at.PREDICTS_B * problem.n
        has_enough_rows = problem.rank > at.FEW_MEASUREMENTS or problem.rank == problem.n or predicts_b
        if has_enough_rows and (not problem.columns_resemble or problem.most_columns == problem.n):
            return True
        return (
            self.fit is not None
            and problem.beats_chance(self.fit)
            and (self.fit_is_believable or not problem.columns_resemble)
        )

    @property
    def winner(self) -> Attempt | Fit | Tail | None:
        if self.tail and self.fit_is_believable and self.looks_compressible and self.agrees(self.tail.x):
            return self.tail
        runs = [attempt for attempt in self.attempts if attempt.state and self.agrees(attempt.best.x)]
        if self.is_exact or not runs:
            return self.fit
        if self.looks_compressible and (compressible := [run for run in runs if run.is_compressible]):
            return compressible[-1]
        if believed := [run for run in runs if self.believes(run)]:
            return believed[0]
        if self.is_clear_cut:
            return self.fit
        bar = at.LIKE_SURPRISE * min(run.best.surprise for run in runs)
        return [run for run in runs if run.best.surprise <= bar][-1]

    @property
    def is_settled(self) -> bool:
        """Whether further runs are not worth making."""
        if self.is_exact:
            return True
        if self.looks_compressible and not self.tail and not any(run.is_compressible for run in self.attempts):
            return False
        winner = self.winner
        if isinstance(winner, Attempt):
            return self.believes(winner)
        # Where A mixes, a slower run may yet find the entries that the residual hides.
        return self.is_clear_cut if self.problem.columns_resemble else self.hides_less_than(at.FINAL_ERROR)
