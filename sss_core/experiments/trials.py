"""One trial: a seeded problem, solved by each contender, giving one row each."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..api import solve
from ..arrays import Array, energy, indicator
from ..metrics import is_success, relative_error, soft_sparsity, spike_counts
from ..problems import Problem, make_problem
from ..result import Result

Row = dict[str, Any]

PROBLEM_COLUMNS = ("n", "k", "m", "sigma", "matrix", "amplitudes", "trial", "seed")
COLUMNS = (
    *PROBLEM_COLUMNS,
    *("method", "told_k", "success", "error", "found", "missed", "false", "s_ratio", "residual"),
    *("iterations", "seconds", "converged", "cost_rises", "cost_fall"),
)


@dataclass(frozen=True)
class Contender:
    """`method` is one of `solve`'s, with "sss" as published and "sss_refit" for SSS with our refit."""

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
    """Depends on the trial alone, so that neither the workers nor the rest of the sweep can change it."""
    return int(np.random.SeedSequence([base_seed, n, k, m, trial]).generate_state(1)[0] % 10**9)


def run_trial(trial: Trial) -> list[Row]:
    problem = trial.problem()
    settings = dict(zip(PROBLEM_COLUMNS, trial.key, strict=True))
    return [settings | row for row in _rows(trial, problem)]


def _rows(trial: Trial, problem: Problem) -> Iterator[Row]:
    sigma = problem.sigma or None
    sss: Result | None = None
    for contender in trial.contenders:
        method, told_k = contender.method, 0
        if method in ("sss", "sss_refit"):
            # One run serves both rows, so both carry the time of SSS and its refit together.
            result = sss = sss or solve(problem.A, problem.b, "sss", sigma=sigma, normalize=False)
        elif method in ("cosamp", "omp"):
            told_k = min(contender.told_k or trial.k, trial.m)
            result = solve(problem.A, problem.b, method, k=told_k)
        else:
            result = solve(problem.A, problem.b, method, sigma=sigma if method == "bp" else None)
        published = result.x_before_refit if method == "sss" else None
        x, support = (result.x, result.support) if published is None else (published, np.flatnonzero(published))
        yield {"method": method, "told_k": told_k} | _measures(problem, result, x, support)


def _measures(problem: Problem, result: Result, x: Array, support: Array) -> Row:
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
    }
