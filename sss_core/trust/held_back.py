"""A second fit without some rows, and how well it predicts them."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..linalg.arrays import Array, energy
from ..linalg.sensing import Sensing
from ..linalg.systems import minimum_norm_solution
from ..result import Result, Step
from ..solving import start

_SHARE = 0.12
_FEWEST_ROWS = 8
_MOST_STORED = 25_000_000


class HeldBack(NamedTuple):
    rows: int
    error: float | None
    plain_error: float | None  # of least squares, which assumes nothing


def hold_back(
    sensing: Sensing, b: Array, result: Result, options: dict[str, Any], watch: Callable[[Step], None]
) -> HeldBack | None:
    # Measure errors against b's variance, because any x with the right sum predicts a mean that all rows share.
    spread = float(np.var(b)) or energy(b) / len(b)
    if len(b) < _FEWEST_ROWS:
        return None
    order = np.random.default_rng(0).permutation(len(b))
    order = order[np.argsort(_is_irreplaceable(sensing, result)[order], kind="stable")]
    held, kept = np.split(order, [max(2, round(_SHARE * len(b)))])
    if options.get("k"):
        options = options | {"k": min(options["k"], len(kept))}
    rest = sensing.rows(kept)
    rest.row_scales = None if sensing.row_scales is None else sensing.row_scales[kept]
    fits = (start(rest, b[kept], result.method, **options).finish(watch).x, minimum_norm_solution(rest, b[kept]))
    error, plain_error = ((energy((sensing.forward(x) - b)[held]) / len(held) / spread) ** 0.5 for x in fits)
    return HeldBack(len(held), error, plain_error)


def _is_irreplaceable(sensing: Sensing, result: Result) -> Array:
    """Mark the rows of high leverage, which almost alone determine an entry. The others cannot predict them."""
    m, k = sensing.shape[0], result.k_estimate
    if not 0 < k <= min(m // 4, _MOST_STORED // m):
        return np.zeros(m, dtype=bool)
    return np.sum(np.abs(np.linalg.qr(sensing.columns(result.support)).Q) ** 2, axis=1) > 0.5
