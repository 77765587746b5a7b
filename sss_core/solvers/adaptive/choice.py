"""Rate the candidates, and choose the best. The solver stops as soon as the best one is conclusive."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from ...supports.problem import Normalised
from . import thresholds
from .best_support import BestSupport
from .candidate import SEARCH, TAIL, VAMP, Candidate
from .vamp import Grouping


class Rating(IntEnum):
    REJECTED = 0  # It fits b worse than x = 0 does, or the best support contradicts it.
    MISMATCHED = 1  # It assumes a sparse x where x looks compressible, or the reverse, or misjudges the groups.
    UNCERTAIN = 2
    CREDIBLE = 3  # It is probably right, but another strategy may do better.
    CONCLUSIVE = 4  # No other strategy is worth trying.
    EXACT = 5  # It fits b to rounding error, with fewer entries than could fit any b.


@dataclass
class Candidates:
    """The candidates found so far, and what finding them has shown about the problem."""

    problem: Normalised
    all: list[Candidate] = field(default_factory=list)
    best_support: BestSupport | None = None
    vamp_saw_power_law: bool = False  # whether the heights in the last run of VAMP fell off like a power law
    has_bands: bool = False  # whether a run has shown that the groups each need a prior of their own
    was_searched_thoroughly: bool = False

    @property
    def looks_compressible(self) -> bool:
        """Whether x seems to have many small entries. The best support decides, or VAMP if there was no search."""
        if not self.best_support:
            return self.vamp_saw_power_law or self.has_bands
        # Small entries are no sign of a power law if they lie in the same few blocks as the large ones.
        for_blocks = 0.0 if self.has_bands else self.problem.saving(self.best_support.fit.support)
        return self.best_support.uncertainty.compressible_score > thresholds.COMPRESSIBLE_SCORE + for_blocks

    @property
    def keeps_to_bands(self) -> bool:
        """With an operator, the other strategies take many products, so they are skipped once x has shown bands."""
        return self.has_bands and not self.problem.is_stored

    @property
    def suits_vamp(self) -> bool:
        """Whether A meets VAMP's assumptions: it is not tall, and its columns do not resemble each other."""
        return self.keeps_to_bands or not (self.problem.columns_resemble or self.problem.is_tall)

    @property
    def is_decided(self) -> bool:
        return bool(self.all) and self.rating(self.best()) >= Rating.CONCLUSIVE

    @property
    def has_exact_fit(self) -> bool:
        return Rating.EXACT in map(self.rating, self.all)

    def found_by(self, name: str) -> list[Candidate]:
        return [candidate for candidate in self.all if candidate.found_by == name]

    def best(self, among: list[Candidate] | None = None) -> Candidate:
        """Return the candidate with the highest rating.

        A tie goes to VAMP, which averages over many supports, and then to the latest of the runs that predict b
        about equally well, since later runs overfit less. Given groups, such a run that uses them goes first, and
        then a support that they describe more briefly.
        """
        among = among or self.all
        top = max(map(self.rating, among))
        tied = [candidate for candidate in among if self.rating(candidate) == top]
        most_error = thresholds.SIMILAR_ERROR * min(candidate.prediction_error for candidate in tied)
        similar = [candidate for candidate in tied if candidate.prediction_error <= most_error]
        runs = [candidate for candidate in similar if candidate.grouping != Grouping.IGNORED]
        supports = [one for one in tied if one.found_by == SEARCH and self.problem.saving(np.flatnonzero(one.x))]
        return (runs or supports or similar)[-1]

    def rating(self, candidate: Candidate) -> Rating:
        problem = self.problem
        if candidate.residual <= problem.rounding and np.count_nonzero(candidate.x) <= problem.most_columns:
            return Rating.EXACT
        # ‖b‖² is N. The comparison is written so that a residual of NaN is rejected too.
        if not candidate.residual <= problem.n or self.is_contradicted(candidate):
            return Rating.REJECTED
        if self._is_mismatched(candidate):
            return Rating.MISMATCHED
        if not self.is_credible(candidate):
            return Rating.UNCERTAIN
        if candidate.found_by == SEARCH and self.best_support:
            return self._rating_of_support(self.best_support)
        return Rating.CONCLUSIVE if candidate.found_by in (VAMP, TAIL) and self.suits_vamp else Rating.CREDIBLE

    def is_credible(self, candidate: Candidate) -> bool:
        """Trust VAMP's own test only when A meets its assumptions. Trust others if the best support is significant."""
        if candidate.found_by == VAMP:
            return candidate.passes_own_test and self.suits_vamp and not self._may_be_chance_fit(candidate)
        return candidate.passes_own_test or bool(self.best_support and self.best_support.is_significant)

    def is_contradicted(self, candidate: Candidate) -> bool:
        return bool(self.best_support and self.best_support.contradicts(candidate.x))

    @property
    def support_beats_chance(self) -> bool:
        return bool(self.best_support and self.problem.beats_chance(self.best_support.fit))

    def _is_mismatched(self, candidate: Candidate) -> bool:
        return candidate.is_compressible != self.looks_compressible or self._misjudges_groups(candidate)

    def _misjudges_groups(self, candidate: Candidate) -> bool:
        """Whether it assumes blocks or bands that x does not show, or ignores the bands of a compressible x."""
        if candidate.grouping == Grouping.BLOCKS:
            support = (
                self.best_support.fit.support if self.best_support else np.flatnonzero(candidate.probability > 0.5)
            )
            return not self.problem.saving(support)
        return candidate.is_compressible and (candidate.grouping == Grouping.BANDS) != self.has_bands

    def _may_be_chance_fit(self, run: Candidate) -> bool:
        """With few rows, VAMP can settle on a chance fit. It must then predict b closely, or a support beat chance."""
        problem = self.problem
        if self.keeps_to_bands or problem.rank > thresholds.FEW_MEASUREMENTS or problem.rank == problem.n:
            return False
        if problem.rank >= thresholds.CLOSE_PREDICTION_ROWS and (
            run.prediction_error < thresholds.CLOSE_PREDICTION * problem.n
        ):
            return False
        return not self.support_beats_chance

    def _rating_of_support(self, support: BestSupport) -> Rating:
        if _has_distant_rivals(support):
            return Rating.UNCERTAIN
        if self._may_miss_entries(support):
            # If A suits VAMP, the lower rating lets VAMP look for the missing entries.
            return Rating.UNCERTAIN if self.suits_vamp else Rating.CREDIBLE
        if _has_rivals(support) or self.problem.budget.cut_something_short:
            return Rating.CREDIBLE
        return Rating.CONCLUSIVE

    def _may_miss_entries(self, support: BestSupport) -> bool:
        return not support.misses_less_than(
            thresholds.MOST_MISSED_FOR_VAMP if self.suits_vamp else thresholds.MOST_MISSED
        )


def _has_distant_rivals(support: BestSupport) -> bool:
    return support.scatter > thresholds.CREDIBLE_ERROR


def _has_rivals(support: BestSupport) -> bool:
    return support.scatter >= thresholds.CONCLUSIVE_SCATTER
