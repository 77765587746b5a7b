"""The linear algebra of the Solve step, x = c + Aᴴ(AAᴴ + 2ηI)⁻¹(b − Ac).

A system writes the misfit b − Ac in eigenvectors of AAᴴ, where the inverse is a division. The
eigenvectors are exact for a stored matrix, and come from the Lanczos iteration for an operator.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Protocol

import numpy as np
from scipy.linalg import eigh_tridiagonal

from .arrays import Array, energy
from .sensing import DenseSensing, OperatorSensing, Sensing

MOST_LANCZOS_STEPS = 250
_MOST_LANCZOS_NUMBERS = 30_000_000


@dataclass(slots=True)
class Misfit:
    """b − Ac as `coefficients` on eigenvectors of AAᴴ with the given `eigenvalues`."""

    eigenvalues: Array
    coefficients: Array
    unreachable: float  # energy outside the range of A
    back_project: Callable[[Array], Array]  # coefficients → Aᴴ·(the vector that they stand for)
    _latest: tuple[float, Array] | None = field(default=None, init=False)

    @property
    def energy(self) -> float:
        return energy(self.coefficients) + self.unreachable

    def weights(self, eta: float) -> Array:
        """(AAᴴ + 2ηI)⁻¹(b − Ac), as coefficients."""
        if self._latest is None or self._latest[0] != eta:
            self._latest = eta, self.coefficients / (self.eigenvalues + 2 * eta)
        return self._latest[1]


@dataclass(frozen=True)
class Spectrum:
    """The eigenvalues of AAᴴ, each standing for `counts` of them."""

    values: Array
    counts: Array


class System(Protocol):
    @property
    def spectrum(self) -> Spectrum: ...

    def misfit(self, c: Array, eta: float) -> Misfit:
        """Expand b − Ac well enough for a Solve at about this η."""


class FactoredSystem:
    def __init__(self, sensing: DenseSensing, b: Array) -> None:
        self.basis = sensing.eigenbasis
        self.spectrum = Spectrum(self.basis.values, np.ones(len(self.basis.values)))
        self._b, self._unreachable = self.basis.split(b)

    def misfit(self, c: Array, eta: float) -> Misfit:
        explained = c.dot(self.basis.columns)
        return Misfit(self.basis.values, self._b - explained, self._unreachable, self._back_project)

    def _back_project(self, weights: Array) -> Array:
        return self.basis.columns.dot(weights.conj()).conj()


class IterativeSystem:
    """Needs only products with A. If the rows are orthogonal and of equal length, it needs no iteration."""

    def __init__(self, sensing: Sensing, b: Array, tolerance: float, most_steps: int | None = None) -> None:
        self._sensing, self._b, self._tolerance = sensing, b, tolerance
        self._row_energy = sensing.row_energy if isinstance(sensing, OperatorSensing) else None
        affordable = max(30, _MOST_LANCZOS_NUMBERS // len(b))
        self._most_steps = min(most_steps or MOST_LANCZOS_STEPS, affordable, len(b))
        self.steps_taken = 0

    @cached_property
    def spectrum(self) -> Spectrum:
        """Estimate the spectrum from one random vector, by stochastic Lanczos quadrature."""
        probe = np.random.default_rng(2).choice([-1.0, 1.0], len(self._b))
        expanded = self._expand(probe, eta=0.0)
        return Spectrum(expanded.eigenvalues, np.abs(expanded.coefficients) ** 2)

    def misfit(self, c: Array, eta: float) -> Misfit:
        return self._expand(self._b - self._sensing.forward(c) if c.any() else self._b, eta)

    def _expand(self, vector: Array, eta: float) -> Misfit:
        length = float(np.linalg.norm(vector))
        first = vector / (length or 1.0)
        if self._row_energy is not None or length == 0:
            values, rotation, basis = np.array([self._row_energy or 1.0]), np.ones((1, 1)), [first]
        else:
            values, rotation, basis = self._lanczos(first, 2 * eta)
        # Treat tiny eigenvalues as zero, since rounding leaves those of a tall or rank-deficient A slightly off it.
        reachable = values > 1e-13 * values.max()
        coefficients = length * rotation[0]

        def back_project(weights: Array) -> Array:
            shares = rotation[:, reachable] @ weights
            return self._sensing.adjoint(reduce(np.add, map(np.multiply, shares, basis)))

        return Misfit(values[reachable], coefficients[reachable], energy(coefficients[~reachable]), back_project)

    def _lanczos(self, first: Array, shift: float) -> tuple[Array, Array, list[Array]]:
        """Grow a Krylov basis until conjugate gradients on AAᴴ + shift·I would have converged."""
        basis = [first]
        diagonal: list[float] = []
        couplings: list[float] = []
        coupling, pivot, remaining = 0.0, 1.0, 1.0
        while True:
            self.steps_taken += 1
            image = self._sensing.forward(self._sensing.adjoint(basis[-1]))
            diagonal.append(float(np.vdot(basis[-1], image).real))
            image = image - diagonal[-1] * basis[-1]
            if couplings:
                image -= coupling * basis[-2]
            pivot = diagonal[-1] + shift - coupling**2 / pivot
            coupling = float(np.linalg.norm(image))
            if pivot <= 1e-14 * max(diagonal) or len(basis) >= self._most_steps:
                break
            remaining *= coupling / pivot
            if remaining < self._tolerance:
                break
            couplings.append(coupling)
            basis.append(image / coupling)
        values, rotation = eigh_tridiagonal(np.array(diagonal), np.array(couplings), check_finite=False)
        return values, rotation, basis


class LazilyFactoredSystem:
    """For a stored matrix and a solver that may need only a few rough Solves.

    It iterates while that is cheaper than factorising, then factorises. The choice depends on this
    run alone, so a factorisation kept from an earlier run never changes the answer.
    """

    def __init__(self, sensing: DenseSensing, b: Array) -> None:
        self._sensing, self._b = sensing, b
        m, n = sensing.shape
        self._budget = m // 6
        self._system: System = IterativeSystem(sensing, b, tolerance=0.15, most_steps=10)
        values = self._system.spectrum.values if m >= 300 and 1.5 * m <= n else None
        if values is None or values.max() > 60 * values.min() or len(values) < 2:
            self._system = FactoredSystem(sensing, b)

    @property
    def spectrum(self) -> Spectrum:
        return self._system.spectrum

    def misfit(self, c: Array, eta: float) -> Misfit:
        if isinstance(self._system, IterativeSystem) and self._system.steps_taken > self._budget:
            self._system = FactoredSystem(self._sensing, self._b)
        return self._system.misfit(c, eta)


def accurate_system(sensing: Sensing, b: Array) -> System:
    if isinstance(sensing, DenseSensing):
        return FactoredSystem(sensing, b)
    return IterativeSystem(sensing, b, tolerance=1e-10)


def minimum_norm_solution(sensing: Sensing, b: Array) -> Array:
    """Ordinary least squares: of the x that fit b best, the shortest."""
    misfit = accurate_system(sensing, b).misfit(np.zeros(sensing.shape[1]), eta=0.0)
    return misfit.back_project(misfit.weights(eta=0.0))
