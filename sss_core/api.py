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

    Parameters
    ----------
    A : M × N array, SciPy sparse matrix or LinearOperator (PyLops too); real or complex.
        An operator may take a real x to a complex b, or the reverse.
    b : the M measurements.
    method : "adaptive" (EM-VAMP and a search over supports; needs no options), "sss" (Solve-Select-Scale),
        "cosamp", "omp", "bp" (ℓ1) or "fista" (ℓ1 by soft thresholding).
    k : the number of non-zeros. "cosamp" needs it; "omp" needs it or `sigma`.
    sigma : the noise's standard deviation, for "bp", "fista", "omp" and the noise stop of "sss".
    eta_start, eta_end, epsilon : the η schedule of "sss"; by default 1, 3e6 and 0.01.
    refit : whether our least-squares refit follows "sss" (by default it does). With False, `x` is the
        paper's final c.
    normalize : whether to rescale the data to the scale that "sss" assumes, and undo that in the result.
        By default this is done only with the refit on, and only when the data is unlike the paper's.
    groups : for "adaptive", a label for each entry of x; entries that are zero together, or of like size, share one.
    max_iterations : a cap for "adaptive", "cosamp", "bp" and "fista".
    nonnegative : for "adaptive", "bp" and "fista", that x is real and no entry is below zero.
    lam : for "fista", the λ of ½‖Ax − b‖² + λ‖x‖₁. Without it, λ falls until b is fitted to `sigma`.
    scaling : for "sss", which of the paper's two Scales: "entrywise", its own choice, or "uniform".
    budget : for "adaptive", the work that it may do, as a multiple of the usual.
    offset : whether b = Ax + a constant, which is then `Result.offset`.
    outliers : whether to leave out rows that are far off or clipped, which are then `Result.outliers`.
    weights : for each row, 1 over its noise variance, up to a common factor; 0 leaves it out. `sigma` is then the
        noise of a row of weight 1.
    callback : called with each iteration's `Step`. An exception from it ends the solve.
    more : any further options of a method that was added to `METHODS`.

    Raises
    ------
    ValueError : naming the argument at fault, and how to correct it.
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
