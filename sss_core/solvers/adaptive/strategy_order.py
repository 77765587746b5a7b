"""The ways to a candidate, in order. Each time, the first that applies and has not been tried is taken."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...result import Step
from ...supports.learning import is_affordable
from . import thresholds
from .candidate import TAIL, VAMP
from .choice import Candidates
from .strategies import by_enumeration, by_heavy_tails, by_least_squares, by_search, by_vamp


class Strategy(NamedTuple):
    applies: Callable[[Candidates], bool]
    run: Callable[[Candidates], Iterator[Step]]


def try_strategies(candidates: Candidates) -> Iterator[Step]:
    untried = list(STRATEGIES)
    while candidates.problem.budget.left and not candidates.is_decided:
        if not (strategy := next((strategy for strategy in untried if strategy.applies(candidates)), None)):
            return
        untried.remove(strategy)
        yield from strategy.run(candidates)


def _is_unexplained(candidates: Candidates) -> bool:
    """Whether a slower run of VAMP is worth making."""
    trusted = candidates.found_by(VAMP) if candidates.suits_vamp else candidates.all
    return len(candidates.groups) == 1 and not any(map(candidates.is_credible, trusted))


def _can_follow_the_tail(candidates: Candidates) -> bool:
    problem = candidates.problem
    is_called_for = bool(candidates.best_support and candidates.looks_compressible and candidates.found_by(VAMP))
    return is_called_for and problem.is_stored and is_affordable(problem.sensing.shape, problem.budget)


def _has_stalled(candidates: Candidates) -> bool:
    runs = candidates.found_by(VAMP)
    return bool(runs) and runs[-1].prediction_error > thresholds.STALLED_SURPRISE * candidates.problem.n


def _fixes_any_x(candidates: Candidates) -> bool:
    values = candidates.problem.system.spectrum.values
    return candidates.problem.rank == candidates.problem.n and values.max() < thresholds.WORST_CONDITION * values.min()


STRATEGIES = (
    Strategy(lambda _: True, by_enumeration),
    Strategy(lambda f: not f.suits_vamp, by_search),
    Strategy(lambda f: len(f.groups) == 1, partial(by_vamp, thresholds.QUICK)),
    Strategy(_can_follow_the_tail, by_heavy_tails),
    Strategy(lambda f: f.looks_compressible and not f.found_by(TAIL), partial(by_vamp, thresholds.COMPRESSIBLE)),
    Strategy(lambda f: len(f.groups) > 1 and not f.has_settled_run, partial(by_vamp, thresholds.COMPRESSIBLE_CAREFUL)),
    Strategy(_is_unexplained, partial(by_vamp, thresholds.CAREFUL)),
    Strategy(
        lambda f: _is_unexplained(f) and f.suits_vamp and f.problem.parts == 1 and _has_stalled(f),
        partial(by_vamp, thresholds.TWO_LEVEL),
    ),
    Strategy(lambda f: _is_unexplained(f) and not f.has_settled_run, partial(by_vamp, thresholds.VERY_CAREFUL)),
    Strategy(_fixes_any_x, by_least_squares),
)
