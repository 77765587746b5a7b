"""Basis pursuit (Chen, Donoho and Saunders, 1998): the smallest ‖x‖₁ with ‖Ax − b‖² ≤ Mσ².

Small, real, noise-free problems go to SciPy's HiGHS, which is exact and there also faster. The
rest go to SPGL1 (van den Berg and Friedlander, 2008), kept from overshooting by a bound from the dual problem.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..linalg.arrays import Array, energy, largest
from ..linalg.sensing import DenseSensing, Sensing
from ..result import Iterations, Result, Step
from .exact_fit import exact_fit
from .options import Count, MethodOptions, NonNegative, Switch
from .spgl1_driver import MOST_ITERATIONS, run_spgl1
from .stepping import stepped

_LINEAR_PROGRAMME_ENTRIES = 130_000
# HiGHS gets this time limit, because it cannot be interrupted. It usually needs a small part of it.
_LINEAR_PROGRAMME_SECONDS = 3.0
_BASIC_SOLUTION_ENTRIES = 2_000_000  # `_basic_solution` is skipped above this size, where it takes about two seconds.
# Without sigma, b counts as fitted if less than this share is left. That allows for data with five digits.
_FITTED = 1e-4


@dataclass(frozen=True)
class Options(MethodOptions):
    sigma: NonNegative | None = None
    max_iterations: Count = MOST_ITERATIONS
    nonnegative: Switch = False


def iterate(sensing: Sensing, b: Array, options: Options) -> Iterations:
    return stepped(partial(_run, sensing, b, options))


def _run(sensing: Sensing, b: Array, options: Options, emit: Callable[[Step], None]) -> Result:
    (m, n), sigma = sensing.shape, options.sigma
    allowed = (sigma or 0.0) * np.sqrt(m)
    if allowed**2 >= energy(b):
        return Result(np.zeros(n, dtype=b.dtype), np.arange(0), True, "x = 0 fits b to within the noise")
    system, target = _with_orthonormal_rows(sensing, b) if not sigma else (sensing, b)

    def show(x: Array, residual: float) -> None:
        emit(Step(x, residual if system is sensing else sensing.residual(x, b)))

    x, failure = None, ""
    if not sigma and not np.iscomplexobj(b) and m * n <= _LINEAR_PROGRAMME_ENTRIES and isinstance(system, DenseSensing):
        x = _linear_programme(system.matrix, target, options.nonnegative)
    if x is None:
        x, failure = run_spgl1(system, target, allowed, options.max_iterations, options.nonnegative, show)
    vertex = None if sigma else _vertex(sensing, b, x, system, target)
    if vertex is not None and not (options.nonnegative and vertex.min() < 0):
        x, failure = vertex, ""
    if isinstance(system, DenseSensing) and not np.iscomplexobj(x):
        x = _basic_solution(system.matrix, x)
    emit(Step(x, residual := sensing.residual(x, b)))
    if not sigma and residual > _FITTED**2 * energy(b):
        left = (residual / energy(b)) ** 0.5
        failure = f"{failure or 'no x fits b exactly'}, with {left:.2%} of b left; give sigma if b is noisy"
    return Result(x, np.flatnonzero(x), not failure, failure or "it found the smallest ℓ1 norm")


def _with_orthonormal_rows(sensing: Sensing, b: Array) -> tuple[Sensing, Array]:
    """The same constraint Ax = b, in the form that needs the fewest iterations."""
    if not isinstance(sensing, DenseSensing):
        return sensing, b
    basis = sensing.eigenbasis
    lengths = np.sqrt(basis.values)
    return DenseSensing(np.ascontiguousarray((basis.columns / lengths).T)), basis.split(b)[0] / lengths


def _linear_programme(matrix: Array, b: Array, nonnegative: bool) -> Array | None:
    from scipy.optimize import linprog

    n, size = matrix.shape[1], np.linalg.norm(b)
    columns = matrix if nonnegative else np.hstack([matrix, -matrix])
    options = {"presolve": False, "time_limit": _LINEAR_PROGRAMME_SECONDS}
    answer = linprog(np.ones(columns.shape[1]), A_eq=columns, b_eq=b / size, options=options)
    if not answer.success:
        return None
    return size * (np.maximum(answer.x, 0) if nonnegative else answer.x[:n] - answer.x[n:])


def _vertex(sensing: Sensing, b: Array, x: Array, system: Sensing, target: Array) -> Array | None:
    """Return the exact sparse solution that x is slowly converging to, if its ℓ1 norm is no larger."""
    size = np.abs(x)
    count = min(int(np.sum(size > 1e-7 * size.max())), max(1, int(0.95 * len(target))))
    if not isinstance(sensing, DenseSensing) and 2 * count > len(target):
        return None
    vertex = exact_fit(sensing, b, largest(size, count), start=x)
    feasible = x + system.adjoint(target - system.forward(x)) / (system.rms**2 * len(x))
    if vertex is not None and np.abs(vertex).sum() <= (1 + 1e-6) * np.abs(feasible).sum():
        return vertex
    return None


def _basic_solution(matrix: Array, x: Array) -> Array:
    """Reduce x to at most M entries, with the same Ax and no larger ℓ1 norm, as Carathéodory's theorem allows.

    SPGL1's answer has many more entries than that, most of them tiny.
    """
    support, m = np.flatnonzero(x), len(matrix)
    if not 0 < (len(support) - m) * len(support) <= _BASIC_SOLUTION_ENTRIES:
        return x
    sizes, signs = np.abs(x[support]), np.sign(x[support])
    null_space = np.linalg.qr((matrix[:, support] * signs).T, mode="complete")[0][:, m:].T.copy()
    while len(null_space):
        # Move within A's null space until an entry is zero. Then keep only the directions that leave it at zero.
        fall = null_space[0] if null_space[0].sum() >= 0 else -null_space[0]
        shrinking = np.flatnonzero(fall > 0)
        gone = shrinking[np.argmin(sizes[shrinking] / fall[shrinking])]
        sizes = np.maximum(sizes - sizes[gone] / fall[gone] * fall, 0)
        pivot = int(np.argmax(np.abs(null_space[:, gone])))
        null_space[[0, pivot]] = null_space[[pivot, 0]]
        null_space[1:] -= np.outer(null_space[1:, gone] / null_space[0, gone], null_space[0])
        null_space = null_space[1:]
        sizes[gone] = null_space[:, gone] = 0
    corner = np.zeros_like(x)
    corner[support] = signs * sizes
    return corner
