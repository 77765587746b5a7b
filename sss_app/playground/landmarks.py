"""The stretches and moments of an SSS run that are worth pointing at. All are read off its trace."""

import numpy as np

from sss_core import Trace
from sss_core.linalg.arrays import Array

_ZOOM_ITERATIONS = 40


def best_iteration(trace: Trace) -> int:
    """Return the iteration with the least residual, counted from 1."""
    return int(trace.residual.argmin()) + 1 if len(trace.residual) else 1


def collapse_iteration(trace: Trace) -> int | None:
    """Return the iteration from which ρ stays below half of its value at the best iterate, if there is one."""
    if trace.rho is None:
        return None
    last_high = int(np.flatnonzero(trace.rho >= trace.rho[best_iteration(trace) - 1] / 2)[-1]) + 1
    return last_high + 1 if last_high < len(trace.rho) else None


def teeth_window(cost: Array | None) -> list[int]:
    """Return the first and last iteration of the stretch where the cost both rises often and trends down."""
    if cost is None or len(cost) <= _ZOOM_ITERATIONS + 1:
        return [1, max(0 if cost is None else len(cost), 2)]
    windows = np.lib.stride_tricks.sliding_window_view(cost, _ZOOM_ITERATIONS + 1)
    height = np.maximum(np.ptp(windows, axis=1), 1e-300)
    # The upper quartile of the rises is large only when there are many teeth, not one jump.
    teeth = np.quantile(np.maximum(np.diff(windows), 0), 0.75, axis=1) / height
    fall = np.clip((windows[:, :10].mean(axis=1) - windows[:, -10:].mean(axis=1)) / height, 0.01, 0.4)
    first = int(np.argmax(teeth * fall)) + 1
    return [first, first + _ZOOM_ITERATIONS]
