"""One rule gives each candidate its standing. The highest leads, and the work stops once that is beyond doubt."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from ...supports.problem import Normalised
from . import thresholds as at
from .candidate import SEARCH, TAIL, VAMP, Candidate
from .vamp import Group
from .yardstick import Yardstick


class Standing(IntEnum):
    REFUTED = 0  # it fits b worse than x = 0 does, or the best support contradicts it
    UNSUITED = 1  # it expects a sparse x where x looks compressible, or the reverse
    DOUBTED = 2
    BELIEVED = 3
    BEYOND_DOUBT = 4
    EXACT = 5


@dataclass
class Field:
    """The candidates so far."""

    problem: Normalised
    groups: list[Group]
    candidates: list[Candidate] = field(default_factory=list)
    yardstick: Yardstick | None = None
    fades: bool = False  # whether VAMP's own spikes fade into its noise; it stands in where no search could be made
    has_settled_run: bool = False
    was_searched_thoroughly: bool = False

    @property
    def looks_compressible(self) -> bool:
        return len(self.groups) > 1 or (self.yardstick.looks_compressible if self.yardstick else self.fades)

    @property
    def mixes(self) -> bool:
        """Whether A is what VAMP assumes."""
        return len(self.groups) > 1 or not (self.problem.columns_resemble or self.problem.is_tall)

    def found_by(self, name: str) -> list[Candidate]:
        return [candidate for candidate in self.candidates if candidate.found_by == name]

    def standing(self, candidate: Candidate) -> Standing:
        problem, yardstick = self.problem, self.yardstick
        if candidate.residual <= problem.rounding and np.count_nonzero(candidate.x) <= problem.most_columns:
            return Standing.EXACT
        if not candidate.residual <= problem.n or (yardstick and yardstick.contradicts(candidate.x)):
            return Standing.REFUTED
        if candidate.is_compressible != self.looks_compressible:
            return Standing.UNSUITED
        if not self.is_believed(candidate):
            return Standing.DOUBTED
        if candidate.found_by == SEARCH and yardstick:
            if yardstick.scatter > at.BELIEVABLE_ERROR:
                return Standing.DOUBTED
            # Where A mixes, VAMP may yet find the entries that the residual hides.
            if not yardstick.hides_less_than(at.FINAL_ERROR if self.mixes else at.CLEAR_CUT_ERROR):
                return Standing.DOUBTED if self.mixes else Standing.BELIEVED
            is_sure = yardstick.scatter < at.SCATTER and not problem.budget.cut_something_short
            return Standing.BEYOND_DOUBT if is_sure else Standing.BELIEVED
        return Standing.BEYOND_DOUBT if candidate.found_by in (VAMP, TAIL) and self.mixes else Standing.BELIEVED

    def is_believed(self, candidate: Candidate) -> bool:
        """VAMP's own word counts where it is at home. The rest are borne out by a support that is evidence."""
        problem, yardstick = self.problem, self.yardstick
        if candidate.found_by != VAMP:
            return candidate.holds_up or bool(yardstick and yardstick.is_evidence)
        predicts_b = problem.rank >= at.PREDICTS_FROM and candidate.surprise < at.PREDICTS_B * problem.n
        has_enough_rows = problem.rank > at.FEW_MEASUREMENTS or problem.rank == problem.n or predicts_b
        is_no_fluke = has_enough_rows or len(self.groups) > 1 or bool(yardstick and problem.beats_chance(yardstick.fit))
        return candidate.holds_up and self.mixes and is_no_fluke

    def leader(self, among: list[Candidate] | None = None) -> Candidate:
        """At equal standing, a run of VAMP leads a single support, since it averages over many."""
        candidates = among or self.candidates
        top = max(map(self.standing, candidates))
        best = [candidate for candidate in candidates if self.standing(candidate) == top]
        bar = at.LIKE_SURPRISE * min(candidate.surprise for candidate in best)
        return [candidate for candidate in best if candidate.surprise <= bar][-1]

    @property
    def is_decided(self) -> bool:
        return bool(self.candidates) and self.standing(self.leader()) >= Standing.BEYOND_DOUBT
