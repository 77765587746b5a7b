"""The matrix A behind one interface, whether it is stored or only known by its products."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import LinearOperator, lsqr

from .arrays import Array, Indices, energy
from .eigenbasis import Eigenbasis, factorise
from .work import Budget, Cost, dense_cost, factorising, operator_cost

# Up to this many entries, storing an operator is cheaper and more accurate than iterating with it.
_SMALL_ENTRIES = 2**20
_TINY_ENTRIES = 2**16
_NORM_PROBES = 64
_MOST_BESIDE_IDENTITY = 4_000_000
_MOST_COSINES = 4_000_000
_FITS_KEPT = 32

Product = Callable[[Array], Array]
Fitter = Callable[[Indices, Array], Array]  # a support and a start → x


class Sensing(ABC):
    """The matrix A. It caches whatever depends on A alone, so reuse one object for many b."""

    shape: tuple[int, int]
    is_complex: bool
    cost: Cost
    budget: Budget | None = None  # If this is set, every product is charged to it.
    row_scales: Array | None = None  # what each row was multiplied by, if the caller gave uneven weights

    @abstractmethod
    def forward(self, x: Array) -> Array:
        """A x."""

    @abstractmethod
    def adjoint(self, y: Array) -> Array:
        """Aᴴ y."""

    @abstractmethod
    def least_squares(self, support: Indices, b: Array, start: Array | None = None, steps: int = 300) -> Array:
        """The x that is zero off `support` and minimises ‖Ax − b‖. Operators iterate from `start`."""

    @abstractmethod
    def map_rows(self, forward: Product, adjoint: Product, count: int) -> "Sensing":
        """T·A, for a T of `count` rows that is known by its products. `forward` takes a matrix too."""

    @abstractmethod
    def columns(self, support: Indices) -> Array:
        """The columns in `support`, stored."""

    @abstractmethod
    def gram(self, support: Indices) -> Array:
        """Inner products of the columns in `support`."""

    @abstractmethod
    def _measure_columns(self) -> Array:
        """The length of each column."""

    @abstractmethod
    def scale_columns(self, factors: Array | float) -> "Sensing":
        """A·diag(factors)."""

    @cached_property
    def column_norms(self) -> Array:
        """Lengths of the columns, with the longest for a zero column so that one can divide by them."""
        norms = self._measure_columns()
        return np.where(norms > 0, norms, norms.max() or 1.0)

    def repeated_least_squares(self, b: Array, steps: int) -> Fitter:
        """Return a function that fits this b on any support, for a solver that tries many supports."""
        return lambda support, start: self.least_squares(support, b, start, steps)

    def rows(self, kept: Indices) -> "Sensing":
        """A with only these rows."""

        def padded(y: Array) -> Array:
            whole = np.zeros(self.shape[0], dtype=y.dtype)
            whole[kept] = y
            return whole

        return self.map_rows(lambda values: values[kept], padded, len(kept))

    def beside_identity(self, both_signs: bool) -> "Sensing":
        """[A, I], or [A, I, −I], with the new columns scaled to the median length of A's."""
        m, n = self.shape
        signs = np.median(self.column_norms) * np.array([1, -1] if both_signs else [1])
        if isinstance(self, DenseSensing) and m * (n + m * len(signs)) <= _MOST_BESIDE_IDENTITY:
            return DenseSensing(np.hstack([self.matrix, *(sign * np.eye(m) for sign in signs)]))
        operator = LinearOperator(
            (m, n + m * len(signs)),
            lambda x: self.forward(x.ravel()[:n]) + signs @ x.ravel()[n:].reshape(-1, m),
            lambda y: np.concatenate([self.adjoint(y.ravel()), np.outer(signs, y).ravel()]),
            dtype=complex if self.is_complex else float,
        )
        norms = np.concatenate([self._measure_columns(), np.repeat(np.abs(signs), m)])
        return OperatorSensing(operator, norms, self.cost)

    def charge(self, work: float) -> None:
        if self.budget:
            self.budget.spend(work)

    @property
    def rms(self) -> float:
        return float(np.sqrt(energy(self._measure_columns()) / self.shape[0] / self.shape[1]))

    def work_of_each(self, count: int) -> float:
        """The work of multiplying A by `count` vectors."""
        return self.cost.product * count

    def forward_each(self, vectors: Array) -> Array:
        return np.column_stack([self.forward(vector) for vector in vectors.T])

    def adjoint_each(self, vectors: Array) -> Array:
        return np.column_stack([self.adjoint(vector) for vector in vectors.T])

    def residual(self, x: Array, b: Array) -> float:
        return energy(self.forward(x) - b)

    def without_common_mean(self, b: Array) -> tuple["Sensing", Array]:
        """An equivalent problem whose columns do not all point one way, as those of a 0/1 matrix do."""
        return self, b


