"""What adding, dropping or swapping one column would do to a least-squares fit, for all columns at once."""

from collections.abc import Iterator

import numpy as np
from scipy import linalg

from ..linalg.arrays import Array, Indices

# A unit column with less energy than this outside a span lies in it, as far as rounding lets us tell.
IN_SPAN = 1e-13


class Moves:
    """`added[j]`, `dropped[i]` and `swapped[i, j]` are changes of the residual's energy. Columns have unit length."""

    def __init__(self, columns: Array, y: Array, support: Indices, nonnegative: bool) -> None:
        q, r = np.linalg.qr(columns[:, support])
        inverse = np.linalg.inv(r)
        inside = q.conj().T @ columns
        values, weights = inverse @ (q.conj().T @ y), inverse @ inside
        self.covariance = inverse @ inverse.conj().T
        variances = self.covariance.diagonal().real

        outside = np.maximum(1 - np.sum(np.abs(inside) ** 2, axis=0), 0)
        match = ((y - q @ (q.conj().T @ y)).conj() @ columns).conj()
        self.dropped = np.abs(values) ** 2 / variances
        self.added = -gains(match, outside, nonnegative)
        # For a swap, first drop column i. Each other column then regains the part of itself that i spanned.
        match = match + weights.conj() * (values / variances)[:, None]
        outside = outside + np.abs(weights) ** 2 / variances[:, None]
        self.swapped = self.dropped[:, None] - gains(match, outside, nonnegative)
        self.added[support] = self.swapped[:, support] = np.inf


def gains(match: Array, outside: Array, nonnegative: bool) -> Array:
    """How much of the residual a column explains, from its match with it and its energy outside the span."""
    strength = np.maximum(match, 0) if nonnegative else np.abs(match)
    return np.where(outside > IN_SPAN, strength**2 / np.maximum(outside, IN_SPAN), 0.0)


def forward_path(columns: Array, y: Array, start: Indices, most: int, nonnegative: bool) -> Iterator[tuple[int, float]]:
    """Orthogonal least squares: the column that explains most, each in turn, and the energy then left of y."""
    basis = np.empty((most, len(y)), dtype=np.result_type(columns, y))
    basis[: len(start)] = np.linalg.qr(columns[:, start]).Q.T
    used = basis[: len(start)]
    outside = 1 - np.sum(np.abs(used.conj() @ columns) ** 2, axis=0)
    residual = y - (used.conj() @ y) @ used
    match = (residual.conj() @ columns).conj()
    for size in range(len(start), most):
        gain = gains(match, outside, nonnegative)
        if gain[best := int(gain.argmax())] <= 0:
            return
        direction = basis[size] = orthonormalised(columns[:, best], basis[:size])
        inside, share = direction.conj() @ columns, np.vdot(direction, residual)
        residual, match, outside = (
            residual - share * direction,
            match - share * inside.conj(),
            outside - np.abs(inside) ** 2,
        )
        outside[best] = 0
        yield best, float(np.vdot(residual, residual).real)


def orthonormalised(vector: Array, rows: Array) -> Array:
    for _ in range(2):  # Project twice, as once is not accurate for a vector that nearly lies in the span.
        vector = vector - (rows @ vector.conj()).conj() @ rows
    return vector / (linalg.norm(vector, check_finite=False) or 1.0)
