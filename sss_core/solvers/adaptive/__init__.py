"""The adaptive solver, told neither K nor σ: find candidates, choose one, and judge it.

The candidates come from EM-VAMP (Fletcher and Schniter, 2016) and from a search over supports (after Soussen,
Idier, Brie and Duan, 2011). Combining and judging them is ours.
"""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from ...linalg.arrays import Array
from ...linalg.sensing import Sensing
from ...result import Iterations, Step
from ...supports.problem import Fit, Normalised
from ..options import Count, MethodOptions, Switch
from .answer import judge
from .candidates import find
from .choice import Findings
from .vamp import Group


@dataclass(frozen=True)
class Options(MethodOptions):
    groups: ArrayLike | None = None
    max_iterations: Count = 2000
    nonnegative: Switch = False

    def check_against(self, shape: tuple[int, int]) -> None:
        if self.groups is not None and np.shape(self.groups) != shape[1:]:
            raise ValueError(f"groups must hold one label for each of A's {shape[1]} columns.")


def iterate(sensing: Sensing, b: Array, options: Options) -> Iterations:
    problem = Normalised(sensing, b, options.nonnegative)
    found, column_energy, eta = Findings(problem), float(np.mean(sensing.column_norms**2)), 0.0

    def step(x: Array, rho: float) -> Step:
        """In the caller's units, where η is comparable with the SSS schedule."""
        residual = problem.sensing.residual(x, problem.b) * problem.b_unit**2
        return Step(x * problem.to_caller, residual, rho, eta=eta * column_energy)

    # The last step, which shows the answer, counts as an iteration too.
    budget = max(options.max_iterations - 1, 1)
    for progress in islice(find(found, _positions(options.groups)), budget):
        budget -= 1
        if isinstance(progress, Fit):
            yield step(progress.spread(problem.n), len(progress.support))
        else:
            eta, detail = progress.eta, {"r": progress.r * problem.to_caller, "probability": progress.probability}
            yield replace(step(progress.x, float(progress.probability.sum())), detail=detail)

    result = judge(found, ran_out=not budget)
    assert result.probability is not None and result.sigma_estimate is not None
    yield (last := step(result.x, float(result.probability.sum())))
    return replace(result, x=last.x, sigma_estimate=result.sigma_estimate * problem.b_unit)


def _positions(labels: ArrayLike | None) -> list[Group]:
    if labels is None:
        return [slice(None)]
    numbers = np.unique(labels, return_inverse=True)[1]
    members = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])
    return [slice(m[0], m[-1] + 1) if m[-1] - m[0] + 1 == len(m) else m for m in members]
