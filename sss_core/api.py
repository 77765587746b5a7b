"""`solve`: one entry to every method."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from .methods import METHODS
from .result import Result, Step
from .solving import start

__all__ = ["METHODS", "solve"]


def solve(
    A: Any,
    b: ArrayLike,
    method: str = "adaptive",
    *,
    k: int | None = None,
    sigma: float | None = None,
    eta_start: float | None = None,
    eta_end: float | None = None,
    epsilon: float | None = None,
    refit: bool | None = None,
    normalize: bool | None = None,
    groups: ArrayLike | None = None,
    max_iterations: int | None = None,
    nonnegative: bool = False,
    lam: float | None = None,
    scaling: str | None = None,
    budget: float | None = None,
    offset: bool = False,
    outliers: bool = False,
    weights: ArrayLike | None = None,
    callback: Callable[[Step], None] | None = None,
    **more: Any,
) -> Result:
    """Find a sparse x with Ax ≈ b.

    The default method needs neither the number of non-zeros nor the noise level. An option that the chosen method does
    not take is refused, not ignored.

    Parameters
    ----------
    A : array_like, sparse matrix or LinearOperator, shape (M, N)
        The sensing matrix, real or complex, with a row for each measurement. An operator may be SciPy's or PyLops', and
        needs both ``matvec`` and ``rmatvec``. `A` is not changed.
    b : array_like, shape (M,)
        The measurements, real or complex, as a vector, a row or a column. `b` is not changed.
    method : {"adaptive", "sss", "cosamp", "omp", "bp", "fista"}, default "adaptive"
        The solver, which docs/methods.md explains:

        - "adaptive": EM-VAMP [2]_ and a search over supports. It takes `groups`, `max_iterations`, `nonnegative` and
          `budget`.
        - "sss": Solve-Select-Scale [1]_, followed by our refit. It takes `sigma`, `eta_start`, `eta_end`, `epsilon`,
          `refit`, `normalize` and `scaling`.
        - "cosamp": CoSaMP [3]_. It needs `k`, and takes `max_iterations`.
        - "omp": orthogonal matching pursuit [4]_. It needs `k` or `sigma`.
        - "bp": basis pursuit [5]_, the least ‖x‖₁ that fits b. It takes `sigma`, `max_iterations` and `nonnegative`.
        - "fista": the lasso by FISTA [6]_. It takes `lam` or `sigma`, `max_iterations` and `nonnegative`.

        Every method takes `offset`, `outliers`, `weights` and `callback`.
    k : int, optional
        The number of non-zeros, at most M and at most N.
    sigma : float, optional
        The standard deviation of the noise on each measurement. The method then fits b only to that level. "sss" stops
        once ‖Ac − b‖² ≤ Mσ².
    eta_start, eta_end, epsilon : float, optional
        The schedule of "sss". The coupling η starts at `eta_start`, and grows by the factor 1 + `epsilon` while it is
        below `eta_end`. The defaults are 1, 3e6 and 0.01, which make about 1,500 iterations.
    refit : bool, optional
        Whether our least-squares refit follows "sss". By default it does. ``refit=False`` alone gives the published
        algorithm, whose final c is then the answer.
    normalize : bool, optional
        Whether to rescale the data to the scale that "sss" assumes, and to undo that in the result. By default this is
        done only with the refit on, and only if the data is unlike the paper's.
    groups : array_like, shape (N,), optional
        A label for each entry of x. Entries that are zero together, or are of like size as in a wavelet band, share a
        label.
    max_iterations : int, optional
        A cap on the iterations. The default is 2,000 for "adaptive", 200 for "cosamp" and 10,000 for "fista". For "bp"
        it is 9,990, which is also the most that it makes.
    nonnegative : bool, default False
        Whether x is known to be real, with no entry below zero.
    lam : float, optional
        The λ of ½‖Ax − b‖² + λ‖x‖₁. Without it, "fista" lowers λ until b is fitted to `sigma`, or until λ is
        negligible.
    scaling : {"entrywise", "uniform"}, optional
        Which of the paper's two Scale steps "sss" uses. The default is "entrywise", the paper's own choice.
    budget : float, optional
        The work that "adaptive" may do, as a multiple of the usual. It counts products and arithmetic, not seconds, so
        results repeat. The result's `stop_reason` says if it ran out.
    offset : bool, default False
        Whether b = Ax + a constant. The constant costs one measurement, and is returned as `Result.offset`.
    outliers : bool, default False
        Whether to find rows that are far off or clipped, and leave them out. They are returned as `Result.outliers`. Do
        not use it where the noise grows with the signal, since it would drop the peaks.
    weights : array_like, shape (M,), optional
        For each row, 1 over the variance of its noise, up to a common factor. A weight of 0 leaves the row out. `sigma`
        is then the noise on a row of weight 1.
    callback : callable, optional
        Called with each iteration's `Step`. An exception from it ends the solve.
    **more : dict, optional
        Any further options of a method that was added to the table in ``sss_core/methods.py``.

    Returns
    -------
    Result
        The estimate `x`, its `support`, whether the method `converged`, and its `trace`.

    Raises
    ------
    ValueError
        If `A` or `b` is empty or holds NaN or infinity, their sizes do not match, or the largest entry of either is not
        zero and lies outside 1e-60 to 1e60. Also if an option is missing, impossible, or not one that the method takes.
        The message names the argument, and says how to correct it.

    See Also
    --------
    sss_core.trust.solve_and_assess : Solve, and grade the answer without knowing the truth.
    make_problem : Draw a test problem.

    Notes
    -----
    A sparse matrix or an operator with M × N up to 2²⁰ is stored as a dense array, which is quicker and more accurate.
    A larger one is only multiplied, and the Solve step of "sss" and "adaptive" is then a Lanczos iteration. If its rows
    are orthogonal and of equal length, that step is a single product, and it is stored only up to 2¹⁶ entries.

    An operator may take a real x to a complex b, or the reverse, as PyLops' real FFTs do. That is found by probing it,
    and the real and imaginary parts are then solved as one real problem. ``nonnegative=True`` makes x real in the same
    way.

    References
    ----------
    .. [1] M. Das Gupta, "Solve-Select-Scale: A Three Step Process For Sparse Signal Estimation", arXiv:1605.04657,
           2016.
    .. [2] A. K. Fletcher and P. Schniter, "Learning and Free Energies for Vector Approximate Message Passing",
           arXiv:1602.08207, 2016.
    .. [3] D. Needell and J. A. Tropp, "CoSaMP: Iterative Signal Recovery from Incomplete and Inaccurate Samples",
           Applied and Computational Harmonic Analysis 26(3), 2009.
    .. [4] Y. C. Pati, R. Rezaiifar and P. S. Krishnaprasad, "Orthogonal Matching Pursuit: Recursive Function
           Approximation with Applications to Wavelet Decomposition", Asilomar Conference on Signals, Systems and
           Computers, 1993.
    .. [5] S. S. Chen, D. L. Donoho and M. A. Saunders, "Atomic Decomposition by Basis Pursuit", SIAM Journal on
           Scientific Computing 20(1), 1998.
    .. [6] A. Beck and M. Teboulle, "A Fast Iterative Shrinkage-Thresholding Algorithm for Linear Inverse Problems",
           SIAM Journal on Imaging Sciences 2(1), 2009.

    Examples
    --------
    >>> from sss_core import make_problem, relative_error, solve
    >>> p = make_problem(n=200, k=5, m=80, sigma=0.01)
    >>> result = solve(p.A, p.b)
    >>> result.k_estimate, relative_error(result.x, p.x) < 0.01
    (5, True)

    CoSaMP must be told the number of non-zeros.

    >>> solve(p.A, p.b, "cosamp", k=5).support.tolist() == result.support.tolist()
    True

    A baseline under the measurements is found along with x.

    >>> print(f"{solve(p.A, p.b + 3, offset=True).offset:.1f}")
    3.0
    """
    return start(
        A,
        b,
        method,
        k=k,
        sigma=sigma,
        eta_start=eta_start,
        eta_end=eta_end,
        epsilon=epsilon,
        refit=refit,
        normalize=normalize,
        groups=groups,
        max_iterations=max_iterations,
        nonnegative=nonnegative,
        lam=lam,
        scaling=scaling,
        budget=budget,
        offset=offset,
        outliers=outliers,
        weights=weights,
        **more,
    ).finish(callback)
