"""What each method is told about a real signal, so that each is shown at its fair best."""

from collections.abc import Callable

import numpy as np

from sss_core import Result, Step, solve
from sss_core.linalg.arrays import Array
from sss_core.signals.measuring import Measured, fair_options


def good_k(measured: Measured, signal: Array) -> int:
    """For CoSaMP, from the true signal: how many coefficients stand above the noise that the rest make."""
    squares = np.sort(measured.basis.analyse(signal) ** 2)[::-1]
    m = len(measured.b)
    rest = np.cumsum(squares[::-1])[::-1]
    visible = (squares > 9 * rest / m) & (squares > 1e-20 * squares[0])
    return int(np.clip(np.max(np.flatnonzero(visible[: m // 4 + 1]), initial=0) + 1, 1, m))


def rebuild(measured: Measured, method: str, k: int, callback: Callable[[Step], None] | None = None) -> Result:
    """`k` is for CoSaMP alone."""
    return solve(measured.A, measured.b, method, callback=callback, **fair_options(measured, method, k))
