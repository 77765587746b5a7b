"""Rerun SSS, changing only which entries Scale pushes away from zero. Only "all" is the published algorithm."""

from typing import NamedTuple

import numpy as np

from sss_core import Problem
from sss_core.linalg.arrays import Array
from sss_core.linalg.inputs import as_sensing
from sss_core.linalg.systems import accurate_system
from sss_core.solvers import sss


class Pushed(NamedTuple):
    rho: Array  # at each iteration
    pulls: Array  # each entry's term in the last Select's sum
    c: Array  # the guess that the last Select saw


def run_pushing(which: str, problem: Problem, schedule: sss.Schedule) -> Pushed:
    is_pushed = {"all": True, "spikes": problem.x != 0, "none": False}[which]
    system, after = accurate_system(as_sensing(problem.A), problem.b), np.ones(len(problem.x))
    counts = []
    for eta in schedule.eta_start * (1 + schedule.epsilon) ** np.arange(schedule.iterations):
        c = after
        x = sss.solve(system.misfit(c, eta), c, eta)
        counts.append(sss.select(c, x, eta))
        scaled = sss.scale(x, counts[-1], eta)
        after = np.where(is_pushed, scaled, x * (scaled != 0))
    return Pushed(np.array(counts), eta * c * (c - x), c)
