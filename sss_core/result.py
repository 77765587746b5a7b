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
    """One iteration. `detail` holds the method's intermediate vectors, for teaching.

    `is_prelude` marks the steps taken while outliers are being found, before the method starts. They only signal
    progress, and are left out of the trace.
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
    """One value an iteration. A curve that the method does not have is None.

    Attributes
    ----------
    residual : ‖Ax − b‖² of the running estimate (for SSS, of c).
    rho : how many entries are selected; a soft count for the adaptive solver.
    cost : SSS's J = f(c) + η‖c − x‖² + ‖Ac − b‖².
    eta : η, scheduled (SSS) or learned (adaptive).
    solve_residual : ‖Ax − b‖² of the dense x that SSS's Solve step gives.
    penalty : SSS's f(c) alone.
    """

    residual: Array = field(default_factory=lambda: np.zeros(0))
    rho: Array | None = None
    cost: Array | None = None
    eta: Array | None = None
    solve_residual: Array | None = None
    penalty: Array | None = None


@dataclass(frozen=True)
class Result:
    """The answer of `solve`.

    Attributes
    ----------
    x : the estimate, of length N.
    support : sorted positions that the method holds to be non-zero.
    converged : false when the method ran out of iterations, diverged or left b unexplained.
    stop_reason : why it stopped, in words.
    k_estimate : the size of the support.
    sigma_estimate, probability : the noise level and each entry's chance of being non-zero (adaptive).
    x_before_refit : the published algorithm's final c (SSS).
    x_best : its iterate of least residual, from which our refit starts (SSS).
    found_by : which candidate won: "VAMP", "search", "heavy-tailed prior", "least squares" or "ℓ1" (adaptive).
    error_bars : one standard error for each entry, and 0 off the support (from `solve_and_assess`).
    offset, outliers : where they were asked for, the constant in b, and the rows that were left out.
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
        return len(self.trace.residual)

    @property
    def added_by_refit(self) -> Indices:
        """The part of `support` that SSS's best iterate did not hold. Empty where there was no refit."""
        if self.x_best is None or self.x_before_refit is None or np.array_equal(self.x, self.x_before_refit):
            return self.support[:0]
        return self.support[self.x_best[self.support] == 0]

    @property
    def k_estimate(self) -> int:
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
