"""What a solver yields as it runs, and what `solve` returns."""

from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .linalg.arrays import Array, Indices
from .printing import Brief

if TYPE_CHECKING:
    import plotly.graph_objects as go


# Not frozen, because a frozen dataclass takes several times as long to create, and a run creates thousands of steps.
@dataclass(repr=False)
class Step(Brief):
    """One iteration of a solver, as the `callback` of `solve` receives it.

    Attributes
    ----------
    x : ndarray, shape (N,)
        The estimate so far. For SSS it is the sparse c.
    residual : float
        ‖Ax − b‖² of that estimate.
    rho, cost, eta, solve_residual, penalty : float or None
        This iteration's point on each curve of the `Trace`, or None if the method has no such curve.
    detail : mapping of str to ndarray
        The method's intermediate vectors, for teaching. CoSaMP, FISTA and the adaptive solver's VAMP steps have some.
    is_prelude : bool
        True for the steps taken while outliers are being found, before the method starts. They only signal progress,
        and are left out of the trace.

    Examples
    --------
    >>> from sss_core import make_problem, solve
    >>> p = make_problem(n=100, k=3, m=50)
    >>> steps = []
    >>> result = solve(p.A, p.b, "omp", k=3, callback=steps.append)
    >>> [int((step.x != 0).sum()) for step in steps]
    [1, 2, 3]
    """

    x: Array
    residual: float
    rho: float | None = None
    cost: float | None = None
    eta: float | None = None
    solve_residual: float | None = None
    penalty: float | None = None
    detail: Mapping[str, Array] = field(default_factory=dict)
    is_prelude: bool = False


@dataclass(frozen=True, repr=False)
class Trace(Brief):
    """The curves of a run, with one value for each iteration. A curve that the method does not have is None.

    Attributes
    ----------
    residual : ndarray
        ‖Ax − b‖² of the running estimate, which for SSS is the sparse c.
    rho : ndarray or None
        The number of entries that are selected. For the adaptive solver it is a soft count.
    cost : ndarray or None
        The cost of SSS, J = f(c) + η‖c − x‖² + ‖Ac − b‖².
    eta : ndarray or None
        The coupling η, which SSS schedules and the adaptive solver learns.
    solve_residual : ndarray or None
        ‖Ax − b‖² of the dense x that the Solve step of SSS gives.
    penalty : ndarray or None
        The sparsity penalty f(c) of SSS alone.

    Examples
    --------
    >>> from sss_core import make_problem, solve
    >>> p = make_problem(n=100, k=3, m=50)
    >>> solve(p.A, p.b, "sss", eta_end=10, epsilon=1).trace.eta.round().tolist()
    [1.0, 2.0, 4.0, 8.0]
    """

    residual: Array = field(default_factory=lambda: np.zeros(0))
    rho: Array | None = None
    cost: Array | None = None
    eta: Array | None = None
    solve_residual: Array | None = None
    penalty: Array | None = None


