"""What each strategy and each exception of the adaptive solver is worth, found by switching it off.

Each part is switched on by one function that returns true. A first pass solves every problem with the whole solver,
and notes which of those functions did. Each part is then switched off in turn, on just the problems where it ran.
"""

import argparse
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack
from functools import partial
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits

from sss_core import relative_error, solve
from sss_core.linalg.work import Budget
from sss_core.metrics import EXACT_ERROR
from sss_core.solvers import adaptive
from sss_core.solvers.adaptive import attempt, candidate, choice, lasso_cv, strategies, strategy_order
from sss_core.solvers.adaptive.attempt import Attempt
from sss_core.solvers.adaptive.choice import Candidates
from sss_core.solvers.adaptive.strategy_order import STRATEGIES

from .ablation_problems import Task, all_tasks
from .reporting import finish, table

Condition = Callable[..., bool]

# Each exception, and the module or class that holds the function which switches it on.
EXCEPTIONS: dict[str, tuple[object, str]] = {
    "a positive prior for x ≥ 0": (strategy_order, "_wants_positive_prior"),
    "a centred prior for complex x": (strategy_order, "_wants_centred_prior"),
    "try an exact fit during a run": (attempt, "_wants_early_exact_fit"),
    "put that off with an operator": (attempt, "_is_too_early_for_operator"),
    "simplify the prior": (Attempt, "_wants_simpler_prior"),
    "let an oscillating run settle": (attempt, "_is_oscillating"),
    "distrust negative entries for x ≥ 0": (attempt, "_is_wrongly_negative"),
    "allow any K with a tall A": (attempt, "_is_overdetermined"),
    "allow any K with a compressible prior": (Attempt, "_ignores_k"),
    "zero VAMP's unlikely entries": (candidate, "_can_zero_unlikely_entries"),
    "refit VAMP's heights": (candidate, "_prefers_least_squares"),
    "check VAMP by a search": (strategies, "_wants_check"),
    "then search thoroughly": (strategies, "_wants_thorough_check"),
    "search on from an exact fit": (strategies, "_may_have_sparser_fit"),
    "do not invert a noisy square A": (strategies, "_is_unsafe_to_invert"),
    "reject what the best support contradicts": (Candidates, "is_contradicted"),
    "demote the wrong model of x": (Candidates, "_is_mismatched"),
    "distrust VAMP on few rows": (Candidates, "_may_be_chance_fit"),
    "go on if a support may miss entries": (Candidates, "_may_miss_entries"),
    "go on if a support has rivals": (choice, "_has_rivals"),
    "demote a support with distant rivals": (choice, "_has_distant_rivals"),
    "distrust an exact fit on similar columns": (adaptive, "_is_exact_by_chance"),
    "cross-validate against the lasso": (adaptive, "_wants_cross_validation"),
    "a credible candidate wins ties": (lasso_cv, "_wins_ties"),
    "a support with distant rivals loses ties": (lasso_cv, "_loses_ties"),
    "leave out a chance support": (lasso_cv, "_is_chance"),
    "choose λ by score if nothing predicts": (lasso_cv, "_predicts_nothing"),
    "average the lasso's folds": (lasso_cv, "_averages_folds"),
    "stop the folds early": (lasso_cv, "_needs_no_more_folds"),
    "use VAMP's own error if no fold is affordable": (lasso_cv, "_uses_own_error_estimate"),
}
PARTS = [*STRATEGIES, *EXCEPTIONS]

# An error has changed if it has grown or shrunk by more than this factor.
_CHANGED = 1.1
# `converged` should be true for an answer within this relative error, and false for any other.
_USABLE_ERROR = 0.3


class Outcome(NamedTuple):
    error: float
    converged: bool
    work: float  # as the solver's budget counts it, so that a busy machine does not change it

    @property
    def is_judged_rightly(self) -> bool:
        return self.converged == (self.error < _USABLE_ERROR)


def outcome_of(task: Task) -> Outcome:
    budgets = []

    def recorded_budget(units: float) -> Budget:
        budgets.append(Budget(units))
        return budgets[-1]

    with patch.object(adaptive, "Budget", recorded_budget):
        result = solve(task.A, task.b, **task.options)
    return Outcome(max(relative_error(result.x, task.x), EXACT_ERROR), result.converged, budgets[0].spent)


def _with_condition(part: str, change: Callable[[Condition], Condition]) -> AbstractContextManager[Any]:
    """Replace the function that switches `part` on, for the length of a `with` block."""
    if part in STRATEGIES:
        strategy = STRATEGIES[part]
        return patch.dict(STRATEGIES, {part: strategy._replace(applies=change(strategy.applies))})
    owner, name = EXCEPTIONS[part]
    return patch.object(owner, name, change(getattr(owner, name)))


def switched_off(part: str) -> AbstractContextManager[Any]:
    return _with_condition(part, lambda _: lambda *_: False)


def outcome_and_parts(task: Task) -> tuple[Outcome, set[str]]:
    """Solve with the whole solver, and also return the parts that ran."""
    ran = set()

    def recording(part: str, condition: Condition) -> Condition:
        def recorded(*arguments: object) -> bool:
            if is_on := condition(*arguments):
                ran.add(part)
            return is_on

        return recorded

    with ExitStack() as patches:
        for part in PARTS:
            patches.enter_context(_with_condition(part, partial(recording, part)))
        return outcome_of(task), ran


def comparison(tasks: list[Task], before: list[Outcome], after: list[Outcome]) -> list[object]:
    """Return the cells of a row: how the errors, the verdicts and the work changed, and the family that lost most."""
    if not tasks:
        return [0, "", "", "", ""]
    ratios = np.array([new.error / old.error for old, new in zip(before, after, strict=True)])
    verdicts = np.array([new.is_judged_rightly - old.is_judged_rightly for old, new in zip(before, after, strict=True)])
    families = np.array([task.family for task in tasks])
    losses = {str(family): np.log(ratios[families == family]).sum() for family in families[ratios > _CHANGED]}
    return [
        len(tasks),
        f"{np.sum(ratios > _CHANGED)}, {np.sum(ratios < 1 / _CHANGED)}",
        f"{np.sum(verdicts < 0)}, {np.sum(verdicts > 0)}",
        f"{sum(new.work for new in after) / sum(old.work for old in before):.1f}×",
        max(losses, key=losses.__getitem__, default=""),
    ]


def rows(tasks: list[Task], parts: list[str]) -> Iterator[list[object]]:
    whole = [outcome_and_parts(task) for task in tasks]
    for part in parts:
        used = [i for i, (_, ran) in enumerate(whole) if part in ran]
        with switched_off(part):
            without = [outcome_of(tasks[i]) for i in used]
        yield [part, *comparison([tasks[i] for i in used], [whole[i][0] for i in used], without)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=3, help="problems a family")
    parser.add_argument("--first-seed", type=int, default=4000)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, metavar="PART", help="the rows to print")
    options = parser.parse_args()
    tasks = list(all_tasks(range(options.first_seed, options.first_seed + options.problems)))
    header = ["switched off", "ran on", "error: worse, better", "verdict: worse, better", "work", "hurts most"]
    with threadpool_limits(1):
        table(f"Each part switched off, on {len(tasks)} problems", header, rows(tasks, options.only))
    finish()


if __name__ == "__main__":
    main()
