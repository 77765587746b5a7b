"""A prior for an x in blocks: each group is either all zero, or has entries from a prior that the groups share."""

from dataclasses import dataclass, replace

import numpy as np

from ...linalg.arrays import Array
from ...supports.groups import Groups
from .prior import Posterior, Prior, Shape, simplest

# The first guess of the share of non-zero entries in a group that is in use.
_FIRST_FILL = 0.8
_FEWEST_TO_SIMPLIFY = 4


@dataclass(frozen=True)
class BlockPrior:
    groups: Groups
    share_in_use: float  # of the groups
    within: Prior  # of the entries of a group that is in use. It has a spike at zero, so a block need not be full.

    @classmethod
    def initial(cls, groups: Groups, shape: Shape, share: float, power: float) -> "BlockPrior":
        """A guess for a signal of mean square `power` that is non-zero in this `share` of its entries."""
        in_use = min(share / _FIRST_FILL, 0.9)
        return cls(groups, in_use, Prior.initial(shape, _FIRST_FILL, power / in_use))

    def learn(self, r: Array, t: float) -> tuple["BlockPrior", float]:
        """Make one EM update. Return the new prior, and the expected energy of the noise in r."""
        posterior = Posterior(self.within, r, t)
        chances = self._chances(posterior)
        in_use = chances[self.groups.numbers]
        within, noise = self.within.updated(posterior.sums(in_use), t)
        share = float(chances.sum() + 0.5) / (len(chances) + 1)
        return BlockPrior(self.groups, share, within), noise + float((1 - in_use) @ np.abs(r) ** 2)

    def infer(self, r: Array, t: float) -> tuple[Array, Array, Array]:
        """Return each entry's chance of being non-zero, its mean and its variance."""
        posterior = Posterior(self.within, r, t)
        in_use, (mean, variance) = self._chances(posterior)[self.groups.numbers], posterior.moments()
        return in_use * posterior.probability, in_use * mean, in_use * (variance + (1 - in_use) * np.abs(mean) ** 2)

    def simplified(self, r: Array, t: float) -> "BlockPrior":
        used = r[self._chances(Posterior(self.within, r, t))[self.groups.numbers] > 0.5]
        if len(used) < _FEWEST_TO_SIMPLIFY:
            return self
        return replace(self, within=simplest(Posterior(self.within, used, t), learns_noise=False))

    def log_likelihood(self, r: Array, t: float) -> float:
        return float(np.sum(np.logaddexp(*self._log_weights(Posterior(self.within, r, t)))))

    def _log_weights(self, posterior: Posterior) -> tuple[Array, Array]:
        """For each group, the log of the chance that it is in use and gives this r, and that it is zero and does."""
        return (
            self.groups.totals(posterior.log_likelihoods) + np.log(self.share_in_use),
            self.groups.totals(posterior.log_likelihoods_if_zero) + np.log1p(-self.share_in_use),
        )

    def _chances(self, posterior: Posterior) -> Array:
        """Return each group's chance of being in use."""
        in_use, zero = self._log_weights(posterior)
        return np.exp(in_use - np.logaddexp(in_use, zero))
