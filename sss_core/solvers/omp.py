"""Orthogonal matching pursuit (Pati, Rezaiifar and Krishnaprasad, 1993).

It stores only the columns that it picks. To give it its best, columns are weighed by their length, and a mean
that they all share is removed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from ..linalg.arrays import ROUNDING_ENERGY, Array, energy
from ..linalg.sensing import Sensing
from ..result import Iterations, Result, Step
from ..supports.moves import IN_SPAN, orthonormalised
from .exact_fit import without_round_off
from .options import NonNegative, OptionsWithK, needs_k

_MOST_STORED = 50_000_000


@dataclass(frozen=True)
class Options(OptionsWithK):
    sigma: NonNegative | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.k is None and self.sigma is None:
            raise needs_k("omp")


def iterate(sensing: Sensing, b: Array, options: Options) -> Iterations:
    """Pick `k` columns, or without `k`, columns until the residual is at the noise level `sigma`."""
    centred, misfit = sensing.without_common_mean(b)
    (m, n), norms = sensing.shape, centred.column_norms
    most = min(options.k or n, m, max(_MOST_STORED // m, 1))
    enough = max(0 if options.k else m * (options.sigma or 0.0) ** 2, ROUNDING_ENERGY * energy(misfit))
    # The picked columns are basis.T @ factor, and `shares` is b in that basis.
    basis, factor, shares = (np.zeros(shape, dtype=b.dtype) for shape in ((most, m), (most, most), most))
    picked: list[int] = []

    while (size := len(picked)) < most and energy(misfit) > enough:
        best = int(np.argmax(np.abs(centred.adjoint(misfit)) / norms))
        column = centred.columns(np.array([best]))[:, 0] / norms[best]
        basis[size] = orthonormalised(column, basis[:size])
        factor[: size + 1, size] = (basis[: size + 1] @ column.conj()).conj()
        shares[size] = np.vdot(basis[size], misfit)
        if abs(factor[size, size]) ** 2 < IN_SPAN**2 or abs(shares[size]) ** 2 < ROUNDING_ENERGY * energy(misfit):
            break
        picked.append(best)
        misfit = misfit - shares[size] * basis[size]
        x = np.zeros(n, dtype=b.dtype)
        x[picked] = (
            solve_triangular(factor[: size + 1, : size + 1], shares[: size + 1], check_finite=False) / norms[picked]
        )
        yield Step(x, energy(misfit), rho=len(picked))

    x = without_round_off(sensing.least_squares(np.array(picked, dtype=np.intp), b), norms)
    if energy(misfit) <= enough:
        return Result(x, np.flatnonzero(x), True, "it fits b" if options.k else "the residual reached the noise level")
    if len(picked) == options.k:
        return Result(x, np.flatnonzero(x), True, f"it chose k = {options.k} columns")
    reason = "it ran out of room for columns" if len(picked) == most < min(m, n) else "no further column helps"
    return Result(x, np.flatnonzero(x), bool(options.k) and len(picked) < most, reason)
