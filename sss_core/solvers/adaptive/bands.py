"""Whether the groups are bands, which each need a prior of their own, or could share one."""

import numpy as np

from ...supports.groups import Groups
from . import thresholds
from .block_prior import BlockPrior
from .prior import Shape
from .vamp import State

_EM_UPDATES = 6


def gain_over_blocks(groups: Groups, state: State) -> float:
    """Return by how much the priors of a run with bands explain its r better than a block prior, less their price."""
    r, t = state.r, state.t
    blocks = BlockPrior.initial(groups, Shape.CENTRED, 0.5, max(float(np.mean(np.abs(r) ** 2)), t))
    for _ in range(_EM_UPDATES):
        blocks = blocks.learn(r, t)[0]
    bands = sum(prior.log_likelihood(r[at], t) for prior, at in zip(state.priors, groups.positions, strict=True))
    return bands - blocks.log_likelihood(r, t) - thresholds.PRICE_OF_A_BAND * len(groups.sizes)
