"""Run SSS on a real signal at several sizes, and find why it loses by changing one thing at a time.

SSS is not indifferent to units: Scale pushes a kept entry x away from zero by about 1/(η|x|), however large the
signal is. A signal has size 1 here when its largest coefficient is about 1, like the paper's spikes.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ..api import solve
from ..linalg.arrays import Array
from ..linalg.inputs import as_sensing
from ..linalg.working_set import working_set
from ..metrics import relative_error
from ..result import Step
from ..signals.measuring import Measured
from ..solvers import sss

SIZES = (1, 2, 4, 8)
LARGE = 32  # At this size the push is negligible.
_GROWTH = 1.05  # The controls take five times fewer iterations than the default schedule.


class Controls(NamedTuple):
    """The errors of three runs. The first and the last each differ from the second in one thing."""

    held_rho: int
    held_small: float  # ρ is held, at size 1.
    held_large: float  # ρ is held, at size LARGE.
    selected_large: float  # Select chooses ρ, at size LARGE.
    selected_rho: int  # Where ρ ends in that last run.

    @property
    def blames_the_push(self) -> bool:
        return self.held_large < self.held_small / 2

    @property
    def blames_select(self) -> bool:
        return self.held_large < self.selected_large / 2 and self.selected_rho < self.held_rho / 2


def solve_at_size(measured: Measured, size: float, callback: Callable[[Step], None] | None = None) -> dict[str, Array]:
    """Return the coefficients that SSS finds as published ("sss"), and with our refit ("sss_refit")."""
    A, b, unit = _at_size(measured, size)
    result = solve(A, b, "sss", normalize=False, callback=callback)
    assert result.x_before_refit is not None
    return {"sss": unit * result.x_before_refit, "sss_refit": unit * result.x}


def run_controls(measured: Measured, coefficients: Array, rho: int) -> Controls:
    """Run SSS with ρ held at `rho` and without. The true `coefficients` serve only to score the runs."""

    def run(size: float, held: int = 0) -> tuple[float, int]:
        A, b, unit = _at_size(measured, size)
        columns, c = working_set(as_sensing(A), b), np.ones(A.shape[1])
        for eta in _GROWTH ** np.arange(sss.Schedule(epsilon=_GROWTH - 1).iterations):
            x = sss.solve(columns.misfit(c, eta), c, eta)
            count = held or sss.select(c, x, eta, columns.n)
            c = sss.scale(columns.including_largest(x, count), count, eta)
        return relative_error(unit * columns.spread(c), coefficients), count

    return Controls(rho, run(1, rho)[0], run(LARGE, rho)[0], *run(LARGE))


def _at_size(measured: Measured, size: float) -> tuple[LinearOperator, Array, float]:
    """Return A with entries of RMS 1, as in the paper, b for that size, and the unit of the answer."""
    m, n = measured.A.shape
    # Least squares leaves the largest coefficient about M/N of its height.
    unit = float(np.abs(measured.A.rmatvec(measured.b)).max()) * n / m / size
    return measured.A * math.sqrt(n), measured.b * math.sqrt(n) / unit, unit
