"""Which strategy is tried when: always the first in `STRATEGIES` that applies and has not been tried yet."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...result import Step
from ...supports.learning import is_affordable
from ...supports.problem import Normalised
from . import thresholds
from .candidate import TAIL, VAMP
from .choice import Candidates
from .strategies import by_enumeration, by_heavy_tails, by_least_squares, by_search, by_vamp
from .vamp import Grouping, Tuning


class Strategy(NamedTuple):
    applies: Callable[[Candidates], bool]
    run: Callable[[Candidates], Iterator[Step]]
    competes_with_groups: bool = False  # whether, given groups, it is tried even if a candidate is conclusive


def try_strategies(candidates: Candidates) -> Iterator[Step]:
    """Add candidates until one is conclusive, no strategy applies, or the budget is spent."""
    untried = list(STRATEGIES.values())
    while candidates.problem.budget.left:
        strategy = next((one for one in untried if _is_needed(one, candidates) and one.applies(candidates)), None)
        if strategy is None:
            return
        untried.remove(strategy)
        yield from strategy.run(candidates)


def _is_needed(strategy: Strategy, candidates: Candidates) -> bool:
    """Given groups, a run that uses them and one that ignores them are both made, so that the better can win."""
    if candidates.keeps_to_bands:
        return False
    if candidates.problem.groups and strategy.competes_with_groups:
        return not candidates.has_exact_fit
    return not candidates.is_decided


def _can_enumerate(candidates: Candidates) -> bool:
    problem = candidates.problem
    return problem.is_stored and (problem.most_columns == problem.n or problem.n <= thresholds.TINY_COLUMNS)


def _wants_bands(candidates: Candidates) -> bool:
    groups = candidates.problem.groups
    return groups is not None and (groups.are_large or candidates.looks_compressible)


def _wants_blocks(candidates: Candidates) -> bool:
    return candidates.problem.groups is not None


def _by_block_vamp(candidates: Candidates) -> Iterator[Step]:
    return _by_grouped_vamp(replace(_quick_tuning(candidates.problem), grouping=Grouping.BLOCKS), candidates)


def _by_grouped_vamp(tuning: Tuning, candidates: Candidates) -> Iterator[Step]:
    """Run VAMP with the groups, and once more with smaller steps if it does not settle."""
    has_settled = yield from by_vamp(tuning, candidates)
    if not has_settled and candidates.problem.budget.left and not candidates.is_decided:
        yield from by_vamp(thresholds.for_retry(tuning), candidates)


def _by_quick_vamp(candidates: Candidates) -> Iterator[Step]:
    return by_vamp(_quick_tuning(candidates.problem), candidates)


def _quick_tuning(problem: Normalised) -> Tuning:
    if _wants_positive_prior(problem):
        return thresholds.QUICK_POSITIVE
    return thresholds.CENTRED if _wants_centred_prior(problem) else thresholds.QUICK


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
    return not any(map(candidates.is_credible, counted))


def _by_damped_retry(candidates: Candidates) -> Iterator[Step]:
    """Run VAMP once more, with steps of half the size and with the prior's Gaussians centred on zero."""
    return by_vamp(thresholds.for_retry(thresholds.CENTRED), candidates)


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
    "band VAMP": Strategy(_wants_bands, partial(_by_grouped_vamp, thresholds.BANDS)),
    "search": Strategy(lambda candidates: not candidates.suits_vamp, by_search),
    "block VAMP": Strategy(_wants_blocks, _by_block_vamp, competes_with_groups=True),
    "quick VAMP": Strategy(lambda _: True, _by_quick_vamp, competes_with_groups=True),
    "heavy-tailed prior": Strategy(_wants_heavy_tails, by_heavy_tails),
    "compressible VAMP": Strategy(_wants_compressible_vamp, partial(by_vamp, thresholds.COMPRESSIBLE)),
    "damped retry": Strategy(_lacks_credible_answer, _by_damped_retry),
    "two-level VAMP": Strategy(_wants_two_level_vamp, partial(by_vamp, thresholds.TWO_LEVEL)),
    "least squares": Strategy(_has_full_column_rank, by_least_squares),
}
