"""Find the rows that do not obey b = Ax + noise. The default solver does it, whichever method then solves the rest."""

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

# A pile has this many rows, and this many times more than any other value has.
_FEWEST_IN_A_PILE, _PILE_OVER_OTHERS = 3, 3
# Clipped rows are those that the others predict to lie beyond the limit, on average by this many times the noise.
_BEYOND = 2.0
_MOST_ROUNDS = 4
MEDIAN_OF_NOISE = 0.6745  # of its size, in standard deviations


def find_outliers(sensing: Sensing, b: Array, rows: Rows, options: Options) -> Generator[Step, None, Indices]:
    """Rows that are clipped, or far off. Its steps only show that it is at work."""
    clipped = yield from find_clipped(sensing, b, rows, options)
    rows = without(rows, clipped)
    return np.union1d(clipped, (yield from find_far_off(sensing, b, rows, options)))


def find_clipped(sensing: Sensing, b: Array, rows: Rows, options: Options) -> Generator[Step, None, Indices]:
    """Many rows on b's very largest or smallest value, where the other rows say that they lie beyond it."""
    piles = [] if np.iscomplexobj(b) or rows.parts > 1 else _piles(b, rows.kept)
    if not piles:
        return np.arange(0)
    rest = without(rows, np.concatenate([pile for _, pile in piles]))
    if len(rest.kept) < 3:
        return np.arange(0)
    result = yield from _solved(*rest.changed(sensing, b), options)
    misfit = _misfit(sensing, b, rest, result.x)[0]
    bar = _BEYOND * max(result.sigma_estimate or 0.0, _rounding(b))
    beyond = (pile for side, pile in piles if np.median(-side * misfit[pile] * np.sqrt(rows.weights[pile])) > bar)
    return np.sort(np.concatenate([np.arange(0), *beyond])) if result.converged else np.arange(0)


def find_far_off(sensing: Sensing, b: Array, rows: Rows, options: Options) -> Generator[Step, None, Indices]:
    """A column for each row lets a sparse x pass by the few that are wrong. Then x is refitted without them."""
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
        if not result.converged:  # It is then no judge of the rows.
            break
    assert found is not None
    return found


def without(rows: Rows, left_out: Indices) -> Rows:
    weights = rows.weights.copy()
    weights[left_out] = 0
    return replace(rows, weights=weights)


def _piles(b: Array, kept: Indices) -> list[tuple[int, Indices]]:
    values, counts = np.unique(b[kept], return_counts=True)
    if len(counts) < 3:
        return []
    least = max(_FEWEST_IN_A_PILE, _PILE_OVER_OTHERS * counts[1:-1].max())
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
