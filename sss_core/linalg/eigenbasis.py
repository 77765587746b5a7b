"""One factorisation of a stored matrix, after which Solve costs one product for any η."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Array, energy


@dataclass(frozen=True)
class Eigenbasis:
    """AAᴴ = U·diag(values)·Uᴴ, without its zero eigenvalues.

    `columns[j]` is column j of A in the basis U, stored as a row so that a support is quick to gather.
    """

    values: Array
    vectors: Array
    columns: Array

    @cached_property
    def longest_column(self) -> float:
        return float(np.sqrt(np.einsum("ij,ij->i", self.columns.conj(), self.columns).real.max()))

    def split(self, b: Array) -> tuple[Array, float]:
        """b in the basis U, and the energy of the part of b that no x can explain."""
        inside = (b.conj() @ self.vectors).conj()
        if len(inside) == len(b):
            return inside, 0.0
        return inside, energy(b - self.vectors @ inside)


def factorise(matrix: Array) -> Eigenbasis:
    rows, columns = matrix.shape
    adjoint = matrix.conj().T
    values, vectors = np.linalg.eigh(matrix @ adjoint if rows <= columns else adjoint @ matrix)
    if values[0] <= 1e-10 * values[-1]:
        # Use the slower SVD. The Gram matrix squares the condition number, which has lost its small eigenvalues.
        left, singular, right = np.linalg.svd(matrix, full_matrices=False)
        kept = singular > singular[0] * max(rows, columns) * np.finfo(float).eps
        in_basis = np.ascontiguousarray(right[kept].T * singular[kept])
        return Eigenbasis(singular[kept] ** 2, left[:, kept], in_basis)
    if rows <= columns:
        return Eigenbasis(values, vectors, matrix.T @ vectors.conj())
    return Eigenbasis(values, matrix @ vectors / np.sqrt(values), vectors.conj() * np.sqrt(values))
