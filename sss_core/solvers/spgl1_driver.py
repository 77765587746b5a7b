"""Run SPGL1 so that it can be watched, and cannot overshoot the smallest ℓ1 norm."""

import logging
from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ..linalg.arrays import Array, energy
from ..linalg.sensing import Sensing

_TOLERANCE = 1e-7
_NEAR_ENOUGH = 3e-4  # the tolerance with noise, as a share of the misfit that the noise allows
# Stay under 10,000 iterations, where spgl1 0.0.3 writes past the end of its history.
MOST_ITERATIONS = 9_990
# SPGL1's exit codes for a failure. The others say that it found a root or a solution.
_FAILURES = {
    3: "it could get no closer to b",
    5: "it reached the iteration limit",
    6: "its line search failed",
}
# How far past the proven bound ‖x‖₁ may go: at first, and by half of the iteration limit.
_LEAST_SLACK, _MOST_SLACK = 1e-5, 0.01


class _Ball:
    """Limits the radius of SPGL1's ℓ1 ball to a proven lower bound on the smallest norm, plus a little slack.

    SPGL1 widens the ball until b is fitted. Near the phase transition it often goes too far, and then reports a
    fit that is not the smallest. Every misfit gives a lower bound (Aravkin, Burke, Drusvyatskiy, Friedlander and Roy,
    2019). The slack grows with the iterations, so that a slow run can end.
    """

    def __init__(self, b: Array, allowed: float, iteration_limit: int, nonnegative: bool) -> None:
        self._b, self._allowed, self._limit, self._nonnegative = b, allowed, iteration_limit, nonnegative
        self._bound, self._iteration = 0.0, 0

    def dual_norm(self, gradient: Array, _weights: object = None) -> float:
        return float(max(gradient.max(), 0.0) if self._nonnegative else np.abs(gradient).max())

    def learn(self, misfit: Array, gradient: Array) -> None:
        self._iteration += 1
        if steepest := self.dual_norm(gradient):
            proven = (np.vdot(misfit, self._b).real - self._allowed * np.linalg.norm(misfit)) / steepest
            self._bound = max(self._bound, float(proven))

    def project(self, z: Array, weights: object, radius: float) -> Array:
        from spgl1 import oneprojector

        slack = _LEAST_SLACK + _MOST_SLACK * min(2 * self._iteration / self._limit, 1) ** 4
        size = np.maximum(z, 0) if self._nonnegative else np.abs(z)
        return np.sign(z) * oneprojector(size, weights, min(radius, self._bound * (1 + slack)))


def for_spgl1(operator: LinearOperator) -> LinearOperator:
    """Give the operator an `imag`. spgl1 0.0.3 calls `np.isreal(A).all()`, which fails without one on NumPy 2.5."""
    operator.imag = np.zeros(1)
    return operator


@np.errstate(invalid="ignore", divide="ignore")  # Its line search divides 0 by 0 once b is fitted, and allows for that.
def run_spgl1(
    system: Sensing,
    b: Array,
    allowed: float,
    max_iterations: int,
    nonnegative: bool,
    show: Callable[[Array, float], None],
) -> tuple[Array, str]:
    """Returns x, and why it failed if it did."""
    from spgl1 import spgl1

    # Silence the warning that it logs at each restart of its line search.
    logging.getLogger("spgl1.spgl1").setLevel(logging.ERROR)
    # Its tolerances are absolute, so both sides are brought to unit size.
    gain, size = system.rms * np.sqrt(system.shape[1]), float(np.linalg.norm(b))
    limit = min(max_iterations, MOST_ITERATIONS)
    ball = _Ball(b / size, allowed / size, limit, nonnegative)
    tried = np.zeros(system.shape[1])

    def forward(z: Array) -> Array:
        nonlocal tried
        tried = z
        return system.forward(z) / gain

    def gradient(misfit: Array) -> Array:
        # Report the step here, because SPGL1 takes the gradient only at the point that its line search accepts.
        if tried.any():
            show(tried * size / gain, energy(misfit) * size**2)
        ball.learn(misfit, slope := system.adjoint(misfit) / gain)
        return slope

    tolerance = _NEAR_ENOUGH * allowed / size or _TOLERANCE
    z, _, _, info = spgl1(
        for_spgl1(LinearOperator(system.shape, forward, gradient, dtype=b.dtype)),
        b / size,
        sigma=allowed / size,
        iter_lim=limit,
        opt_tol=tolerance,
        bp_tol=min(tolerance, _TOLERANCE),
        iscomplex=np.iscomplexobj(b),
        project=ball.project,
        dual_norm=ball.dual_norm,
    )
    return z * size / gain, _FAILURES.get(info["stat"], "")
