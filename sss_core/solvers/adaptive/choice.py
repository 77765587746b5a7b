"""One rule gives each candidate its standing. The highest leads, and the work stops once that is beyond doubt."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from ...supports.problem import Normalised
from . import thresholds
from .best_support import BestSupport
from .candidate import SEARCH, TAIL, VAMP, Candidate
from .vamp import Group


class Rating(IntEnum):
    REJECTED = 0  # it fits b worse than x = 0 does, or the best support contradicts it
    MISMATCHED = 1  # it expects a sparse x where x looks compressible, or the reverse
    UNCERTAIN = 2
    CREDIBLE = 3
    CONCLUSIVE = 4
    EXACT = 5


@dataclass
class Candidates:
    """The candidates so far."""

    problem: Normalised
    groups: list[Group]
    all: list[Candidate] = field(default_factory=list)
    best_support: BestSupport | None = None
    is_mostly_small: bool = (
        False  # whether VAMP's own spikes fade into its noise; it stands in where no search could be made
    )
    has_settled_run: bool = False
    was_searched_thoroughly: bool = False

    @property
    def looks_compressible(self) -> bool:
        return len(self.groups) > 1 or (
            self.best_support.looks_compressible if self.best_support else self.is_mostly_small
        )

    @property
    def suits_vamp(self) -> bool:
        """Whether A is what VAMP assumes."""
        return len(self.groups) > 1 or not (self.problem.columns_resemble or self.problem.is_tall)

    def found_by(self, name: str) -> list[Candidate]:
        return [candidate for candidate in self.all if candidate.found_by == name]

    def rating(self, candidate: Candidate) -> Rating:
        problem, best_support = self.problem, self.best_support
        if candidate.residual <= problem.rounding and np.count_nonzero(candidate.x) <= problem.most_columns:
            return Rating.EXACT
        if not candidate.residual <= problem.n or (best_support and best_support.contradicts(candidate.x)):
            return Rating.REJECTED
        if candidate.is_compressible != self.looks_compressible:
            return Rating.MISMATCHED
        if not self.is_credible(candidate):
            return Rating.UNCERTAIN
        if candidate.found_by == SEARCH and best_support:
            if best_support.scatter > thresholds.BELIEVABLE_ERROR:
                return Rating.UNCERTAIN
            # Where A mixes, VAMP may yet find the entries that the residual hides.
            if not best_support.hides_less_than(
                thresholds.FINAL_ERROR if self.suits_vamp else thresholds.CLEAR_CUT_ERROR
            ):
                return Rating.UNCERTAIN if self.suits_vamp else Rating.CREDIBLE
            is_sure = best_support.scatter < thresholds.SCATTER and not problem.budget.cut_something_short
            return Rating.CONCLUSIVE if is_sure else Rating.CREDIBLE
        return Rating.CONCLUSIVE if candidate.found_by in (VAMP, TAIL) and self.suits_vamp else Rating.CREDIBLE

    def is_credible(self, candidate: Candidate) -> bool:
        """VAMP's own word counts where it is at home. The rest are borne out by a support that is evidence."""
        problem, best_support = self.problem, self.best_support
        if candidate.found_by != VAMP:
            return candidate.passes_own_test or bool(best_support and best_support.is_evidence)
        predicts_b = (
            problem.rank >= thresholds.PREDICTS_FROM and candidate.prediction_error < thresholds.PREDICTS_B * problem.n
        )
        has_enough_rows = problem.rank > thresholds.FEW_MEASUREMENTS or problem.rank == problem.n or predicts_b
        is_no_fluke = (
            has_enough_rows or len(self.groups) > 1 or bool(best_support and problem.beats_chance(best_support.fit))
        )
        return candidate.passes_own_test and self.suits_vamp and is_no_fluke

    def best(self, among: list[Candidate] | None = None) -> Candidate:
        """At equal standing, a run of VAMP leads a single support, since it averages over many."""
        among = among or self.all
        top = max(map(self.rating, among))
        best = [candidate for candidate in among if self.rating(candidate) == top]
        bar = thresholds.LIKE_SURPRISE * min(candidate.prediction_error for candidate in best)
        return [candidate for candidate in best if candidate.prediction_error <= bar][-1]

    @property
    def is_decided(self) -> bool:
        return bool(self.all) and self.rating(self.best()) >= Rating.CONCLUSIVE
