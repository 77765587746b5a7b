"""Find the rows that do not obey b = Ax + noise. This uses the adaptive solver, whatever the chosen method is."""

import math
from collections.abc import Generator
from dataclasses import replace

import numpy as np

from ..linalg.arrays import Array, Indices, energy
from ..linalg.sensing import Sensing
from ..result import Result, Step
from ..solvers import adaptive
from ..solvers.adaptive import Options
from .rows import Rows

# b's largest or smallest value may be a clipping limit if this many rows have it, and this many times more rows than
# have any other value.
_FEWEST_AT_A_LIMIT, _TIMES_ANY_OTHER = 3, 3
# Clipped rows are those that the others predict to lie beyond the limit, on average by this many times the noise.
_BEYOND = 2.0
_MOST_ROUNDS = 4
MEDIAN_OF_NOISE = 0.6745  # the median absolute value of Gaussian noise, in standard deviations


def find_outliers(sensing: Sensing, b: Array, rows: Rows, options: Options) -> Generator[Step, None, Indices]:
    """Return the rows that are clipped or far off. The steps that it yields only signal progress."""
    clipped = yield from find_clipped(sensing, b, rows, options)
    rows = without(rows, clipped)
    return np.union1d(clipped, (yield from find_far_off(sensing, b, rows, options)))


def find_clipped(sensing: Sensing, b: Array, rows: Rows, options: Options) -> Generator[Step, None, Indices]:
    """Return the rows that share b's largest or smallest value, if a fit to the others predicts them beyond it."""
    limits = [] if np.iscomplexobj(b) or rows.parts > 1 else _rows_at_limits(b, rows.kept)
    if not limits:
        return np.arange(0)
    rest = without(rows, np.concatenate([at_limit for _, at_limit in limits]))
    if len(rest.kept) < 3:
        return np.arange(0)
    result = yield from _solved(*rest.changed(sensing, b), options)
    misfit = _misfit(sensing, b, rest, result.x)[0]
    bar = _BEYOND * max(result.sigma_estimate or 0.0, _rounding(b))
    beyond = (
        at_limit
        for side, at_limit in limits
        if np.median(-side * misfit[at_limit] * np.sqrt(rows.weights[at_limit])) > bar
    )
    return np.sort(np.concatenate([np.arange(0), *beyond])) if result.converged else np.arange(0)


def find_far_off(sensing: Sensing, b: Array, rows: Rows, options: Options) -> Generator[Step, None, Indices]:
    """Return the rows whose misfit is far above the noise.

    The first fit uses [A, I], in which a wrong row costs only one more entry. x is then refitted without the rows
    that were found, until they stay the same.
    """
    m, n = sensing.shape
    beside = sensing.beside_identity(both_signs=options.nonnegative)
    result = yield from _solved(*rows.changed(beside, b), options)
    found = None
    for _ in range(_MOST_ROUNDS):
        sizes = np.linalg.norm(_misfit(sensing, b, rows, result.x[:n]), axis=0) * np.sqrt(rows.weights)
        noise = max(result.sigma_estimate or 0.0, float(np.median(sizes[rows.kept])) / MEDIAN_OF_NOISE, _rounding(b))
        before, found = found, np.flatnonzero(sizes > (math.sqrt(2 * math.log(m)) + 1) * noise)
        if not len(found) or (before is not None and np.array_equal(before, found)):
            break
        result = yield from _solved(*without(rows, found).changed(sensing, b), options)
        if not result.converged:  # A fit that failed cannot tell which rows are wrong.
            break
    assert found is not None
    return found


def without(rows: Rows, left_out: Indices) -> Rows:
    weights = rows.weights.copy()
    weights[left_out] = 0
    return replace(rows, weights=weights)


def _rows_at_limits(b: Array, kept: Indices) -> list[tuple[int, Indices]]:
    """Return each possible clipping limit's side (−1 for the lower, 1 for the upper), and the rows at it."""
    values, counts = np.unique(b[kept], return_counts=True)
    if len(counts) < 3:
        return []
    least = max(_FEWEST_AT_A_LIMIT, _TIMES_ANY_OTHER * counts[1:-1].max())
    return [(side, kept[b[kept] == values[end]]) for side, end in ((-1, 0), (1, -1)) if counts[end] >= least]


def _solved(sensing: Sensing, b: Array, options: Options) -> Generator[Step, None, Result]:
    if not sensing.adjoint(b).any():
        return Result(np.zeros(sensing.shape[1], dtype=b.dtype), np.arange(0), True, "")
    return (yield from adaptive.iterate(sensing, b, options))


def _misfit(sensing: Sensing, b: Array, rows: Rows, x: Array) -> Array:
    """b − Ax less any offset, with a row for each part of b."""
    misfit = (b - sensing.forward(x)).reshape(rows.parts, -1)
    if not rows.has_offset:
        return misfit
    kept = misfit[:, rows.kept]
    centre = np.median(kept.real, axis=1) + (1j * np.median(kept.imag, axis=1) if np.iscomplexobj(kept) else 0)
    return misfit - centre[:, None]


def _rounding(b: Array) -> float:
    return 1e-9 * math.sqrt(energy(b) / len(b))
