"""Each way to a candidate adds what it finds to the field, and shows its steps."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...linalg.arrays import Array, Indices, energy, largest
from ...linalg.sensing import DenseSensing
from ...linalg.systems import minimum_norm_solution
from ...result import Step, converted
from ...supports.doubt import fading_lead
from ...supports.learning import heavy_tailed_means
from ...supports.problem import Fit, Normalised
from ...supports.search import search
from ..exact_fit import exact_fit, sparsest_by_search, without_dust
from . import thresholds as at
from .attempt import Attempt
from .candidate import LEAST_SQUARES, SEARCH, TAIL, VAMP, Redo, of_attempt, of_fit
from .choice import Field
from .vamp import Group, Tuning
from .yardstick import Yardstick


def by_enumeration(field: Field) -> Iterator[Step]:
    """All columns at once where that is one fit; or, with few columns, every small support."""
    problem, x = field.problem, None
    if isinstance(problem.sensing, DenseSensing) and problem.most_columns == problem.n:
        x = exact_fit(problem.sensing, problem.b, np.arange(problem.n), np.zeros(problem.n))
    elif isinstance(problem.sensing, DenseSensing) and problem.n <= at.TINY_COLUMNS:
        x = sparsest_by_search(problem.sensing, problem.b, problem.most_columns)
    if x is not None and not (problem.nonnegative and x.min() < 0):
        yield from _take_exact(field, x, SEARCH)


def by_search(field: Field, start: Indices | None = None, thorough: bool = True) -> Iterator[Step]:
    problem = field.problem
    field.was_searched_thoroughly |= thorough
    starts, share = ([], at.SEARCH_SHARE) if start is None else ([start], at.CHECK_SHARE)
    steps = search(problem, starts, thorough, share)
    fits = yield from converted(steps, partial(_step_of, problem))
    if fits:
        _offer(field, fits, SEARCH)


def by_vamp(tuning: Tuning, field: Field) -> Iterator[Step]:
    """One run, which the search then checks."""
    problem = field.problem
    attempt = Attempt(problem, field.groups, _for(problem, tuning))
    redo = None  # A second run would say nothing of one that the budget cut short.
    with problem.budget.allowing(at.RUN_SHARE):
        for state in attempt.states():
            detail = {"r": state.r, "probability": state.probability}
            residual = problem.sensing.residual(state.x, problem.b)
            yield Step(state.x, residual, float(state.probability.sum()), eta=state.eta, detail=detail)
        redo = _again(field.groups, partial(_vamp_alone, tuning))
    if attempt.exact is not None:
        yield from _take_exact(field, attempt.exact, VAMP)
    if attempt.exact is not None or attempt.state is None or tuning.shake:  # A shaken run overfits.
        return
    field.candidates.append(candidate := of_attempt(attempt, redo))
    field.has_settled_run |= attempt.settled
    field.fades = fading_lead(np.abs(attempt.best.r) / math.sqrt(attempt.best.t)) > at.COMPRESSIBLE_LEAD
    # With an operator, a search takes many products, so VAMP is taken at its word where it is at home.
    is_at_home = attempt.looks_right and field.mixes and problem.rank > at.FEW_MEASUREMENTS
    if len(field.groups) == 1 and (problem.is_stored or not is_at_home):
        start = largest(np.abs(attempt.best.x), min(len(attempt.support) + 2, problem.most_columns))
        yield from by_search(field, start, thorough=False)
        is_borne_out = candidate.holds_up and not (field.yardstick and field.yardstick.contradicts(candidate.x))
        if not field.was_searched_thoroughly and not is_borne_out:
            yield from by_search(field, start)


def _vamp_alone(tuning: Tuning, field: Field) -> Iterator[Step]:
    attempt = Attempt(field.problem, field.groups, _for(field.problem, tuning))
    for state in attempt.states():
        yield Step(state.x, state.surprise)
    field.candidates.append(of_attempt(attempt, redo=None))


def _for(problem: Normalised, tuning: Tuning) -> Tuning:
    if tuning is not at.QUICK:
        return tuning
    return at.QUICK_POSITIVE if problem.nonnegative else at.QUICK if problem.parts == 1 else at.QUICK_COMPLEX


def by_heavy_tails(field: Field) -> Iterator[Step]:
    assert field.yardstick
    return _follow_the_tail(at.FIRST_NOISE_SHARE * field.yardstick.doubt.noise_variance, field)


def _follow_the_tail(noise: float, field: Field) -> Iterator[Step]:
    problem, runs = field.problem, field.found_by(VAMP)
    assert isinstance(problem.sensing, DenseSensing)
    # Small and large are meant in the caller's units: on a faint column, a faint trace is a large entry.
    lengths = problem.to_caller.min() / problem.to_caller
    means = heavy_tailed_means(problem.sensing.matrix * lengths, problem.b, noise, problem.budget)
    fit = None
    with problem.budget.allowing(1):
        for in_callers_units, learned_noise in means:  # noqa: B007
            x = in_callers_units * lengths
            if runs and field.mixes:
                x = x + at.VAMPS_WEIGHT * (runs[0].x - x)
            yield _step_of(problem, fit := problem.fit_of(np.maximum(x, 0) if problem.nonnegative else x))
    if fit:
        candidate = of_fit(problem, fit, TAIL, _again(field.groups, partial(_follow_the_tail, noise)))
        held = field.yardstick.fit.spread(problem.n) != 0 if field.yardstick else candidate.probability
        field.candidates.append(
            replace(candidate, probability=held * 1.0, noise_variance=learned_noise, is_compressible=True, surprise=0.0)
        )


def by_least_squares(field: Field) -> Iterator[Step]:
    problem = field.problem
    x = without_dust(minimum_norm_solution(problem.sensing, problem.b), np.ones(problem.n))
    while problem.nonnegative and x.min() < 0:
        x = problem.sensing.least_squares(np.flatnonzero(x > 0), problem.b, start=x)
    fit, spectrum = problem.fit_of(x), problem.system.spectrum
    yield _step_of(problem, fit)
    if problem.m > problem.n:
        variance = fit.rss / (problem.m - problem.n) * float(spectrum.counts @ (1 / spectrum.values))
        holds_up = variance < at.BELIEVABLE_ERROR**2 * energy(x)
        field.candidates.insert(
            0, of_fit(problem, fit, LEAST_SQUARES, _again(field.groups, by_least_squares), holds_up)
        )
        return
    # A square A fits any b, and has no row to spare. So this stands untested, if b looks dense and free of noise.
    looks_noisy = problem.dense_scores[0] > problem.dense_score + at.NOISY_LEAD
    if (
        problem.is_exact(fit)
        and not looks_noisy
        and not (field.yardstick and problem.beats_chance(field.yardstick.fit))
    ):
        field.candidates.insert(0, of_fit(problem, fit, LEAST_SQUARES, redo=None, holds_up=True))


def _take_exact(field: Field, x: Array, found_by: str) -> Iterator[Step]:
    """An exact fit can be bettered only if some other column is a mix of its own."""
    problem, fit = field.problem, field.problem.fit_of(x)
    _offer(field, [fit], found_by)
    if problem.is_stored and len(fit.support) < problem.rank < problem.n:
        probe = np.random.default_rng(0).standard_normal(problem.m).astype(problem.b.dtype)
        outside = probe - problem.sensing.forward(problem.sensing.least_squares(fit.support, probe))
        if np.sum(np.abs(problem.sensing.adjoint(outside)) < 1e-9) > len(fit.support):
            yield from by_search(field, fit.support)


def _offer(field: Field, fits: list[Fit], found_by: str) -> None:
    """The first of `fits` becomes the yardstick, and takes the last one's place as a candidate, if it scores better."""
    best, *rivals = fits
    if len(best.support) and (not field.yardstick or best.score < field.yardstick.fit.score - 1e-6):
        field.yardstick = Yardstick(field.problem, best, rivals)
        field.candidates = [candidate for candidate in field.candidates if candidate.found_by != SEARCH]
        field.candidates.append(of_fit(field.problem, best, found_by, _again(field.groups, by_search)))


def _step_of(problem: Normalised, fit: Fit) -> Step:
    return Step(fit.spread(problem.n), fit.rss, len(fit.support))


def _again(groups: list[Group], run: Callable[[Field], Iterator[Step]]) -> Redo:
    def redo(problem: Normalised) -> Generator[Step, None, Array]:
        yield from run(fresh := Field(problem, groups))
        return fresh.candidates[-1].x if fresh.candidates else np.zeros(problem.n)

    return redo
