"""A problem with unit columns and ‖b‖² = N, and the one criterion by which its explanations are compared."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..linalg.arrays import ROUNDING_ENERGY, Array, Indices, energy, largest, log_choose
from ..linalg.sensing import DenseSensing, Sensing
from ..linalg.systems import MOST_LANCZOS_STEPS, IterativeSystem, LazilyFactoredSystem, Misfit, System
from ..linalg.work import Budget
from .groups import Groups

# Scores are −2·log probability, so a difference of 14 is odds of about 1,000 to 1, and one of 10 about 150 to 1.
DECISIVE = 14.0
PLAUSIBLE = 10.0
# Two columns resemble each other if their correlation exceeds both this and √(2·log N / M), which chance can reach.
_RESEMBLANCE = 0.5
_COLUMNS_SAMPLED = 3
# A zero in b counts as predicted to within this share of the other measurements, and no better.
_ZERO_PRECISION = 0.05
# With this many rows for each column, b fixes x whether or not it is sparse.
_TALL = 1.5
# One Lanczos iteration may take this share of the budget, and is always allowed this many steps.
_LANCZOS_SHARE, _FEWEST_LANCZOS_STEPS = 0.08, 10


@dataclass(frozen=True)
class Fit:
    """Least squares on one support."""

    support: Indices
    values: Array
    rss: float
    score: float

    def by_score(self) -> float:
        return self.score

    def spread(self, length: int) -> Array:
        x = np.zeros(length, dtype=self.values.dtype)
        x[self.support] = self.values
        return x


class Normalised:
    def __init__(
        self,
        sensing: Sensing,
        b: Array,
        nonnegative: bool = False,
        budget: Budget | None = None,
        groups: Groups | None = None,
    ) -> None:
        self._given, (self.m, self.n) = sensing, sensing.shape
        self.row_scales = sensing.row_scales
        self.b_unit = math.sqrt(energy(b) / self.n)
        self.sensing = sensing.scale_columns(1 / sensing.column_norms)
        self.b, self.nonnegative, self.groups = b / self.b_unit, nonnegative, groups
        self.budget = self.sensing.budget = budget or Budget(sensing.cost.solve)
        self.is_tall = self.m >= _TALL * self.n
        self.to_caller = self.b_unit / sensing.column_norms
        self.zeros = self.m - int(np.count_nonzero(b))
        self.rounding = ROUNDING_ENERGY * self.n
        self.parts = 2 if np.iscomplexobj(b) else 1  # real numbers in an entry
        self.system: System
        if isinstance(self.sensing, DenseSensing):
            self.system = LazilyFactoredSystem(self.sensing, self.b)
        else:
            self.system = IterativeSystem(self.sensing, self.b, tolerance=3e-3, most_steps=self._most_lanczos_steps())

    def _most_lanczos_steps(self) -> int:
        """Limit one Lanczos iteration to a share of the budget.

        On a rank-deficient A, rounding decides whether it converges early or runs to its limit. Without this limit,
        it could spend the part of a small budget that is reserved for later work.
        """
        affordable = _LANCZOS_SHARE * self.budget.units / (2 * self.sensing.cost.product)
        return int(np.clip(affordable, _FEWEST_LANCZOS_STEPS, MOST_LANCZOS_STEPS))

    def on_rows(self, kept: Indices) -> "Normalised":
        """The caller's problem with only these rows, on the same budget."""
        return Normalised(
            self._given.rows(kept), self.b[kept] * self.b_unit, self.nonnegative, self.budget, self.groups
        )

    def with_equal_weights(self) -> "Normalised":
        """The caller's problem before its rows were weighted, on the same budget."""
        scales = self.row_scales
        assert scales is not None

        def unscaled(values: Array) -> Array:
            return (values.T / scales).T

        sensing = self._given.map_rows(unscaled, unscaled, self.m)
        return Normalised(sensing, unscaled(self.b * self.b_unit), self.nonnegative, self.budget, self.groups)

    @property
    def is_stored(self) -> bool:
        return isinstance(self.sensing, DenseSensing)

    @property
    def rank(self) -> int:
        """The rank of A. It is an estimate until the system has been factorised."""
        return min(round(self.system.spectrum.counts.sum()), self.n)

    @property
    def most_columns(self) -> int:
        """The largest support that counts as evidence. A larger one could fit any b, or any b with the same zeros."""
        if self.rank == self.n < self.m:
            return self.n
        return max(min(self.rank - 1, self.n if self.rank == self.n else self.m - self.zeros), 1)

    @cached_property
    def expanded_b(self) -> Misfit:
        return self.system.misfit(np.zeros(self.n), eta=0.0)

    @cached_property
    def rows(self) -> int:
        """The number of measurements, leaving out any that only repeat other rows and their values."""
        is_redundant = (
            self.is_stored and self.rank < min(self.m, self.n) and self.expanded_b.unreachable <= self.rounding
        )
        return self.rank if is_redundant else self.m

    def score(self, rss: float, k: int, zeros_are_noisy: bool = False) -> float:
        """The length of a description of b: the residual, the k values and their places. Lower is better.

        This is Hansen and Yu's gMDL (2001), with the price of the support that the extended BIC (Chen and
        Chen, 2008) adds. Unlike a BIC it does not fall without end as k nears M.

        Exact zeros in b, such as empty pools, are left out of the estimate of the noise. Otherwise they would make
        the noise look small, and any column that fits a little of it would look significant.
        """
        spare, zeros = max(self.rows - k, 0), 0
        if not zeros_are_noisy and (rss > self.rounding or k >= self.rows - self.zeros):
            zeros = min(self.zeros, spare)
        noise = max(rss, self.rounding) / max(spare - zeros, 1)
        signal = max((self.n - rss) / max(k, 1), noise)
        length = (spare - zeros) * math.log(noise) + k * math.log(signal)
        if k > 1 and self._in_the_mean:
            # Describe a large mean on a column of ones separately, so that the other entries cost no more for it.
            others = max((self.n - self._in_the_mean - rss) / (k - 1), noise)
            length += min(math.log(self._in_the_mean / signal) + (k - 1) * math.log(others / signal), 0)
        if zeros:
            length += zeros * math.log(max(rss / spare, _ZERO_PRECISION**2 * self.n / (self.m - self.zeros)))
        return self.parts * length + 2 * log_choose(self.n, k) + 2 * math.log(k + 1)

    def saving(self, support: Indices) -> float:
        """What the caller's groups take off the score of this support."""
        return self.groups.saving(support) if self.groups else 0.0

    @cached_property
    def _in_the_mean(self) -> float:
        """The energy of b's mean, where that is most of b and A has a constant column; otherwise 0."""
        mean = self.m * abs(self.b.mean()) ** 2
        if mean < self.n / 2:
            return 0.0
        has_constant_column = np.abs(self.sensing.adjoint(np.ones_like(self.b))).max() ** 2 > (1 - 1e-9) * self.m
        return mean if has_constant_column else 0.0

    def noise_variance(self, fit: Fit) -> float:
        return 0.0 if self.is_exact(fit) else fit.rss / max(self.rows - self.zeros - len(fit.support), 1)

    @property
    def dense_score(self) -> float:
        """The best score of a dense x, which a support must beat."""
        return float(self.dense_scores.min())

    @cached_property
    def dense_scores(self) -> Array:
        """The scores of a dense Gaussian x, at noise levels that rise from none to far more than x."""
        misfit, spectrum = self.expanded_b, self.system.spectrum
        ratios = spectrum.values.max() * np.geomspace(ROUNDING_ENERGY, 1e4, 105)[:, None]
        spare = max(self.rows - spectrum.counts.sum(), 0.0)
        squares = np.sum(np.abs(misfit.coefficients) ** 2 / (misfit.eigenvalues + ratios), axis=1)
        if spare > 0.5:
            squares += max(misfit.unreachable, self.rounding) / ratios[:, 0]
        volume = np.log(spectrum.values + ratios) @ spectrum.counts + spare * np.log(ratios[:, 0])
        return self.parts * (self.rows * np.log(squares / self.rows) + volume)

    def fit_of(self, x: Array) -> Fit:
        support, rss = np.flatnonzero(x), self.sensing.residual(x, self.b)
        return Fit(support, x[support], rss, self.score(rss, len(support)) - self.saving(support))

    def is_exact(self, fit: Fit) -> bool:
        return fit.rss <= self.rounding

    def beats_chance(self, fit: Fit) -> bool:
        """Whether a fit scores decisively better than a dense x does.

        A small residual is not enough: with few measurements, or a blur, some small support always fits b well.
        """
        k, score = len(fit.support), fit.score
        if 2 * k <= self.m - self.zeros:
            # Count b's zeros as predicted rows, as the dense score does. That is safe here, because the support is
            # too small to have fitted the non-zero rows one by one.
            score = min(score, self.score(fit.rss, k, zeros_are_noisy=True))
        if self.is_tall:
            # A dense x is a sound fit here, so the support must beat x = 0, and need only match the dense x.
            return k > 0 and score < min(self.score(self.n, 0) - DECISIVE, self.dense_score + DECISIVE)
        return k > 0 and score < self.dense_score - DECISIVE

    @cached_property
    def columns_resemble(self) -> bool:
        """Whether a column that matches b well is strongly correlated with another. VAMP assumes that none is."""
        sample = largest(np.abs(self.sensing.adjoint(self.b)), _COLUMNS_SAMPLED)
        by_chance = 1.3 * math.sqrt(2 * math.log(self.n) / self.m)
        for position, column in zip(sample, self.sensing.columns(sample).T, strict=True):
            matches = np.abs(self.sensing.adjoint(column))
            if (
                np.delete(matches, position).max(initial=0)
                > min(max(_RESEMBLANCE, by_chance), 0.85) * matches[position]
            ):
                return True
        return False