class DenseSensing(Sensing):
    def __init__(self, matrix: Array, cost: Cost | None = None) -> None:
        stored = dense_cost(matrix.nbytes, matrix.shape[1])
        self.matrix, self.cost, self._pass_work = matrix, cost or stored, stored.product
        self.shape = (matrix.shape[0], matrix.shape[1])
        self.is_complex = np.iscomplexobj(matrix)
        self._eigenbasis: Eigenbasis | None = None

    @property
    def eigenbasis(self) -> Eigenbasis:
        # Not a cached_property: in Python 3.11 that locks out other threads' matrices while it works.
        if self._eigenbasis is None:
            self._eigenbasis = factorise(self.matrix)
        return self._eigenbasis

    def forward(self, x: Array) -> Array:
        self.charge(self._pass_work)
        return self.matrix @ x

    def adjoint(self, y: Array) -> Array:
        self.charge(self._pass_work)
        return (y.conj() @ self.matrix).conj()

    def least_squares(self, support: Indices, b: Array, start: Array | None = None, steps: int = 300) -> Array:
        return self._fit(support, b)

    def repeated_least_squares(self, b: Array, steps: int) -> Fitter:
        """Cache recent fits, since supports recur. In a long run, also compute the whole Gram matrix once."""
        n, spent, cosines = self.shape[1], 0, None

        @lru_cache(_FITS_KEPT)
        def fit_on(positions: tuple[int, ...]) -> Array:
            nonlocal spent, cosines
            support = np.array(positions, dtype=np.intp)
            if cosines is None and n * n <= min(spent / 2, _MOST_COSINES) and len(support) > n / 4:
                units = self.matrix / self.column_norms
                cosines = units.conj().T @ units
            spent += len(support) ** 2
            return self._fit(support, b, None if cosines is None else cosines.take(support, 0).take(support, 1))

        return lambda support, _: fit_on(tuple(support.tolist()))

    def _fit(self, support: Indices, b: Array, cosines: Array | None = None) -> Array:
        x = np.zeros(self.shape[1], dtype=np.result_type(self.matrix, b))
        if len(support):
            self.charge(factorising(len(b), len(support)) / 2)
            norms = self.column_norms[support]
            x[support] = _fit_columns(self.columns(support) / norms, b, cosines) / norms
        return x

    def work_of_each(self, count: int) -> float:
        return self._pass_work * (2 + count / 4)

    def forward_each(self, vectors: Array) -> Array:
        self.charge(self.work_of_each(vectors.shape[1]))
        return self.matrix @ vectors

    def adjoint_each(self, vectors: Array) -> Array:
        self.charge(self.work_of_each(vectors.shape[1]))
        return (vectors.conj().T @ self.matrix).conj().T

    def map_rows(self, forward: Product, adjoint: Product, count: int) -> "DenseSensing":
        mapped = DenseSensing(forward(self.matrix), self.cost)
        lengths, before = mapped._measure_columns(), self.column_norms
        # Zero the columns that T removes. Their rounding error would look like a real column once it is rescaled.
        mapped.matrix[:, lengths < 1e-13 * before * np.max(lengths / before)] = 0
        return mapped

    def columns(self, support: Indices) -> Array:
        return self.matrix.take(support, axis=1)

    def gram(self, support: Indices) -> Array:
        columns = self.columns(support)
        return columns.conj().T @ columns

    def without_common_mean(self, b: Array) -> tuple[Sensing, Array]:
        means = self.matrix.mean(axis=0)
        centred_b = b - b.mean()
        common = len(b) >= 20 and np.mean(np.abs(means) ** 2) > 0.15 * self.rms**2
        if not common or not self.adjoint(centred_b).any():
            return self, b
        return DenseSensing(self.matrix - means), centred_b

    def _measure_columns(self) -> Array:
        return np.sqrt(np.einsum("ij,ij->j", self.matrix.conj(), self.matrix).real)

    def scale_columns(self, factors: Array | float) -> "DenseSensing":
        return DenseSensing(self.matrix * factors, self.cost)


