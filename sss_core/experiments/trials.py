"""One trial: a seeded problem, solved by each contender, giving one row each."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..api import solve
from ..linalg.arrays import energy, indicator
from ..methods import METHODS
from ..metrics import is_success, relative_error, soft_sparsity, spike_counts
from ..problems import Problem, make_problem
from ..result import Result
from ..solvers import cosamp
from ..solvers.sss_pipeline import without_refit
from ..solving import Solving

Row = dict[str, Any]

PROBLEM_COLUMNS = ("n", "k", "m", "sigma", "matrix", "amplitudes", "trial", "seed")
COLUMNS = (
    *PROBLEM_COLUMNS,
    *("method", "told_k", "success", "error", "found", "missed", "false", "s_ratio", "residual"),
    *("iterations", "seconds", "converged", "cost_rises", "cost_fall", "added"),
)
_VARIANTS = {"sss_refit": "sss", "cosamp_published": "cosamp"}


@dataclass(frozen=True)
class Contender:
    """`method` is one of `solve`'s, or "sss_refit" or "cosamp_published". "sss" is SSS as published."""

    method: str
    told_k: int | None = None  # for CoSaMP and OMP; None tells them the true K


@dataclass(frozen=True)
class Trial:
    n: int
    k: int
    m: int
    sigma: float
    matrix: str
    amplitudes: str
    trial: int
    seed: int
    contenders: tuple[Contender, ...]

    @property
    def key(self) -> tuple[Any, ...]:
        return tuple(getattr(self, column) for column in PROBLEM_COLUMNS)

    def problem(self) -> Problem:
        return make_problem(self.n, self.k, self.m, self.sigma, self.seed, self.matrix, self.amplitudes)


def trial_seed(base_seed: int, n: int, k: int, m: int, trial: int) -> int:
    """Derive a seed from the trial alone, so that neither the workers nor the rest of the sweep can change it."""
    return int(np.random.SeedSequence([base_seed, n, k, m, trial]).generate_state(1)[0] % 10**9)


def run_trial(trial: Trial) -> list[Row]:
    problem = trial.problem()
    settings = dict(zip(PROBLEM_COLUMNS, trial.key, strict=True))
    return [settings | row for row in _rows(trial, problem)]


def _rows(trial: Trial, problem: Problem) -> Iterator[Row]:
    sss: Result | None = None
    for contender in trial.contenders:
        name, k = contender.method, min(contender.told_k or trial.k, trial.m)
        method = _VARIANTS.get(name, name)
        options = METHODS[method].fair_options(k, problem.sigma)
        if name == "cosamp_published":
            result = Solving(cosamp.as_published(problem.A, problem.b, k)).finish()
        elif method == "sss":
            # One run serves both rows, so both carry the time of SSS and its refit together.
            sss = sss or solve(problem.A, problem.b, "sss", normalize=False, **options)
            result = sss if name == "sss_refit" else without_refit(sss)
        else:
            result = solve(problem.A, problem.b, method, **options)
        yield {"method": name, "told_k": options.get("k", 0)} | _measures(problem, result)


def _measures(problem: Problem, result: Result) -> Row:
    x, support = result.x, result.support
    error = relative_error(x, problem.x)
    cost = result.trace.cost
    has_cost = cost is not None and len(cost) > 1
    return {
        "success": is_success(error, problem.x, problem.sigma),
        "error": error,
        **spike_counts(indicator(support, len(x)), problem.x)._asdict(),
        "s_ratio": soft_sparsity(x) / soft_sparsity(problem.x),
        "residual": energy(problem.A @ x - problem.b) ** 0.5,
        "iterations": result.iterations,
        "seconds": result.seconds,
        "converged": result.converged,
        "cost_rises": float(np.mean(np.diff(cost) > 0)) if cost is not None and has_cost else np.nan,
        "cost_fall": float(cost[0] - cost[-1]) if cost is not None and has_cost else np.nan,
        "added": np.count_nonzero(problem.x[result.added_by_refit]),
    }
