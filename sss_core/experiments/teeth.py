"""Find the cause of the cost's saw-tooth, by running SSS with one change to Select at a time."""

import math
from typing import NamedTuple

import numpy as np

from ..linalg.inputs import as_sensing
from ..linalg.working_set import working_set
from ..problems import Problem
from ..solvers import sss

_TOOTH = 0.01  # A tooth is a rise of the cost by more than this share.


class Teeth(NamedTuple):
    """The number of teeth in each run."""

    published: int
    unrounded: int  # ρ stays fractional, and the last entry gets that share of its size
    held: int  # ρ is a whole number, but stays at its published median


def count_teeth(problem: Problem, schedule: sss.Schedule) -> Teeth:
    published, counts = _run(problem, schedule)
    unrounded, _ = _run(problem, schedule, rounded=False)
    held, _ = _run(problem, schedule, held=int(np.median(counts)))
    return Teeth(published, unrounded, held)


def _run(problem: Problem, schedule: sss.Schedule, rounded: bool = True, held: int = 0) -> tuple[int, list[int]]:
    columns, c = working_set(as_sensing(problem.A), problem.b), np.ones(len(problem.x))
    costs, counts = [], []
    for eta in schedule.eta_start * (1 + schedule.epsilon) ** np.arange(schedule.iterations):
        x = sss.solve(columns.misfit(c, eta), c, eta)
        rho = held or sss.select(c, x, eta, len(problem.x))
        share = 1.0 if rounded else float(np.clip(2 + eta * c @ (c - x) - rho, 1e-9, 1))
        x = columns.including_largest(x, rho)
        c = sss.scale(x, rho, eta)
        penalty = sss.penalty(c)
        if share < 1 and rho > 1:
            last = np.argsort(-np.abs(x))[rho - 1]
            penalty += (1 - share) * math.log(c[last] ** 2)
            c[last] *= share
        costs.append(penalty + eta * columns.squared_distance_to_x(c) + columns.misfit(c, eta).energy)
        counts.append(rho)
    return int(np.sum(np.diff(costs) > _TOOTH * np.abs(costs[:-1]))), counts
