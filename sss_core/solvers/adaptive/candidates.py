"""Find candidates: runs of VAMP, and supports from the search, until one can be believed."""

from collections.abc import Iterator

import numpy as np

from ...linalg.arrays import Array, Indices, largest
from ...linalg.sensing import DenseSensing
from ...supports.learning import heavy_tailed_means, is_affordable
from ...supports.problem import Fit, Normalised
from ...supports.search import search
from ..exact_fit import exact_fit, sparsest_by_search
from . import thresholds as at
from .choice import Findings, Tail
from .runs import Attempt
from .vamp import Group, State, Tuning


def find(found: Findings, groups: list[Group]) -> Iterator[State | Fit]:
    """Fills `found`, and yields each iteration of VAMP and each step of the search."""
    problem = found.problem
    if (x := _without_iterating(problem)) is not None:
        yield from _take_exact(found, x, by_vamp=False)
        return
    may_search = len(groups) == 1
    if may_search and problem.columns_resemble:
        yield from _search(found, [], thorough=True)
        if found.is_clear_cut:
            return
    for tuning in _plan(found, groups):
        attempt = Attempt(problem, groups, tuning)
        # The shaken run overfits, so only an exact fit from it counts.
        found.attempts += [attempt] * (not tuning.shake)
        yield from attempt.states()
        if attempt.exact is not None:
            yield from _take_exact(found, attempt.exact, by_vamp=True)
        elif may_search and not tuning.shake and _needs_checking(attempt):
            start = [largest(np.abs(attempt.best.x), min(len(attempt.support) + 2, problem.most_columns))]
            yield from _search(found, start, thorough=False)
            if not found.was_thorough and not (attempt.is_believable and found.agrees(attempt.best.x)):
                yield from _search(found, start, thorough=True)
        if may_search and not found.tail and found.fit and found.looks_compressible:
            yield from _follow_the_tail(found)
        if found.is_settled:
            return


def _plan(found: Findings, groups: list[Group]) -> Iterator[Tuning]:
    """The runs to make, each chosen in the light of those before."""
    problem, attempts = found.problem, found.attempts
    if len(groups) > 1:
        yield at.COMPRESSIBLE
        if not attempts[-1].settled:
            yield at.COMPRESSIBLE_CAREFUL
        return
    is_real = problem.parts == 1
    yield at.QUICK_POSITIVE if problem.nonnegative else at.QUICK if is_real else at.QUICK_COMPLEX
    if found.looks_compressible and not found.tail:
        yield at.COMPRESSIBLE
    yield at.CAREFUL
    if is_real and attempts[-1].best.surprise > at.STALLED_SURPRISE * problem.n:
        yield at.TWO_LEVEL
    if not any(attempt.settled for attempt in attempts):
        yield at.VERY_CAREFUL


def _without_iterating(problem: Normalised) -> Array | None:
    x = None
    if isinstance(problem.sensing, DenseSensing) and problem.most_columns == problem.n:
        x = exact_fit(problem.sensing, problem.b, np.arange(problem.n), np.zeros(problem.n))
    elif isinstance(problem.sensing, DenseSensing) and problem.n <= at.TINY_COLUMNS:
        x = sparsest_by_search(problem.sensing, problem.b, problem.most_columns)
    return None if x is None or (problem.nonnegative and x.min() < 0) else x


def _needs_checking(attempt: Attempt) -> bool:
    """With an operator, a search takes many products, so VAMP is taken at its word where it is at home."""
    problem = attempt.problem
    is_at_home = attempt.looks_right and not problem.columns_resemble and problem.rank > at.FEW_MEASUREMENTS
    return problem.is_stored or not is_at_home


def _search(found: Findings, starts: list[Indices], thorough: bool) -> Iterator[Fit]:
    found.was_thorough |= thorough
    for fit in search(found.problem, starts, thorough):
        found.offer(fit)
        yield fit


def _follow_the_tail(found: Findings) -> Iterator[Fit]:
    """Where this costs too much, VAMP's compressible prior takes its place."""
    problem = found.problem
    if isinstance(problem.sensing, DenseSensing) and is_affordable(problem.sensing.shape):
        noise = at.FIRST_NOISE_SHARE * found.doubt.noise_variance
        # Small and large are meant in the caller's units: on a faint column, a faint trace is a large entry.
        lengths = problem.to_caller.min() / problem.to_caller
        for in_callers_units, learned_noise in heavy_tailed_means(problem.sensing.matrix * lengths, problem.b, noise):
            x = in_callers_units * lengths
            if not problem.columns_resemble:
                x = x + at.VAMPS_WEIGHT * (found.attempts[0].best.x - x) * found.attempts[0].settled
            found.tail = Tail(np.maximum(x, 0) if problem.nonnegative else x, learned_noise)
            yield problem.fit_of(found.tail.x)


def _take_exact(found: Findings, x: Array, by_vamp: bool) -> Iterator[Fit]:
    """An exact fit can be bettered only if some other column is a mix of its own."""
    problem, fit = found.problem, found.problem.fit_of(x)
    found.offer(fit, by_vamp)
    if problem.is_stored and len(fit.support) < problem.rank < problem.n:
        probe = np.random.default_rng(0).standard_normal(problem.m).astype(problem.b.dtype)
        outside = probe - problem.sensing.forward(problem.sensing.least_squares(fit.support, probe))
        if np.sum(np.abs(problem.sensing.adjoint(outside)) < 1e-9) > len(fit.support):
            yield from _search(found, [fit.support], thorough=True)
