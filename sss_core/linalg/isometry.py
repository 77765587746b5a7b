"""How well a matrix keeps sparse signals apart."""

import numpy as np

from .arrays import Array


def likeness(A: Array, sample: int | None = None) -> Array:
    """Return the matrix of |cos| of the angle between each two columns, with 0 for a column and itself.

    Given `sample`, return only about that many of its rows, evenly spaced.
    """
    unit, n = _unit_columns(A), A.shape[1]
    rows = np.arange(0, n, max(n // (sample or n), 1))
    cosines = np.abs(unit[:, rows].T @ unit)
    cosines[np.arange(len(rows)), rows] = 0
    return cosines


def stretches(A: Array, k: int, supports: int, seed: int = 0) -> Array:
    """For each of some random supports of size k, the least and the most of ‖Ax‖²/‖x‖², with unit columns.

    Their farthest distance from 1 is a lower bound on the restricted isometry constant, which is over all supports.
    """
    chosen = np.random.default_rng(seed).random((supports, A.shape[1])).argsort(axis=1)[:, :k]
    blocks = _unit_columns(A).T[chosen]
    return np.maximum(np.linalg.eigvalsh(blocks @ blocks.transpose(0, 2, 1))[:, [0, -1]], 0)


def _unit_columns(A: Array) -> Array:
    lengths = np.linalg.norm(A, axis=0)
    return A / np.where(lengths > 1e-9 * lengths.max(), lengths, np.inf)