class OperatorSensing(Sensing):
    """A sparse matrix or a LinearOperator. Only its products with single vectors are used."""

    def __init__(self, operator: LinearOperator, column_norms: Array | None = None, cost: Cost | None = None) -> None:
        self.operator = operator
        self.shape = (int(operator.shape[0]), int(operator.shape[1]))
        self.is_complex = np.dtype(operator.dtype).kind == "c"
        self._known_norms = column_norms
        self.cost = cost or operator_cost(self.shape)
        self.row_energy = self._probe_rows()

    def _probe_rows(self) -> float | None:
        """Check the operator on one random vector. Return λ if AAᴴ = λI, and otherwise None."""
        probe = np.random.default_rng(0).standard_normal(self.shape[0])
        try:
            back = np.ravel(self.operator.rmatvec(probe.astype(complex) if self.is_complex else probe))
        except NotImplementedError:
            raise ValueError("A is an operator with no rmatvec; give it the adjoint product too.") from None
        self.is_complex = np.iscomplexobj(back) or self.is_complex
        image = self.forward(back)
        if not np.isfinite(image).all():
            raise ValueError("The operator A returned NaN or infinite values; it must return finite numbers.")
        if abs(np.vdot(probe, image) - energy(back)) > 1e-3 * energy(back):
            raise ValueError("A's rmatvec is not the adjoint of its matvec; correct one of the two.")
        gain = energy(back) / energy(probe)
        return gain if gain > 0 and energy(image - gain * probe) < 1e-18 * energy(image) else None

    def dense_if_small(self) -> Sensing:
        limit = _SMALL_ENTRIES if self.row_energy is None else _TINY_ENTRIES
        return self.to_dense() if self.shape[0] * self.shape[1] <= limit else self

    def to_dense(self) -> DenseSensing:
        m, n = self.shape
        if m <= n:
            return DenseSensing(np.array([self.adjoint(_unit(m, row)).conj() for row in range(m)]), self.cost)
        return DenseSensing(np.ascontiguousarray(self.columns(np.arange(n))), self.cost)

    def forward(self, x: Array) -> Array:
        return self._apply(self.operator.matvec, x)

    def adjoint(self, y: Array) -> Array:
        return self._apply(self.operator.rmatvec, y)

    def _apply(self, product: LinearOperator, vector: Array) -> Array:
        self.charge(self.cost.product)
        if self.is_complex:
            return np.asarray(product(vector.astype(complex, copy=False)), dtype=complex).ravel()
        if np.iscomplexobj(vector):
            # Apply it to each part separately, because many real operators silently drop the imaginary part.
            return self._apply(product, vector.real.copy()) + 1j * self._apply(product, vector.imag.copy())
        return np.asarray(product(vector), dtype=float).ravel()

    def least_squares(self, support: Indices, b: Array, start: Array | None = None, steps: int = 300) -> Array:
        norms = self.column_norms[support]
        size = np.linalg.norm(b)

        def spread(values: Array) -> Array:
            x = np.zeros(self.shape[1], dtype=complex if self.is_complex else b.dtype)
            x[support] = values / norms
            return x

        if not len(support) or size == 0:
            return spread(np.zeros(len(support)))
        columns = LinearOperator(
            (self.shape[0], len(support)),
            matvec=lambda values: self.forward(spread(values)),
            rmatvec=lambda y: self.adjoint(y)[support] / norms,
            dtype=complex if self.is_complex else b.dtype,
        )
        guess = None if start is None else start[support] * norms / size
        return size * spread(lsqr(columns, b / size, atol=1e-13, btol=1e-13, iter_lim=steps, x0=guess)[0])

    def map_rows(self, forward: Product, adjoint: Product, count: int) -> "OperatorSensing":
        operator = LinearOperator(
            (count, self.shape[1]),
            lambda x: forward(self.forward(x.ravel())),
            lambda y: self.adjoint(adjoint(y.ravel())),
            dtype=complex if self.is_complex else float,
        )
        return OperatorSensing(operator, cost=self.cost)

    def columns(self, support: Indices) -> Array:
        return np.array([self.forward(_unit(self.shape[1], j)) for j in support]).reshape(-1, self.shape[0]).T

    def gram(self, support: Indices) -> Array:
        return np.array([self.adjoint(self.forward(_unit(self.shape[1], j)))[support] for j in support]).T

    def _measure_columns(self) -> Array:
        rows, columns = self.shape
        if self.row_energy is not None:
            # Report one length for all columns. Scaling them one by one would spoil the orthogonal rows.
            return np.full(columns, np.sqrt(self.row_energy * rows / columns))
        if self._known_norms is None:
            random = np.random.default_rng(1)
            squares = np.zeros(columns)
            for _ in range(_NORM_PROBES):
                squares += np.abs(self.adjoint(random.choice([-1.0, 1.0], rows))) ** 2 / _NORM_PROBES
            # Treat the lengths as equal if they spread no more than the random probes alone would make them.
            if squares.std() < 1.25 * np.sqrt(2 / _NORM_PROBES) * squares.mean():
                squares[:] = squares.mean()
            self._known_norms = np.sqrt(squares)
        return self._known_norms

    def scale_columns(self, factors: Array | float) -> "OperatorSensing":
        scaled = LinearOperator(
            self.shape,
            matvec=lambda x: self.operator.matvec(factors * x),
            rmatvec=lambda y: factors * np.ravel(self.operator.rmatvec(y)),
            dtype=complex if self.is_complex else float,
        )
        return OperatorSensing(scaled, self._measure_columns() * factors, self.cost)


def _unit(length: int, position: int) -> Array:
    vector = np.zeros(length)
    vector[position] = 1.0
    return vector


def _fit_columns(columns: Array, b: Array, cosines: Array | None) -> Array:
    """Least squares on unit columns. Of columns that depend on one another, only some are used."""
    adjoint = columns.conj().T
    try:
        factor = np.linalg.cholesky(adjoint @ columns if cosines is None else cosines)
    except np.linalg.LinAlgError:
        factor = None
    if factor is not None and np.abs(factor.diagonal()).min() > 1e-4:
        upper = (factor.conj().T, False)
        values = linalg.cho_solve(upper, adjoint @ b, check_finite=False)
        # Refine once, to regain the digits that the normal equations lose by squaring the condition number.
        return values + linalg.cho_solve(upper, adjoint @ (b - columns @ values), check_finite=False)
    q, r, order = linalg.qr(columns, mode="economic", pivoting=True, check_finite=False)
    rank = int(np.sum(np.abs(r.diagonal()) > 1e-12))
    values = np.zeros(columns.shape[1], dtype=np.result_type(columns, b))
    if rank:
        values[order[:rank]] = linalg.solve_triangular(r[:rank, :rank], q[:, :rank].conj().T @ b)
    return values
