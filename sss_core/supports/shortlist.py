"""The columns that a search works on: all of a stored matrix, or a stored copy of an operator's likely ones."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..linalg.arrays import Array, Indices, energy, largest
from ..linalg.sensing import DenseSensing
from ..linalg.work import factorising
from .problem import Fit, Normalised

# The most numbers in a block of an operator's columns, which bounds the search's memory at some 700 MB.
_MOST_ENTRIES = 30_000_000
_MOST_COLUMNS = 4000
_FEWEST_COLUMNS = 400
_NEIGHBOURS = 4
_COLUMNS_FOR_EACH_ENTRY = _NEIGHBOURS + 4


@dataclass(frozen=True)
class Shortlist:
    positions: Array  # of the columns in A, rising
    columns: Array  # of unit length; a tall block is reduced to its triangular factor
    lengths: Array
    y: Array  # b, in the same basis
    outside: float  # the energy of b that none of these columns can reach


def shortlist_around(problem: Normalised, fit: Fit) -> Shortlist | None:
    """Choose the support's columns, the columns most like them, and those that best match the residual.

    Return None if memory or the budget would allow few columns beyond the support.
    """
    sensing, k = problem.sensing, len(fit.support)
    if isinstance(sensing, DenseSensing):
        return _reduced(np.arange(problem.n), sensing.matrix, problem.b, 0.0, np.ones(problem.n))
    if 2 * k > _MOST_COLUMNS or 4 * k * sensing.cost.product > problem.budget.left:
        return None
    match = np.abs(sensing.adjoint(problem.b - sensing.forward(fit.spread(problem.n))))
    likeness = np.zeros(problem.n)
    for position in fit.support:
        alike = np.abs(sensing.adjoint(sensing.columns(np.array([position]))[:, 0]))
        likeness[largest(alike, _NEIGHBOURS + 1)] = 1
    likeness[fit.support] = 2
    wanted = min(_FEWEST_COLUMNS + _COLUMNS_FOR_EACH_ENTRY * k, _MOST_COLUMNS)
    positions, rows, block = touched_block(problem, np.lexsort((-match, -likeness))[:wanted])
    if len(positions) < min(2 * k + 1, problem.n):
        return None
    lengths = np.linalg.norm(block, axis=0)
    lengths[lengths == 0] = 1.0
    return _reduced(positions, block / lengths, problem.b[rows], energy(problem.b[~rows]), lengths)


def touched_block(problem: Normalised, wanted: Indices) -> tuple[Indices, Array, Array]:
    """Store as many of the `wanted` columns as memory and the budget allow, on the rows where any is non-zero.

    Return their positions in rising order, a mask of those rows, and the block of A. Local columns, as of a blur,
    touch few rows, so the block stays small however large A is.
    """
    sensing = problem.sensing
    if isinstance(sensing, DenseSensing):
        return np.sort(wanted), np.ones(sensing.shape[0], dtype=bool), sensing.columns(np.sort(wanted))
    rows = np.zeros(sensing.shape[0], dtype=bool)
    kept: dict[int, tuple[Array, Array]] = {}
    for position in wanted:
        column = sensing.columns(np.array([position]))[:, 0]
        touched = np.abs(column) > 1e-14 * np.abs(column).max()
        shape = (int(np.count_nonzero(rows | touched)), len(kept) + 1)
        if (
            shape[0] * shape[1] > _MOST_ENTRIES
            or 2 * (factorising(*shape) + sensing.cost.product) > problem.budget.left
        ):
            break
        rows |= touched
        kept[position] = np.flatnonzero(touched).astype(np.int32), column[touched]
    positions, places = np.array(sorted(kept), dtype=np.intp), np.cumsum(rows) - 1
    # Charge now for the factorisation that the caller will make.
    problem.budget.spend(factorising(int(np.count_nonzero(rows)), len(kept)) / 2)
    block = np.zeros((np.count_nonzero(rows), len(kept)), dtype=complex if sensing.is_complex else float, order="F")
    for index, position in enumerate(positions):
        where, values = kept.pop(position)
        block[places[where], index] = values
    return positions, rows, block


def _reduced(positions: Array, columns: Array, y: Array, outside: float, lengths: Array) -> Shortlist:
    if len(columns) > 1.5 * len(positions) + 1:
        factor = linalg.qr(np.column_stack([columns, y]), mode="r", overwrite_a=True, check_finite=False)[0]
        columns, y = factor[: len(positions) + 1, :-1].copy(), factor[: len(positions) + 1, -1].copy()
    return Shortlist(positions, columns, lengths, y, outside)