@dataclass(frozen=True)
class Result:
    """The answer of `solve`. Printing it gives a summary, and `plot` draws it.

    Attributes
    ----------
    x : ndarray, shape (N,)
        The estimate. For a compressible or very noisy signal, the adaptive solver's also has small values off the
        support.
    support : ndarray of int
        The positions that the method holds to be non-zero, in rising order.
    converged : bool
        For the adaptive solver, whether its answer is credible by its own tests. For the other methods, whether the
        method stopped by its own rule with at least 85% of b's energy explained, beyond any given noise level. "omp",
        "bp" and "fista" must also have reached that level, and "bp" without one must fit b to 1e-4. It is no proof that
        x is right: `sss_core.trust.solve_and_assess` asks more.
    stop_reason : str
        Why the method stopped, in words.
    trace : Trace
        The residual and the method's other curves, by iteration.
    method : str
        The method's name, as `solve` takes it.
    seconds : float
        The time that the solve took.
    sigma_estimate : float or None
        The adaptive solver's estimate of the noise's standard deviation.
    probability : ndarray or None
        The adaptive solver's probability that each entry is non-zero.
    x_before_refit : ndarray or None
        For SSS, the final c of the published algorithm.
    x_best : ndarray or None
        For SSS, its iterate of least residual, from which our refit starts.
    found_by : str or None
        For the adaptive solver, which of its candidates won: "VAMP", "search", "heavy-tailed prior", "least squares" or
        "ℓ1". docs/methods.md describes them.
    error_bars : ndarray or None
        One standard error of least squares for each entry, supposing that the support is right, and 0 off the support.
        Only `sss_core.trust.solve_and_assess` fills it in.
    offset : float, complex or None
        With ``offset=True``, the constant in b.
    outliers : ndarray of int or None
        With ``outliers=True``, the rows that were left out, counted from 0.

    Examples
    --------
    >>> from sss_core import make_problem, solve
    >>> p = make_problem(n=100, k=3, m=50)
    >>> result = solve(p.A, p.b)
    >>> result.converged, result.k_estimate
    (True, 3)
    >>> result.support.tolist() == p.x.nonzero()[0].tolist()
    True
    """

    x: Array
    support: Indices
    converged: bool
    stop_reason: str
    trace: Trace = field(default_factory=Trace)
    method: str = ""
    seconds: float = 0.0
    sigma_estimate: float | None = None
    probability: Array | None = None
    x_before_refit: Array | None = None
    x_best: Array | None = None
    found_by: str | None = None
    error_bars: Array | None = None
    offset: float | complex | None = None
    outliers: Indices | None = None

    @property
    def iterations(self) -> int:
        """The number of iterations, which is the length of the trace."""
        return len(self.trace.residual)

    @property
    def added_by_refit(self) -> Indices:
        """The positions in `support` that our refit added to SSS's best iterate. It is empty without a refit."""
        if self.x_best is None or self.x_before_refit is None or np.array_equal(self.x, self.x_before_refit):
            return self.support[:0]
        return self.support[self.x_best[self.support] == 0]

    @property
    def k_estimate(self) -> int:
        """The number of positions in `support`."""
        return len(self.support)

    def plot(self, truth: ArrayLike | None = None) -> "go.Figure":
        """Draw the answer, and the curves by iteration that its method has.

        A complex answer is drawn by its magnitudes, and a very long one by its 3,000 largest entries.

        Parameters
        ----------
        truth : array_like, optional
            The true x, to draw beside the answer.

        Returns
        -------
        plotly.graph_objects.Figure
            The answer, above the residual and any of ρ, the cost and η.

        Raises
        ------
        ValueError
            If `truth` is not numbers of the answer's shape.

        Examples
        --------
        >>> from sss_core import make_problem, solve
        >>> p = make_problem(n=100, k=3, m=50)
        >>> solve(p.A, p.b).plot(truth=p.x).layout.title.text
        'Adaptive (EM-VAMP), exact'
        """
        from .plotting.solutions import solution_figure

        is_refitted = self.x_before_refit is not None and not np.array_equal(self.x, self.x_before_refit)
        look = "sss_refit" if is_refitted else self.method
        return solution_figure(self.x, look, vars(self.trace), truth, self.error_bars)

    def __repr__(self) -> str:
        shown = self.support[np.argsort(-np.abs(self.x[self.support]), kind="stable")[:4]]
        noise = "" if self.sigma_estimate is None else f", σ ≈ {self.sigma_estimate:.3g}"
        more = "" if self.offset is None else f"; offset {self.offset:.4g}"
        more += "" if self.outliers is None else f"; rows left out: {len(self.outliers):,}"
        return (
            f"Result of {self.method!r}: {self.k_estimate:,} of {len(self.x):,} entries in use{noise}{more}\n"
            f"  largest: {', '.join(f'x[{j}] = {self.x[j]:.4g}' for j in shown) or 'none'}\n"
            f"  {'converged' if self.converged else 'did not converge'} after {self.iterations:,} iterations "
            f"and {self.seconds:.2g} s: {self.stop_reason}"
        )


# A solver yields each iteration and returns its result; `solve` adds the trace and the time.
Iterations = Generator[Step, None, Result]
Answer = TypeVar("Answer")


def converted(steps: Generator[Any, None, Answer], convert: Callable[[Any], Step]) -> Generator[Step, None, Answer]:
    """Yield each of `steps` with `convert` applied, and return what `steps` returns."""
    with closing(steps):
        while True:
            try:
                step = next(steps)
            except StopIteration as stop:
                return stop.value
            yield convert(step)
