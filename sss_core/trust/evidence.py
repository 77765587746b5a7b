"""What b says about x: whether a sparse explanation beats chance, which others are as good, and the error bars."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..linalg.arrays import Array, energy, largest
from ..linalg.sensing import Sensing
from ..result import Result, Step
from ..solvers.stepping import Stepper
from ..supports.groups import Groups
from ..supports.problem import PLAUSIBLE, Fit, Normalised
from ..supports.search import CLEAR, search
from ..supports.uncertainty import uncertainty_of

# Up to this many entries of A, a search from scratch is cheap enough to make in any case.
_ALWAYS_THOROUGH = 1_000_000
_ERROR_BARS = 2.0
# Enlarge the estimate of undetected entries by this factor, since the support was chosen to make the residual small.
_SELECTION = 1.3
_MOST_RIVALS = 12
_DOZENS, _SMALL = 20, 0.1


@dataclass(frozen=True)
class Rival:
    """Columns of A that could stand in for some of the answer's.

    Attributes
    ----------
    columns : tuple of int
        The answer's columns that are in doubt, counted from 0.
    instead : tuple of int
        The columns that could replace them.
    exact : bool
        True if they fit b just as well, so that x is not unique. False if they fit nearly as well.

    Examples
    --------
    No measurement can tell two equal columns apart.

    >>> from sss_core import make_problem
    >>> from sss_core.trust import solve_and_assess
    >>> A = make_problem(n=40, m=30).A
    >>> A[:, 1] = A[:, 0]
    >>> (rival,) = solve_and_assess(A, A[:, 0] + A[:, 7]).rivals
    >>> sorted(map(int, rival.columns + rival.instead)), bool(rival.exact)
    ([0, 1], True)
    """

    columns: tuple[int, ...]
    instead: tuple[int, ...]
    exact: bool

    def modulo(self, length: int) -> "Rival":
        """Renumber the columns of a problem in which each complex entry of x was split into two real ones.

        `solve_and_assess` has already done this to the rivals that it returns.

        Parameters
        ----------
        length : int
            The length of the complex x.

        Returns
        -------
        Rival
            The same rival, with each column's number taken modulo `length`.

        Examples
        --------
        >>> from sss_core.trust import Rival
        >>> Rival((2, 12), (13,), exact=False).modulo(10)
        Rival(columns=(2,), instead=(3,), exact=False)
        """
        columns, instead = (tuple(sorted({j % length for j in side})) for side in (self.columns, self.instead))
        return Rival(columns, instead, self.exact)


@dataclass(frozen=True)
class Evidence:
    """The facts on which a grade rests. Errors are relative to x, in the caller's units."""

    k: int  # entries in the best sparse explanation of b
    rank: int
    is_exact: bool
    beats_chance: bool
    was_searched: bool  # also true if no search is needed, because A's columns do not resemble each other
    has_tail: bool  # the residual looks like small entries of x rather than noise
    is_mostly_small: bool  # it has dozens of entries, and most are far smaller than the largest
    explanation: Array  # the x of that explanation if it beats chance, and otherwise zero
    noise: float  # the RMS residual that `explanation` leaves
    distance: float  # from the answer to that explanation
    error_bound: float
    dense_error: float | None  # of least squares on all columns, where A fixes any x
    zero_columns: int
    error_bars: Array
    rivals: tuple[Rival, ...]


