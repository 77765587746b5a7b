"""Which strategy is tried when: always the first in `STRATEGIES` that applies and has not been tried yet."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...result import Step
from ...supports.learning import is_affordable
from ...supports.problem import Normalised
from . import thresholds
from .candidate import TAIL, VAMP
from .choice import Candidates
from .strategies import by_enumeration, by_heavy_tails, by_least_squares, by_search, by_vamp


class Strategy(NamedTuple):
    applies: Callable[[Candidates], bool]
    run: Callable[[Candidates], Iterator[Step]]


def try_strategies(candidates: Candidates) -> Iterator[Step]:
    """Add candidates until one is conclusive, no strategy applies, or the budget is spent."""
    untried = list(STRATEGIES.values())
    while candidates.problem.budget.left and not candidates.is_decided:
        strategy = next((strategy for strategy in untried if strategy.applies(candidates)), None)
        if strategy is None:
            return
        untried.remove(strategy)
        yield from strategy.run(candidates)


def _can_enumerate(candidates: Candidates) -> bool:
    problem = candidates.problem
    return problem.is_stored and (problem.most_columns == problem.n or problem.n <= thresholds.TINY_COLUMNS)


def _by_quick_vamp(candidates: Candidates) -> Iterator[Step]:
    if _wants_positive_prior(candidates.problem):
        return by_vamp(thresholds.QUICK_POSITIVE, candidates)
    if _wants_centred_prior(candidates.problem):
        return by_vamp(thresholds.CENTRED, candidates)
    return by_vamp(thresholds.QUICK, candidates)


def _wants_positive_prior(problem: Normalised) -> bool:
    return problem.nonnegative


def _wants_centred_prior(problem: Normalised) -> bool:
    """Complex entries have any phase, so their prior's Gaussians stay centred on zero."""
    return problem.parts == 2


def _wants_heavy_tails(candidates: Candidates) -> bool:
    problem = candidates.problem
    is_called_for = bool(candidates.best_support and candidates.looks_compressible and candidates.found_by(VAMP))
    return is_called_for and problem.is_stored and is_affordable(problem.sensing.shape, problem.budget)


def _wants_compressible_vamp(candidates: Candidates) -> bool:
    return candidates.looks_compressible and not candidates.found_by(TAIL)


def _lacks_credible_answer(candidates: Candidates) -> bool:
    """Whether another run of VAMP is worth making. If A suits VAMP, only a credible run of VAMP is enough."""
    counted = candidates.found_by(VAMP) if candidates.suits_vamp else candidates.all
    return not candidates.has_groups and not any(map(candidates.is_credible, counted))


def _wants_retry(candidates: Candidates) -> bool:
    """Retry if there is no credible answer yet. With groups, x is never quite sparse, so a settled run is enough."""
    return not candidates.has_settled_run if candidates.has_groups else _lacks_credible_answer(candidates)


def _by_damped_retry(candidates: Candidates) -> Iterator[Step]:
    """Run VAMP once more, with steps of half the size and with the prior's Gaussians centred on zero."""
    first = thresholds.COMPRESSIBLE if candidates.has_groups else thresholds.CENTRED
    return by_vamp(thresholds.for_retry(first), candidates)


def _wants_two_level_vamp(candidates: Candidates) -> bool:
    """Whether the last run stalled early, as it does on many spikes of one height."""
    problem, runs = candidates.problem, candidates.found_by(VAMP)
    has_stalled = bool(runs) and runs[-1].prediction_error > thresholds.STALLED_ERROR * problem.n
    return _lacks_credible_answer(candidates) and candidates.suits_vamp and problem.parts == 1 and has_stalled


def _has_full_column_rank(candidates: Candidates) -> bool:
    problem = candidates.problem
    eigenvalues = problem.system.spectrum.values
    return problem.rank == problem.n and eigenvalues.max() < thresholds.WORST_CONDITION * eigenvalues.min()


STRATEGIES = {
    "enumeration": Strategy(_can_enumerate, by_enumeration),
    "search": Strategy(lambda candidates: not candidates.suits_vamp, by_search),
    "quick VAMP": Strategy(lambda candidates: not candidates.has_groups, _by_quick_vamp),
    "heavy-tailed prior": Strategy(_wants_heavy_tails, by_heavy_tails),
    "compressible VAMP": Strategy(_wants_compressible_vamp, partial(by_vamp, thresholds.COMPRESSIBLE)),
    "damped retry": Strategy(_wants_retry, _by_damped_retry),
    "two-level VAMP": Strategy(_wants_two_level_vamp, partial(by_vamp, thresholds.TWO_LEVEL)),
    "least squares": Strategy(_has_full_column_rank, by_least_squares),
}
