"""The ways to a candidate, in order. Each time, the first that applies and has not been tried is taken."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...result import Step
from ...supports.learning import is_affordable
from . import thresholds as at
from .candidate import TAIL, VAMP
from .choice import Field
from .finders import by_enumeration, by_heavy_tails, by_least_squares, by_search, by_vamp


class Strategy(NamedTuple):
    applies: Callable[[Field], bool]
    run: Callable[[Field], Iterator[Step]]


def explore(field: Field) -> Iterator[Step]:
    untried = list(STRATEGIES)
    while field.problem.budget.left and not field.is_decided:
        if not (strategy := next((strategy for strategy in untried if strategy.applies(field)), None)):
            return
        untried.remove(strategy)
        yield from strategy.run(field)


def _is_unexplained(field: Field) -> bool:
    """Whether a slower run of VAMP is worth making."""
    trusted = field.found_by(VAMP) if field.mixes else field.candidates
    return len(field.groups) == 1 and not any(map(field.is_believed, trusted))


def _can_follow_the_tail(field: Field) -> bool:
    problem = field.problem
    is_called_for = bool(field.yardstick and field.looks_compressible and field.found_by(VAMP))
    return is_called_for and problem.is_stored and is_affordable(problem.sensing.shape, problem.budget)


def _has_stalled(field: Field) -> bool:
    runs = field.found_by(VAMP)
    return bool(runs) and runs[-1].surprise > at.STALLED_SURPRISE * field.problem.n


def _fixes_any_x(field: Field) -> bool:
    values = field.problem.system.spectrum.values
    return field.problem.rank == field.problem.n and values.max() < at.WORST_CONDITION * values.min()


STRATEGIES = (
    Strategy(lambda _: True, by_enumeration),
    Strategy(lambda f: not f.mixes, by_search),
    Strategy(lambda f: len(f.groups) == 1, partial(by_vamp, at.QUICK)),
    Strategy(_can_follow_the_tail, by_heavy_tails),
    Strategy(lambda f: f.looks_compressible and not f.found_by(TAIL), partial(by_vamp, at.COMPRESSIBLE)),
    Strategy(lambda f: len(f.groups) > 1 and not f.has_settled_run, partial(by_vamp, at.COMPRESSIBLE_CAREFUL)),
    Strategy(_is_unexplained, partial(by_vamp, at.CAREFUL)),
    Strategy(
        lambda f: _is_unexplained(f) and f.mixes and f.problem.parts == 1 and _has_stalled(f),
        partial(by_vamp, at.TWO_LEVEL),
    ),
    Strategy(lambda f: _is_unexplained(f) and not f.has_settled_run, partial(by_vamp, at.VERY_CAREFUL)),
    Strategy(_fixes_any_x, by_least_squares),
)