def gather_evidence(
    sensing: Sensing,
    b: Array,
    result: Result,
    nonnegative: bool,
    watch: Callable[[Step], None],
    groups: Groups | None = None,
) -> Evidence:
    problem = Normalised(sensing, b, nonnegative, groups=groups)
    x = result.x / problem.to_caller
    start = result.support[largest(np.abs(x[result.support]), problem.most_columns)]
    own = problem.fit_of(problem.sensing.least_squares(start, problem.b, start=x))
    steps = search(problem, [start], problem.columns_resemble or problem.m * problem.n <= _ALWAYS_THOROUGH, 0.7)
    fits = Stepper(steps).finish(
        lambda fit: watch(Step(fit.spread(problem.n) * problem.to_caller, fit.rss * problem.b_unit**2))
    )
    best = fits[0] if fits else own
    plausible = fits or [own]
    size = max(energy(result.x), 1e-300)

    def distance(fit: Fit) -> float:
        return energy(fit.spread(problem.n) * problem.to_caller - result.x) / size

    def squared_error_bound(fit: Fit) -> float:
        uncertainty = uncertainty_of(problem, fit)
        bars = float(uncertainty.variances @ problem.to_caller[fit.support] ** 2)
        hidden = _SELECTION**2 * uncertainty.hidden / max(energy(x), 1e-300)
        return _ERROR_BARS**2 * bars / size + max(hidden, uncertainty.undetectable**2 / size)

    # Bound the error by the smallest plausible support, in case the weakest entries of the others are chance.
    smallest = min(plausible, key=lambda fit: len(fit.support))
    best_uncertainty = uncertainty_of(problem, best)
    own_uncertainty = best_uncertainty if np.array_equal(own.support, best.support) else uncertainty_of(problem, own)
    bars = np.zeros(problem.n)
    bars[own.support] = np.sqrt(own_uncertainty.variances)
    if own_uncertainty.noise_variance < best_uncertainty.noise_variance:
        # The answer's extra entries have fitted some noise, so use the best support's larger error bars.
        bars[best.support] = np.maximum(bars[best.support], np.sqrt(best_uncertainty.variances))
    beats_chance = problem.beats_chance(best) or (problem.is_exact(best) and problem.rank == problem.n)
    left = best if beats_chance else problem.fit_of(0 * x)
    return Evidence(
        k=len(best.support),
        rank=problem.rank,
        is_exact=problem.is_exact(best),
        beats_chance=beats_chance,
        was_searched=bool(fits) or not problem.columns_resemble,
        has_tail=best_uncertainty.compressible_score > PLAUSIBLE,
        is_mostly_small=is_mostly_small(best.values) and not problem.is_exact(best),
        explanation=left.spread(problem.n) * problem.to_caller,
        noise=problem.b_unit * math.sqrt(left.rss / max(problem.m - len(left.support), 1)),
        distance=math.sqrt(distance(best)),
        error_bound=math.sqrt(max(map(distance, plausible)) + squared_error_bound(smallest)),
        dense_error=_dense_error(problem, x),
        zero_columns=int(np.sum(sensing.adjoint(np.random.default_rng(0).standard_normal(len(b))) == 0)),
        error_bars=np.where(result.x != 0, bars * problem.to_caller, 0.0),
        rivals=_rivals(problem, min(plausible, key=distance), plausible),
    )


def is_mostly_small(values: Array) -> bool:
    """Whether there are dozens of them, and most are small."""
    return len(values) >= _DOZENS and bool(np.median(np.abs(values)) < _SMALL * np.abs(values).max())


def _rivals(problem: Normalised, nearest: Fit, plausible: list[Fit]) -> tuple[Rival, ...]:
    held = set(nearest.support.tolist())
    rivals, noise = [], math.sqrt(problem.noise_variance(nearest))
    for fit in plausible:
        other = set(fit.support.tolist())
        is_clear = np.abs(nearest.values[~np.isin(nearest.support, fit.support)]) > CLEAR * noise
        if is_clear.any() and other - held:
            is_equal = abs(fit.rss - nearest.rss) <= problem.rounding + 1e-9 * fit.rss
            rivals.append(Rival(tuple(sorted(held - other)), tuple(sorted(other - held)), is_equal))
    # Leave out a rival that only combines swaps which are already listed one by one.
    single = {rival.instead[0] for rival in rivals if len(rival.instead) == 1}
    distinct = (rival for rival in rivals if len(rival.instead) == 1 or not single.issuperset(rival.instead))
    return tuple(sorted(distinct, key=lambda rival: (not rival.exact, len(rival.columns)))[:_MOST_RIVALS])


def _dense_error(problem: Normalised, x: Array) -> float | None:
    """Return the expected relative error of least squares on all columns, or None unless A has full column rank.

    A square A has no spare rows to measure the noise by, so the data is taken to have five correct digits.
    """
    if problem.rank < problem.n:
        return None
    spectrum, spare_rows = problem.system.spectrum, problem.m - problem.n
    noise = problem.sensing.residual(x, problem.b) / spare_rows if spare_rows else 1e-10
    return math.sqrt(noise * float(spectrum.counts @ (1 / spectrum.values)) / max(energy(x), 1e-300))
