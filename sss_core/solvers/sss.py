"""Solve-Select-Scale, as published.

Mithun Das Gupta, "Solve-Select-Scale: A Three Step Process For Sparse Signal Estimation".
The paper leaves the rounding of ρ and the η schedule open; docs/methods.md gives our choices.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..linalg.arrays import Array, energy, largest
from ..linalg.sensing import Sensing
from ..linalg.systems import Misfit
from ..linalg.working_set import WorkingSet, working_set
from ..result import Iterations, Result, Step
from .options import MethodOptions, Positive

_MOST_ITERATIONS = 10_000_000
_ROUNDING = 1e-9  # Subtracted before rounding up, so that round-off cannot lift a whole number to the next.
_DIVERGED = 1e30

Scale = Callable[[Array, int, float], Array]  # x, ρ and η → c


@dataclass(frozen=True)
class Schedule(MethodOptions):
    """η starts at `eta_start` and grows by the factor 1 + `epsilon` while it is below `eta_end`."""

    eta_start: Positive = 1.0
    eta_end: Positive = 3e6
    epsilon: Positive = 0.01

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.eta_end <= self.eta_start:
            raise ValueError(f"eta_end = {self.eta_end:g} must be above eta_start = {self.eta_start:g}.")
        if 1 + self.epsilon == 1 or self.iterations > _MOST_ITERATIONS:
            raise ValueError(
                f"epsilon = {self.epsilon:g} makes a schedule of more than {_MOST_ITERATIONS:,} iterations; "
                "raise epsilon."
            )

    @property
    def iterations(self) -> int:
        span = math.log(self.eta_end) - math.log(self.eta_start)
        return max(1, math.ceil(span / math.log1p(self.epsilon) - _ROUNDING))


def solve(misfit: Misfit, c: Array, eta: float) -> Array:
    """x = c + Aᵀ(AAᵀ + 2ηI)⁻¹(b − Ac), which equals the paper's (AᵀA + 2ηI)⁻¹(Aᵀb + 2ηc)."""
    return c + misfit.back_project(misfit.weights(eta))


def select(c: Array, x: Array, eta: float, n: int | None = None) -> int:
    """ρ = 1 + η·cᵀ(c − x), rounded up and kept between 1 and N.

    N is the length of c, or `n` if c holds only some of the signal's entries, as it does in a working set.
    """
    rho = 1 + eta * float(np.vdot(c, c - x).real)
    return math.ceil(min(max(rho - _ROUNDING, 1), n or len(c)))


def scale(x: Array, rho: int, eta: float) -> Array:
    """Keep the ρ largest entries, as cᵢ = sign(xᵢ)·(|xᵢ| + √(xᵢ² + 4/η))/2; the largest stays as it is."""
    sizes = np.abs(x)
    kept = largest(sizes, rho)
    size = sizes[kept]
    c = np.zeros(len(x), x.dtype)
    c[kept] = np.sign(x[kept]) * (size + np.sqrt(size * size + 4 / eta)) / 2
    peak = kept[size.argmax()]
    c[peak] = x[peak]
    return c


def scale_uniformly(x: Array, rho: int, eta: float) -> Array:
    """The paper's other Scale: all ρ kept entries x̂ alike, as c = x̂·(1 + √(1 + 4(ρ − 1)/(η‖x̂‖²)))/2."""
    kept = largest(np.abs(x), rho)
    c = np.zeros(len(x), x.dtype)
    c[kept] = x[kept] * (1 + math.sqrt(1 + 4 * (rho - 1) / (eta * (energy(x[kept]) or 1.0)))) / 2
    return c


SCALINGS: dict[str, Scale] = {"entrywise": scale, "uniform": scale_uniformly}


def penalty(c: Array) -> float:
    """f(c) = −Σ log cᵢ² + log ‖c‖², over the non-zero entries."""
    sizes = np.abs(c[c.nonzero()])
    return math.log(energy(sizes)) - 2 * float(np.log(sizes).sum()) if len(sizes) else 0.0


def algorithm_1(
    columns: WorkingSet, c: Array, schedule: Schedule, scaling: Scale
) -> Iterator[tuple[Array, int, float]]:
    """The paper's Algorithm 1, started from `c`. It yields c, ρ and η after each iteration.

    c and x hold only the entries in the working set, `columns`. The other entries of x are known to be too small
    for Scale to keep, so leaving them out saves most of the work and changes no iterate. `including_largest` returns
    x after it has widened the set, if need be, to hold x's ρ largest entries.
    """
    eta = schedule.eta_start
    for _ in range(schedule.iterations):  # while η < η_end
        x = solve(columns.misfit(c, eta), c, eta)
        rho = select(c, x, eta, columns.n)
        c = scaling(columns.including_largest(x, rho), rho, eta)
        yield c, rho, eta
        eta *= 1 + schedule.epsilon


def iterate(
    sensing: Sensing,
    b: Array,
    schedule: Schedule,
    sigma: float | None = None,
    scaling: str = "entrywise",
    start: Array | None = None,
) -> Iterations:
    """Run Algorithm 1, and report each iteration as a `Step`.

    Given `sigma`, it stops once ‖Ac − b‖² ≤ Mσ². By default `start` is all ones, as in the paper.
    """
    columns = working_set(sensing, b)
    estimate = np.ones(columns.n, dtype=b.dtype) if start is None else start
    diverged_above = _DIVERGED * (columns.misfit(estimate, schedule.eta_start).energy + energy(b))

    for c, rho, eta in algorithm_1(columns, estimate, schedule, SCALINGS[scaling]):
        step = _step(columns, c, rho, eta)
        if not step.residual < diverged_above:
            return _result(estimate, False, "the iterate diverged")
        estimate = step.x
        yield step
        if sigma and step.residual <= len(b) * sigma**2:
            return _result(estimate, True, "the residual reached the noise level")
    return _result(estimate, True, "the η schedule ended")


def _step(columns: WorkingSet, c: Array, rho: int, eta: float) -> Step:
    """Measure an iteration. Its cost is J = f(c) + η‖c − x‖² + ‖Ac − b‖²."""
    residual, f = columns.misfit(c, eta).energy, penalty(c)
    cost = f + eta * columns.squared_distance_to_x(c) + residual
    return Step(columns.spread(c), residual, rho, cost, eta, columns.residual_of_x, f)


def _result(c: Array, converged: bool, reason: str) -> Result:
    return Result(c, np.flatnonzero(c), converged, reason, x_before_refit=c)
