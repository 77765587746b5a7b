"""The small run that the lesson examines. `replay` repeats any of its iterations with the solver's own functions."""

from dataclasses import asdict, dataclass
from functools import cache

import numpy as np

from sss_core import Result, Step, make_problem, solve
from sss_core.linalg.arrays import Array
from sss_core.linalg.inputs import as_sensing
from sss_core.linalg.systems import accurate_system
from sss_core.solvers import sss

K = 3
PROBLEM = make_problem(n=60, k=K, m=50, seed=0)
SCHEDULE = sss.Schedule(eta_end=1e3, epsilon=0.03)
# The iteration shown first. By then the spikes stand out, and η is still small enough to see each step's move.
CLEAREST_ITERATION = 60


@dataclass(frozen=True)
class Iteration:
    number: int
    eta: float
    before: Array
    x: Array
    rho: int
    after: Array

    @property
    def pulls(self) -> Array:
        """Each entry's term in Select's sum: η, times its size in the guess, times how far Solve moved it back."""
        return self.eta * self.before * (self.before - self.x)

    @property
    def pushes(self) -> Array:
        """The same measure of how far Scale moved each entry out."""
        return self.eta * self.after * (self.after - self.x)


@cache
def whole_run() -> tuple[Result, list[Step]]:
    steps: list[Step] = []
    return solve(PROBLEM.A, PROBLEM.b, "sss", normalize=False, callback=steps.append, **asdict(SCHEDULE)), steps


@cache
def replay(number: int) -> Iteration:
    steps = whole_run()[1]
    c, eta = steps[number - 2].x if number > 1 else np.ones(len(PROBLEM.x)), steps[number - 1].eta or 0.0
    x = sss.solve(accurate_system(as_sensing(PROBLEM.A), PROBLEM.b).misfit(c, eta), c, eta)
    rho = sss.select(c, x, eta)
    return Iteration(number, eta, c, x, rho, sss.scale(x, rho, eta))
