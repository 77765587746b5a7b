"""How far to trust an answer when there is no truth to compare it with."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .api import solve
from .arrays import Array, energy
from .inputs import as_measurements, as_sensing
from .result import Result, Step
from .sensing import DenseSensing, Sensing
from .systems import minimum_norm_solution

RECOVERED, APPROXIMATE, NOT_SPARSE, UNRELIABLE = "recovered", "approximate", "not sparse", "unreliable"

_HELD_BACK_SHARE = 0.12
_FEWEST_ROWS = 8


@dataclass(frozen=True)
class Assessment:
    """`held_back_error` is ‖Ax − b‖/‖b‖ on rows that a second fit never saw; None with too few rows."""

    result: Result
    grade: str
    reason: str
    sigma_estimate: float
    held_back_rows: int
    held_back_error: float | None


def solve_and_assess(
    A: Any, b: Array, method: str = "adaptive", callback: Callable[[Step], None] | None = None, **told: Any
) -> Assessment:
    """The answer comes from all rows of the stored matrix A; a second fit to most of them tests it."""
    sensing = as_sensing(A)
    b = as_measurements(b, sensing.shape)
    result = solve(sensing, b, method, callback=callback, **told)
    m, k = len(b), result.k_estimate
    residual = sensing.residual(result.x, b)
    sigma = result.sigma_estimate
    if sigma is None:
        sigma = (residual / max(m - k, 1)) ** 0.5
    if not b.any():
        return Assessment(result, RECOVERED, "b is zero, and so is the sparsest x.", sigma, 0, None)

    rank = len(sensing.eigenbasis.values) if isinstance(sensing, DenseSensing) else min(sensing.shape)
    held, error, plain_error = _hold_back(A, b, method, callback, told) if m >= _FEWEST_ROWS else (0, None, None)
    grade, reason = _grade(result, sensing, rank, residual / energy(b), error, plain_error)
    return Assessment(result, grade, reason, sigma, held, error)


def _hold_back(
    A: Any, b: Array, method: str, callback: Callable[[Step], None] | None, told: dict[str, Any]
) -> tuple[int, float | None, float | None]:
    """How well the method, and plain least squares, predict measurements that they were not given."""
    rows = sparse.csr_array(A) if sparse.issparse(A) else np.asarray(A)
    count = max(2, round(_HELD_BACK_SHARE * len(b)))
    held, kept = np.split(np.random.default_rng(0).permutation(len(b)), [count])
    if not b[held].any():
        return 0, None, None
    if told.get("k"):
        told = told | {"k": min(told["k"], len(kept))}
    rest = as_sensing(rows[kept])
    fits = (solve(rest, b[kept], method, callback=callback, **told).x, minimum_norm_solution(rest, b[kept]))
    error, plain_error = ((energy(rows[held] @ x - b[held]) / energy(b[held])) ** 0.5 for x in fits)
    return count, error, plain_error


def _grade(
    result: Result,
    sensing: Sensing,
    rank: int,
    unexplained: float,
    error: float | None,
    plain_error: float | None,
) -> tuple[str, str]:
    k, n = result.k_estimate, sensing.shape[1]
    if not result.converged:
        return UNRELIABLE, f"The solver did not converge: {result.stop_reason}."
    # Single precision, or a file with seven digits, is this far from exact.
    exact = unexplained < 1e-12
    if rank == n and k > 0.5 * n and (exact or (error is not None and error < 0.3)):
        return (
            NOT_SPARSE,
            f"{k} of its {n} entries are in use. There are enough measurements to fit it anyway.",
        )
    if exact and k <= 0.8 * rank:
        reason = f"{k} of {n} entries fit all {rank} independent measurements exactly"
        if error is not None and error > 0.1:
            reason += ", which chance cannot explain, although the method failed when some were held back"
        return RECOVERED, f"{reason}."
    if error is None or plain_error is None:
        return UNRELIABLE, "There are too few non-zero measurements to test the answer on some held back."
    # Least squares assumes nothing. Where it predicts as well, A is what makes prediction easy.
    if error > 0.35 or k > 0.8 * rank or (rank < n and error > 0.6 * plain_error):
        return UNRELIABLE, (
            f"It misses held-back measurements by {error:.0%}, and plain least squares by {plain_error:.0%}. "
            "x may not be sparse, or there may be too few measurements or too much noise."
        )
    if error <= 0.1 and k <= 0.5 * rank and _is_clear_cut(result, sensing, unexplained):
        return RECOVERED, f"{k} of {n} entries predict held-back measurements to within {error:.2%}."
    return APPROXIMATE, (
        f"{k} of {n} entries predict held-back measurements to within {error:.1%}. "
        "The rest is noise, or entries too small to find."
    )


def _is_clear_cut(result: Result, sensing: Sensing, unexplained: float) -> bool:
    """Whether most spikes stand well above the noise, rather than fading into it as a dense signal's do."""
    shares = np.abs(result.x * sensing.column_norms)[result.support] ** 2
    noise = unexplained * energy(sensing.forward(result.x)) / max(sensing.shape[0] - len(shares), 1)
    return bool(len(shares) and np.mean(shares > 100 * noise) >= 0.7)
